// Package rnsmp is the modular-positional floating-point format of Isupov and
// Maltsev, "A parallel-processing-oriented method for the representation of
// multi-digit floating-point numbers" (2014), with its algorithms 1 to 6
// corrected. It is here to be studied: package rnsfp descends from it, rounds
// correctly and is much faster.
//
// A [Float] stands for ±M·2^λ. M in [0, P) is held as residues and is not
// normalised; two machine floats enclose M/P. Rounding is truncation, applied
// to the operands and only when the result would not fit. With P′ = ⌊√(P−1)⌋,
// the errors are below
//
//	Add, Sub  3.01/P of the larger operand or the sum, whichever is greater
//	Mul       4/P′ of the product
//	Quo       2.01/(P′−2) of the quotient, either way
//
// This package departs from the paper in four ways. The bounds on M/P have exponents of
// their own, so they cannot underflow, and ⌈log₂⌉ is read from them exactly. They are
// computed again from the residues whenever they grow too far apart. Subtraction first
// finds which operand is the larger. And comparison is exact.
package rnsmp
