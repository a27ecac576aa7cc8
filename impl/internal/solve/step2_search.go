package solve

import (
	"errors"
	"fmt"
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/internal/modsolve"
	"github.com/rnsbench/rnsbench/impl/internal/solve/balance"
)

// This file searches for a scaling and a working precision at which an inverse is good enough.
// Its choices decide the time, and which hopeless matrices are refused, but never a result.

// A demand says what inverse a caller needs.
type demand struct {
	gain     int64 // the least gain that will do
	aim      int64 // the gain for which the precision of factors is chosen
	factors  bool  // float64 will not do
	definite bool  // factor by Cholesky's method
	fixed    bool  // and in fixed point, since nobody will read the entries of the factor
}

// directDemand asks for factors with which one solve reaches the depth, with no refinement.
func directDemand(depth int64) demand {
	return demand{gain: depth + 2 - directShortfall, aim: depth + 2, factors: true}
}

// roughGain is the most that is worth asking of float64.
const roughGain = 30

// cheapestDemand returns the demand for which finding an inverse and refining to the depth cost
// least together. A better inverse costs more, and saves steps of refinement.
//
// Factoring on residues costs about 300 products of the matrix with a vector. A step costs one
// such product for each right-hand side, and its roundings as much as 160 more columns would.
func cheapestDemand(unknowns, sides int, depth int64) demand {
	n := int64(unknowns)
	if n <= min(depth/32, 20) { // the fixed costs of so many steps alone are more than factoring
		return directDemand(depth)
	}
	steps := 300 * n / (int64(max(sides, 1)) * (n + 160)) // that cost as much as factoring
	aim := 2 * depth / int64(math.Sqrt(float64(steps+1)))
	if depth >= nestFrom && steps >= 16 {
		steps, aim = steps*(depth/512), min(aim, 256)
	}
	const unproved = 10 // bits that a step usually gains beyond its bound
	gain := max(minGain, depth/max(steps, 1)-unproved)
	if gain > roughGain && steps < 20 {
		return directDemand(depth)
	}
	return demand{gain: gain, aim: max(aim, gain)}
}

// isMetBy reports whether an inverse is good enough. A step with factors costs more than one
// in float64, so factors must come nearer to the aim.
func (d demand) isMetBy(inv *inverse) bool {
	if inv.factors == nil {
		return inv.gain >= d.gain && !d.factors
	}
	return inv.gain >= max(d.gain, d.aim/8)
}

// failure returns err as a caller with this demand reports it. Every failure of Cholesky's
// method is ErrNotPositiveDefinite.
func (d demand) failure(err error) error {
	switch {
	case !d.definite:
		return err
	case errors.Is(err, linerr.ErrSingular):
		return fmt.Errorf("%w (%w)", linerr.ErrNotPositiveDefinite, err)
	}
	return linerr.ErrNotPositiveDefinite
}

// A solver is a system with an inverse that meets a demand. That of a square matrix is only read
// once it is made, so goroutines may share it. A system with no unknowns has no inverse.
type solver struct {
	*system
	inverse *inverse
}

// newSolver scales a as suits its shape and the demand, and finds an inverse that meets the demand.
func newSolver(a *block.Matrix, d demand) (*solver, error) {
	rows, n := a.Dims()
	switch {
	case !a.IsFinite():
		return nil, linerr.ErrNotFinite
	case n == 0:
		return &solver{system: &system{original: a}}, nil
	case rows > n:
		return findInverse(d, newSystem(a, scaleColumns(a)))
	case d.definite:
		scale, ok := scaleDiagonal(exponentsOf(a), n)
		if !ok {
			return nil, linerr.ErrNotPositiveDefinite
		}
		return findInverse(d, newSystem(a, scale))
	}
	exponents := exponentsOf(a)
	scale, ok := balance.Equilibrate(exponents, n)
	if !ok {
		return nil, linerr.ErrSingular
	}
	if flat, ok := balance.Flatten(exponents, scale); ok {
		if s, err := findInverse(d, newSystem(a, flat)); !errors.Is(err, linerr.ErrIllConditioned) {
			return s, err
		}
	}
	return findInverse(d, newSystem(a, scale))
}

// tryDefinite returns a solver by Cholesky's method, which is half the work of elimination. Many
// ill-conditioned matrices are positive definite, such as those of kernels and of moments. It returns nil,
// and so leaves the matrix to newSolver, as soon as a looks otherwise or the bits prove too few.
func tryDefinite(a *block.Matrix, d demand) *solver {
	if n := a.Rows(); n < 2 || n != a.Cols() || !looksDefinite(a) || !a.IsFinite() {
		return nil
	}
	scale, ok := scaleDiagonal(exponentsOf(a), a.Rows())
	if !ok {
		return nil
	}
	s := newSystem(a, scale)
	d.definite, d.fixed = true, true
	var known *inverse
	for prec, limit := int64(0), 2*a.Context().Bits()+256; prec <= limit; {
		switch inv := s.attempt(prec, d, known); {
		case d.isMetBy(inv):
			return &solver{s, inv}
		case inv.gain >= minGain:
			known, prec = inv, max(inv.loss+d.aim, prec+32)
		case inv.indefinite:
			return nil
		default:
			prec = s.nextPrecision(prec, inv.loss, d)
		}
	}
	return nil
}

