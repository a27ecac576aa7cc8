package peer

import (
	"cmp"
	"slices"
)

// Traits are what the benchmarks and their reports must know of a peer. They
// ask these, and never test for a name. The zero Traits suit any library.
type Traits struct {
	Name string
	// FormOf names another peer, if this one is a second way to use its library.
	// Summaries take the fastest form of a library.
	FormOf string
	// Complex names the peer that takes this one's place in complex work, if that is another library.
	Complex string
	// Method, as the rest of a sentence that begins with Name, tells this form
	// from the others.
	Method string

	// Only, if not nil, lists the routines in which the peer takes part. Otherwise it takes part in all the real ones
	// that need no proof.
	Only []Routine
	// RoundsCorrectly lists the routines in which it is held to that.
	RoundsCorrectly []Routine
	// Blocked lists the routines whose cost for each multiply-add falls with the
	// order, so that it would be unfair to time them on a part of a matrix.
	Blocked []Routine
	// LeastBlock is the order from which its sums are long enough to repay their set-up,
	// at a low precision. It is timed on no smaller block of a matrix.
	LeastBlock int
	// LargestOrder gives the order past which it is too slow to time in a routine.
	LargestOrder map[Routine]int
	// Proves says that it computes enclosures, and so may give up on a regular matrix.
	Proves bool
	// FunctionsFrom names the package that supplies its elementary functions, if
	// that is not the library itself.
	FunctionsFrom string
	// Specials says that it has infinities and NaN.
	Specials bool
	// Tunable says that its speed depends much on how it was built.
	Tunable bool
}

var (
	basic = []Routine{Add, Sub, Mul, Quo, Copy, FromFloat64, ToFloat64}
	sums  = []Routine{AXPY, AddInto, SubInto, MulAddInto, Sum, Dot, MatMul}
	// common is what every library has: the loops of ref/internal/native/loops.h.
	common = slices.Concat(basic, sums, []Routine{Sqrt, FMA, Function, Cmp, Solve, Heat})
	// eliminations are those that can be written as sums of products alone.
	eliminations = []Routine{Solve, LU, Cholesky, SolveLower, Inverse, Det}

	// proved are those whose results say how many bits are proved.
	proved = []Routine{MatExp, Eigen, ComplexEigen}

	complexMatrices = []Routine{ComplexMatMul, ComplexLU, ComplexSolve}
	complexSums     = append([]Routine{ComplexDot}, complexMatrices...)
	allComplex      = append([]Routine{ComplexMul, ComplexQuo}, complexSums...)
)

// peers is in the order of the plots' colours.
var peers = []Traits{
	{
		Name: "mpfr", Complex: "mpc", Method: "rounds a sum after each multiplication and addition",
		RoundsCorrectly: slices.Concat(basic, []Routine{Sqrt, FMA, Function, Sum}), Specials: true,
	},
	{
		Name: "flint", Method: "is FLINT's nfloat, which proves nothing",
		Only:    slices.Concat(common, eliminations, allComplex, []Routine{QR, Lorenz}),
		Blocked: slices.Concat(eliminations, complexMatrices, []Routine{MatMul, QR}), Tunable: true,
	},
	{Name: "gmp", Only: common},
	{Name: "mathbig", Only: common, RoundsCorrectly: basic, FunctionsFrom: "bigfloat"},
	{Name: "ntl", Only: common},
	{
		Name: "mpfr-sum", FormOf: "mpfr", Method: "is MPFR's way to round a sum of products correctly, by exact products and mpfr_sum",
		Only: slices.Concat(sums, eliminations, []Routine{Lorenz}), RoundsCorrectly: sums, LeastBlock: 160, Specials: true,
	},
	{
		Name: "arb", FormOf: "flint", Method: "is FLINT's ball arithmetic, which proves a bound on its error, except for symmetric eigenvalues and for complex products and LU",
		Only: slices.Concat([]Routine{Solve, Inverse, Det, EigenSym, Lorenz}, complexSums, proved), Blocked: slices.Concat(eliminations, complexMatrices),
		LargestOrder: map[Routine]int{Solve: 200, Inverse: 100, Det: 200, EigenSym: 16, ComplexMatMul: 100, ComplexLU: 100, ComplexSolve: 100}, Proves: true,
	},
	{
		Name: "mpc", Method: "rounds a sum after each multiplication and addition",
		Only: allComplex, RoundsCorrectly: []Routine{ComplexMul, ComplexQuo},
	},
	{
		Name: "mpc-dot", FormOf: "mpc", Method: "is MPC's way to round a sum of products correctly, by mpc_dot",
		Only: complexSums, RoundsCorrectly: []Routine{ComplexDot, ComplexMatMul},
	},
}

// All returns the traits of every peer, whether or not this build has it.
func All() []Traits { return slices.Clone(peers) }

// TraitsOf returns the traits of the named peer, or only the name if it is none.
func TraitsOf(name string) Traits {
	if i := slices.IndexFunc(peers, func(t Traits) bool { return t.Name == name }); i >= 0 {
		return peers[i]
	}
	return Traits{Name: name}
}

// Behind returns the name of the peer that fills the named column of a table.
// It undoes [Traits.Column].
func Behind(column string) string {
	if i := slices.IndexFunc(peers, func(t Traits) bool { return t.FunctionsFrom == column }); i >= 0 && column != "" {
		return peers[i].Name
	}
	return column
}

// Forms returns the forms of a library that take part in the benchmark rows of
// an operation, the library's own name first.
func Forms(library, op string) []Traits {
	forms := []Traits{TraitsOf(library)}
	routine, known := RoutineNamed(op)
	for _, t := range peers {
		if known && t.FormOf != "" && t.FormOf == library && t.Runs(routine) {
			forms = append(forms, t)
		}
	}
	return forms
}

// StandIn returns the library that takes the place of another in the benchmark rows of an operation, or else that one.
func StandIn(library, op string) string {
	if routine, known := RoutineNamed(op); known && routine.IsComplex() {
		return cmp.Or(TraitsOf(library).Complex, library)
	}
	return library
}

// Library returns the name of the library that the peer calls.
func (t Traits) Library() string { return cmp.Or(t.FormOf, t.Name) }

// Runs reports whether the peer takes part in the routine.
func (t Traits) Runs(r Routine) bool {
	return t.Only == nil && !r.IsComplex() && !slices.Contains(proved, r) || slices.Contains(t.Only, r)
}

// Column returns the peer's name in a table of the routine.
func (t Traits) Column(r Routine) string {
	if t.FunctionsFrom != "" && r == Function {
		return t.FunctionsFrom
	}
	return t.Name
}

// A Builder is a peer that can tell how its library was built.
type Builder interface {
	// Build names what decides the speed of the loaded library, such as its BLAS
	// and its assembly. It is "" where that cannot be found out.
	Build() string
}
