package gemm

import "github.com/rnsbench/rnsbench/impl/internal/kernel"

// A scheme says which real matrix products the blocked route takes for a complex one. Linear forms of each
// factor's two parts are packed, some pairs of them are multiplied, and each part of the result is a linear
// combination of those products. All of that is exact, since it happens on the residues of integers, and only
// the parts themselves have to fit the basis.
//
// With x + yi from a and u + vi from b, the schemes are:
//
//	factors                 products                          real part    imaginary part
//	complex, j² ≡ −1        U = (x+jy)(u+jv), V = (x−jy)(u−jv)  (U + V)/2    (V − U)·j/2
//	complex, any basis      A = xu, B = yv, C = (x+y)(u+v)      A − B        C − A − B
//	one is real, say a      A = xu, B = xv                      A            B
//
// The first is the quadratic residue number system: see [residue.Gaussian]. Every standard basis has a j.
type scheme struct {
	forms    [2][]form // of a, and of b
	unit     *float64  // multiplies the imaginary part in a form that has both parts
	products [][2]int  // the forms of a and b that each multiplies
	parts    [2][]weight
}

// A form is re·x + im·y, where re is 0 or 1, and im is 0 or ±1. If both are not zero, y is taken times the scheme's unit.
type form struct{ re, im float64 }

// A weight is one term of a part: a product, times a number, times ±1.
type weight struct {
	product int
	factor  *float64
	sign    float64
}

var (
	realForm  = []form{{re: 1}}
	bothForms = []form{{re: 1}, {im: 1}}
	// plainScheme serves real factors. Here and for one real factor, part k is simply product k.
	plainScheme   = &scheme{forms: [2][]form{realForm, realForm}, products: [][2]int{{0, 0}}}
	realByComplex = &scheme{forms: [2][]form{realForm, bothForms}, products: [][2]int{{0, 0}, {0, 1}}}
	complexByReal = &scheme{forms: [2][]form{bothForms, realForm}, products: [][2]int{{0, 0}, {1, 0}}}
)

// chooseScheme returns the scheme with the fewest products for the job's factors and basis.
func (j *job) chooseScheme() *scheme {
	switch a, b := j.a.isComplex(), j.b.isComplex(); {
	case !a && !b:
		return plainScheme
	case !a:
		return realByComplex
	case !b:
		return complexByReal
	}
	if g := j.basis.Gaussian(); g.Root != nil {
		forms := []form{{1, 1}, {1, -1}}
		return &scheme{
			forms: [2][]form{forms, forms}, unit: g.Root, products: [][2]int{{0, 0}, {1, 1}},
			parts: [2][]weight{{{0, g.Half, 1}, {1, g.Half, 1}}, {{0, g.HalfRoot, -1}, {1, g.HalfRoot, 1}}},
		}
	}
	forms, one := []form{{1, 0}, {0, 1}, {1, 1}}, j.basis.Power(0)
	return &scheme{
		forms: [2][]form{forms, forms}, unit: one, products: [][2]int{{0, 0}, {1, 1}, {2, 2}},
		parts: [2][]weight{{{0, one, 1}, {1, one, -1}}, {{0, one, -1}, {1, one, -1}, {2, one, 1}}},
	}
}

const (
	// maxMixed is the most elements whose forms are made together.
	maxMixed = 128
	// maxProducts is the most that a scheme has.
	maxProducts = 3
)

// A mixer is a worker's scratch memory for forms and parts.
type mixer struct {
	terms   [maxMixed]kernel.Term
	numbers []float64
}

// mixing returns the worker's mixer, with room for twice maxMixed numbers.
func (k *worker) mixing() *mixer {
	if k.mixer == nil {
		k.mixer = new(mixer)
	}
	if m, words := k.mixer, 2*maxMixed*k.columns; len(m.numbers) != words {
		m.numbers = kernel.Aligned[float64](words)
	}
	return k.mixer
}

// timesUnit returns the imaginary terms times the unit, as consecutive numbers. It also changes the terms of both
// parts so that they have no second factor.
func (k *worker) timesUnit(unit *float64, re, im []kernel.Term) []float64 {
	m := k.mixing()
	for i := range im {
		k.applyFactor(&re[i], i)
		k.imWorker.applyFactor(&im[i], i)
		m.terms[i] = kernel.Term{X: im[i].X, Y: unit, Scale: im[i].Scale}
	}
	numbers := m.numbers[maxMixed*k.channels:]
	k.moduli.SumTerms(&numbers[0], m.terms[:len(im)], 1)
	return numbers
}

// form returns the terms of a form, given those of both parts and the result of timesUnit. They last until the next call.
func (k *worker) form(f form, re, im []kernel.Term, imTimesUnit []float64) []kernel.Term {
	switch {
	case f.im == 0:
		return re
	case f.re == 0:
		return im
	}
	m := k.mixer
	for i := range re {
		z := &m.numbers[i*k.channels]
		k.moduli.AddScaled(z, re[i].X, &imTimesUnit[i*k.channels], re[i].Scale, f.im)
		m.terms[i] = kernel.Term{X: z, Scale: 1}
	}
	return m.terms[:len(re)]
}

// unpackParts sets the sums of k and of its worker for the imaginary parts to n entries. Their products lie
// in blocks as an accumulator leaves them, with the given stride between channels.
func (k *worker) unpackParts(s *scheme, n int, blocks []float64, stride int) {
	words, sums := n*k.channels, [2][]float64{k.sums, k.imWorker.sums}
	if s.unit == nil {
		for part, z := range sums {
			if part < len(s.products) {
				k.moduli.Unpack(z[:words], blocks[part*k.channels*stride:], stride)
			} else {
				clear(z[:words])
			}
		}
		return
	}
	m := k.mixing()
	for q := range s.products {
		k.moduli.Unpack(m.numbers[q*words:][:words], blocks[q*k.channels*stride:], stride)
	}
	for part, weights := range s.parts {
		terms := m.terms[:n*len(weights)]
		for t, w := range weights {
			for i := range n {
				terms[i*len(weights)+t] = kernel.Term{X: &m.numbers[w.product*words+i*k.channels], Y: w.factor, Scale: w.sign}
			}
		}
		k.moduli.SumTerms(&sums[part][0], terms, len(weights))
	}
}

// The mixer must hold all the products of a batch of entries.
const _ uint = maxMixed - maxProducts*maxBatch