// looksDefinite reports whether the square matrix a has a positive diagonal, and is seen to be Hermitian
// without a conversion. It may miss equal numbers whose mantissas differ in length.
func looksDefinite(a *block.Matrix) bool {
	c := a.Context()
	for i := range a.Rows() {
		c.Poll()
		if x := a.Re().Cell(i, i); !x.IsRegular() || x.SignMask() == core.Minus || !a.IsReal(i, i) {
			return false
		}
		for k := range a.Parts() {
			for j := range i {
				if !c.IdenticalUpTo(a.Part(k).Cell(i, j), a.Part(k).Cell(j, i), core.SignMask(k > 0)) {
					return false
				}
			}
		}
	}
	return true
}

// findInverse raises the working precision until an inverse meets the demand, the matrix is
// found singular, or the limit is reached. After the first failure it tries a second scaling
// beside the first, until one of them gives a proof.
func findInverse(d demand, first *system) (*solver, error) {
	prec := int64(0) // stands for float64
	systems, mayMatch, fullRank := []*system{first}, !first.isTall() && !d.definite, false
	var known *inverse // the latest proved inverse, if any; systems then holds only its system
	for {
		loss, growth, proved := int64(math.MaxInt64), int64(0), false
		for i := 0; i < len(systems) && !proved; i++ { // systems may grow
			inv := systems[i].attempt(prec, d, known)
			if d.isMetBy(inv) {
				return &solver{systems[i], inv}, nil
			}
			loss, growth = min(loss, inv.loss), max(growth, inv.growth)
			if proved = inv.gain >= minGain; proved {
				systems, known, mayMatch, fullRank = systems[i:i+1], inv, false, true
			} else if mayMatch {
				matched, err := first.matched()
				if err != nil {
					return nil, err
				}
				if mayMatch = false; matched != nil {
					systems = append(systems, matched)
				}
			}
		}
		promised, limit := first.precisionBounds(growth, d)
		if proved && prec < limit+d.aim {
			prec = max(known.loss+d.aim, prec+32) // the proof says how many bits the demand needs
			continue
		}
		// Every matrix that the promise covers has succeeded by now. Elimination modulo primes
		// tells whether this one is singular, or worth more bits.
		if prec >= promised && !fullRank {
			if fullRank = modsolve.New(first.original.Embedded(), nil).FullRank(); !fullRank {
				return nil, d.failure(linerr.ErrSingular)
			}
		}
		switch next := first.nextPrecision(prec, loss, d); {
		case prec >= limit:
			return nil, d.failure(linerr.ErrIllConditioned)
		case prec < promised:
			prec = min(next, promised)
		default:
			prec = min(next, limit)
		}
	}
}

// attempt returns the inverse at prec bits, or in float64 if prec is 0.
func (s *system) attempt(prec int64, d demand, known *inverse) *inverse {
	if prec == 0 {
		return s.roughInverse()
	}
	return s.factoredInverse(prec, d, known)
}

// nextPrecision returns the precision to try after a failure at prec bits, from which the loss
// was guessed. Below 256 bits a factorisation costs much the same at any precision.
//
// A factorisation that fails late costs as much as one that succeeds, so the first follows the guess
// from float64. That rests on few pivots, and is not trusted far, nor beyond the operand's precision.
func (s *system) nextPrecision(prec, loss int64, d demand) int64 {
	const least, trusted, room = 256, 1024, 128
	if prec == 0 && loss < least/2 {
		return least
	} else if prec == 0 {
		return max(least, min(loss+max(min(d.aim, least), room), trusted, s.original.Context().Bits()))
	}
	return min(max(loss, 2*prec), 4*prec) + max(min(d.aim, prec), room)
}

// precisionBounds returns a precision that is enough for every condition number below 2^p, and
// the highest precision that is tried.
//
// The loss of factors is the logarithm of κ(N)·‖L⁻¹‖·‖U‖ times a low power of the order, and
// κ(BᴴB) is κ(B)². The growth serves as a guess for both triangles, and pivoting keeps the part of
// either below n bits. A bound from float64 may add 50 bits for each triangle.
func (s *system) precisionBounds(growth int64, d demand) (promised, limit int64) {
	rows, n := s.original.Dims()
	promised = s.original.Context().Bits()
	if s.isTall() {
		promised *= 2
	}
	if d.definite {
		growth = 0
	}
	promised += 3*min(growth, 2*int64(n)) + 8*bounds.CeilLog2(rows) + 128
	if d.definite {
		return promised, 2 * promised
	}
	// Matching may leave a triangular matrix with a condition number of 4ⁿ.
	return promised, max(2*promised+2*int64(n), s.affordablePrec()+256) + 2*int64(n)
}

// affordablePrec returns the precision that a hard matrix may be given even where the promise
// needs less: that at which it takes some 100 MB, and at most 32768 bits.
func (s *system) affordablePrec() int64 {
	rows, n := s.original.Dims()
	return min(1<<15, 1<<28/(int64(rows)*int64(n)))
}

// improved returns s or, if its inverse falls far short of the demand, a solver with a better one.
func (s *solver) improved(d demand) *solver {
	if inv := s.inverse; d.gain > 2*inv.gain || d.factors && !d.isMetBy(inv) {
		if better := s.factoredInverse(inv.loss+d.aim, d, inv); better.gain > inv.gain {
			return &solver{s.system, better}
		}
	}
	return s
}
