// Package rnslog is the floating-point format of Korzhavina and Knyazkov, "The
// multiplication method with scaling the result for high-precision residue
// positional interval logarithmic computations" (2019). The authors hold the
// method as patent RU 2666285; package rnsfp does not use it.
//
// A [Float] stands for σ·M·b^λ, with M in [0, P) held as residues and b = 2 or
// 10. It carries two fixed-point bounds L⁻ ≤ log_b M ≤ L⁺. Adding the bounds of
// two factors shows whether their product fits, and by how many digits each
// must be cut beforehand if it does not.
//
// Results are truncated, not correctly rounded. [Context.MulError] and
// [Context.AddError] give the bounds: a product keeps about half the digits of P.
//
// In the paper the bounds are only ever added, so the gap between them doubles at each
// squaring, and in the end whole mantissas are cut away. Here they are computed again from
// the residues as needed, so that L⁺ − L⁻ is at most 1/64 after every operation.
// The error bounds rest on that. Addition and
// comparison are not in the paper.
package rnslog
