package arith

import (
	"fmt"
	"math"
	"strings"
)

// An Op is an operation that an implementation may be asked to perform.
type Op uint8

// The operations. Their numbers never change, so a new one goes last.
const (
	Set  Op = iota // round a literal
	Add            // x + y
	Sub            // x - y
	Mul            // x * y
	Div            // x / y
	Sqrt           // the square root of x
	FMA            // x*y + u
	Cmp            // order x and y
	Sum            // x1 + x2 + ...
	Dot            // x1*y1 + x2*y2 + ...
	Exp            // e^x
	Log            // the natural logarithm of x
	Pow            // x^y

	RCmp   // order X and Y
	RScale // floor(X / K)
	RShift // floor(X / 2^D)
	RDiv   // floor(X / Y)
	RSign  // the sign of X, which stands for X - P from P/2 up
	RExt   // the residues of X for further moduli
	RBin   // X as a whole number
	RRes   // the residues of a whole number N

	Sin   // the sine of x; see MaxAngleExp
	Cos   // the cosine of x
	Tan   // the tangent of x
	Asin  // the arcsine of x
	Acos  // the arccosine of x
	Atan  // the arctangent of x
	Atan2 // the angle of the point (x, y), with y first
	Sinh  // the hyperbolic sine of x
	Cosh  // the hyperbolic cosine of x
	Tanh  // the hyperbolic tangent of x
	Asinh // the inverse of Sinh
	Acosh // the inverse of Cosh
	Atanh // the inverse of Tanh
	Exp2  // 2^x
	Expm1 // e^x - 1
	Log2  // the binary logarithm of x
	Log10 // the decimal logarithm of x
	Log1p // log(1 + x)
	Cbrt  // the cube root of x
	Hypot // the square root of x*x + y*y
	Rem   // IEEE 754's remainder of x by y
	Rint  // the integer that the mode makes of x, which counts as exact
	Text  // x in decimal, to K digits or, if K is 0, the fewest that read back

	// The special functions, as in C. The oracle of these and of the next group is MPFR.

	Erf    // the error function
	Erfc   // 1 - erf x
	Tgamma // Γ(x)
	Lgamma // log |Γ(x)|
	J0     // Bessel's function of the first kind and order 0
	J1     // of the first kind and order 1
	Y0     // of the second kind and order 0
	Y1     // of the second kind and order 1

	// The elementary functions that C23 added.

	Exp10     // 10^x
	Exp2m1    // 2^x - 1
	Exp10m1   // 10^x - 1
	Log2p1    // log2(1 + x)
	Log10p1   // log10(1 + x)
	Sinpi     // sin πx
	Cospi     // cos πx
	Tanpi     // tan πx
	Asinpi    // asin(x)/π
	Acospi    // acos(x)/π
	Atanpi    // atan(x)/π
	Atan2pi   // atan2(y, x)/π
	Rsqrt     // 1/√x
	Pown      // x^N
	Powr      // e^(y·log x)
	Rootn     // the Nth root of x
	Compoundn // (1 + x)^N

	// More of C's functions.

	Fmod      // the remainder of x by y, with the quotient rounded toward zero
	Remquo    // a Pair: Rem, and the last three bits of its quotient with that quotient's sign
	Ldexp     // x·2^N
	Frexp     // a Pair: the fraction of x, from 1/2 up to 1, and its exponent
	Floor     // Rint, downward in every mode
	Ceil      // Rint, upward
	Round     // Rint, to nearest with ties away from zero
	Trunc     // Rint, toward zero
	Nextafter // the neighbour of x toward y
	Sincos    // a Pair: sin x and cos x

	// The complex operations. Each operand is two numbers, the real part first, and each result
	// but those of CAbs and CArg is a Pair. Branch cuts and special values are C's. From CSqrt
	// on, their oracle is MPC.

	CAdd
	CSub
	CMul
	CDiv
	CAbs
	CArg
	CSqrt
	CExp
	CLog
	CPow
	CSin
	CCos
	CTan
	CAsin
	CAcos
	CAtan
	CSinh
	CCosh
	CTanh
	CAsinh
	CAcosh
	CAtanh

	// More operations on integers in residue form. P is the product of the moduli.

	RExtC        // RExt of the centred value, which is X - P from P/2 up
	RDrop        // X over the product of the last K moduli, rounded Down or to nearest with ties up, on the other moduli
	RRound       // K·X/P, rounded to nearest with ties up, modulo K
	RAddOverflow // 1 if X + Y is P or more, and otherwise 0, as an Order
	RMulOverflow // the same for X·Y
)

// An operation is the definition of an Op. The oracle, the generators, our
// adapter and the references each keep a table of how they serve it.
type operation struct {
	name     string
	operands []operand // of a request or, if variadic, of each of its terms
	variadic bool      // takes any number of terms
	residue  bool      // works on integers in residue form
	result   Kind
	function bool     // see IsFunction
	domain   interval // of the first argument; the zero interval means every number
	cases    int      // see DefaultCases
	core     bool     // see IsCore; no further operation may have it
}

type interval struct{ low, high float64 }

// An operand is a kind of argument: how it is spelled, and which field of a
// [Request] holds it.
type operand uint8

const (
	number    operand = iota // the next of Args
	literal                  // Text
	residuesX                // X
	residuesY                // Y
	divisorY                 // Y, which is not zero
	wordK                    // K
	divisorK                 // K, which is not zero
	countK                   // K, which is at most MaxDigits
	wholeN                   // N
	integerN                 // N, which is an int64
	droppedK                 // K, which is from 1 to one less than the number of moduli
	dropMode                 // Mode, which is Down or NearestEven
	further                  // Further, which takes all the remaining fields
)

var (
	oneNumber    = []operand{number}
	twoNumbers   = []operand{number, number}
	threeNumbers = []operand{number, number, number}
	fourNumbers  = []operand{number, number, number, number}
	withInteger  = []operand{number, integerN}

	aboveMinusOne = interval{-1, math.Inf(1)}
	positive      = interval{0, math.Inf(1)}
	withinOne     = interval{-1, 1}
)

// The dearer operations get fewer cases, so that they do not take all the time.
const manyCases, someCases, fewCases, fewestCases = 10000, 2000, 500, 250

var operations = [...]operation{
	Set:    {name: "set", operands: []operand{literal}, cases: manyCases, core: true},
	Add:    {name: "add", operands: twoNumbers, cases: manyCases, core: true},
	Sub:    {name: "sub", operands: twoNumbers, cases: manyCases, core: true},
	Mul:    {name: "mul", operands: twoNumbers, cases: manyCases, core: true},
	Div:    {name: "div", operands: twoNumbers, cases: manyCases, core: true},
	Sqrt:   {name: "sqrt", operands: oneNumber, domain: positive, cases: manyCases, core: true},
	FMA:    {name: "fma", operands: threeNumbers, cases: manyCases, core: true},
	Cmp:    {name: "cmp", operands: twoNumbers, result: Comparison, cases: manyCases, core: true},
	Sum:    {name: "sum", operands: oneNumber, variadic: true, cases: someCases, core: true},
	Dot:    {name: "dot", operands: twoNumbers, variadic: true, cases: someCases, core: true},
	Exp:    {name: "exp", operands: oneNumber, function: true, cases: fewCases, core: true},
	Log:    {name: "log", operands: oneNumber, function: true, domain: positive, cases: fewCases, core: true},
	Pow:    {name: "pow", operands: twoNumbers, function: true, domain: positive, cases: fewCases, core: true},
	RCmp:   {name: "rcmp", operands: []operand{residuesX, residuesY}, residue: true, result: Comparison, cases: manyCases, core: true},
	RScale: {name: "rscale", operands: []operand{residuesX, divisorK}, residue: true, result: Integer, cases: manyCases, core: true},
	RShift: {name: "rshift", operands: []operand{residuesX, wordK}, residue: true, result: Integer, cases: manyCases, core: true},
	RDiv:   {name: "rdiv", operands: []operand{residuesX, divisorY}, residue: true, result: Integer, cases: manyCases, core: true},
	RSign:  {name: "rsign", operands: []operand{residuesX}, residue: true, result: Comparison, cases: manyCases},
	RExt:   {name: "rext", operands: []operand{residuesX, further}, residue: true, result: Integer, cases: manyCases},
	RBin:   {name: "rbin", operands: []operand{residuesX}, residue: true, result: Whole, cases: manyCases},
	RRes:   {name: "rres", operands: []operand{wholeN}, residue: true, result: Integer, cases: manyCases},
	Sin:    {name: "sin", operands: oneNumber, function: true, cases: fewCases},
	Cos:    {name: "cos", operands: oneNumber, function: true, cases: fewCases},
	Tan:    {name: "tan", operands: oneNumber, function: true, cases: fewCases},
	Asin:   {name: "asin", operands: oneNumber, function: true, domain: withinOne, cases: fewCases},
	Acos:   {name: "acos", operands: oneNumber, function: true, domain: withinOne, cases: fewCases},
	Atan:   {name: "atan", operands: oneNumber, function: true, cases: fewCases},
	Atan2:  {name: "atan2", operands: twoNumbers, function: true, cases: fewCases},
	Sinh:   {name: "sinh", operands: oneNumber, function: true, cases: fewCases},
	Cosh:   {name: "cosh", operands: oneNumber, function: true, cases: fewCases},
	Tanh:   {name: "tanh", operands: oneNumber, function: true, cases: fewCases},
	Asinh:  {name: "asinh", operands: oneNumber, function: true, cases: fewCases},
	Acosh:  {name: "acosh", operands: oneNumber, function: true, domain: interval{1, math.Inf(1)}, cases: fewCases},
	Atanh:  {name: "atanh", operands: oneNumber, function: true, domain: withinOne, cases: fewCases},
	Exp2:   {name: "exp2", operands: oneNumber, function: true, cases: fewCases},
	Expm1:  {name: "expm1", operands: oneNumber, function: true, cases: fewCases},
	Log2:   {name: "log2", operands: oneNumber, function: true, domain: positive, cases: fewCases},
	Log10:  {name: "log10", operands: oneNumber, function: true, domain: positive, cases: fewCases},
	Log1p:  {name: "log1p", operands: oneNumber, function: true, domain: aboveMinusOne, cases: fewCases},
	Cbrt:   {name: "cbrt", operands: oneNumber, function: true, cases: fewCases},
	Hypot:  {name: "hypot", operands: twoNumbers, function: true, cases: fewCases},
	Rem:    {name: "rem", operands: twoNumbers, cases: someCases},
	Rint:   {name: "rint", operands: oneNumber, cases: someCases},
	Text:   {name: "text", operands: []operand{number, countK}, result: Digits, cases: someCases},

	Erf:    {name: "erf", operands: oneNumber, cases: fewestCases},
	Erfc:   {name: "erfc", operands: oneNumber, cases: fewestCases},
	Tgamma: {name: "tgamma", operands: oneNumber, cases: fewestCases},
	Lgamma: {name: "lgamma", operands: oneNumber, cases: fewestCases},
	J0:     {name: "j0", operands: oneNumber, cases: fewestCases},
	J1:     {name: "j1", operands: oneNumber, cases: fewestCases},
	Y0:     {name: "y0", operands: oneNumber, domain: positive, cases: fewestCases},
	Y1:     {name: "y1", operands: oneNumber, domain: positive, cases: fewestCases},

	Exp10:     {name: "exp10", operands: oneNumber, cases: fewCases},
	Exp2m1:    {name: "exp2m1", operands: oneNumber, cases: fewCases},
	Exp10m1:   {name: "exp10m1", operands: oneNumber, cases: fewCases},
	Log2p1:    {name: "log2p1", operands: oneNumber, domain: aboveMinusOne, cases: fewCases},
	Log10p1:   {name: "log10p1", operands: oneNumber, domain: aboveMinusOne, cases: fewCases},
	Sinpi:     {name: "sinpi", operands: oneNumber, cases: fewCases},
	Cospi:     {name: "cospi", operands: oneNumber, cases: fewCases},
	Tanpi:     {name: "tanpi", operands: oneNumber, cases: fewCases},
	Asinpi:    {name: "asinpi", operands: oneNumber, domain: withinOne, cases: fewCases},
	Acospi:    {name: "acospi", operands: oneNumber, domain: withinOne, cases: fewCases},
	Atanpi:    {name: "atanpi", operands: oneNumber, cases: fewCases},
	Atan2pi:   {name: "atan2pi", operands: twoNumbers, cases: fewCases},
	Rsqrt:     {name: "rsqrt", operands: oneNumber, domain: positive, cases: fewCases},
	Pown:      {name: "pown", operands: withInteger, cases: fewCases},
	Powr:      {name: "powr", operands: twoNumbers, domain: positive, cases: fewCases},
	Rootn:     {name: "rootn", operands: withInteger, domain: positive, cases: fewCases},
	Compoundn: {name: "compoundn", operands: withInteger, domain: aboveMinusOne, cases: fewCases},

	Fmod:      {name: "fmod", operands: twoNumbers, cases: someCases},
	Remquo:    {name: "remquo", operands: twoNumbers, result: Pair, cases: someCases},
	Ldexp:     {name: "ldexp", operands: withInteger, cases: someCases},
	Frexp:     {name: "frexp", operands: oneNumber, result: Pair, cases: someCases},
	Floor:     {name: "floor", operands: oneNumber, cases: someCases},
	Ceil:      {name: "ceil", operands: oneNumber, cases: someCases},
	Round:     {name: "round", operands: oneNumber, cases: someCases},
	Trunc:     {name: "trunc", operands: oneNumber, cases: someCases},
	Nextafter: {name: "nextafter", operands: twoNumbers, cases: someCases},
	Sincos:    {name: "sincos", operands: oneNumber, result: Pair, cases: fewCases},

	CAdd:   {name: "cadd", operands: fourNumbers, result: Pair, cases: someCases},
	CSub:   {name: "csub", operands: fourNumbers, result: Pair, cases: someCases},
	CMul:   {name: "cmul", operands: fourNumbers, result: Pair, cases: someCases},
	CDiv:   {name: "cdiv", operands: fourNumbers, result: Pair, cases: someCases},
	CAbs:   {name: "cabs", operands: twoNumbers, cases: fewestCases},
	CArg:   {name: "carg", operands: twoNumbers, cases: fewestCases},
	CSqrt:  {name: "csqrt", operands: twoNumbers, result: Pair, cases: fewestCases},
	CExp:   {name: "cexp", operands: twoNumbers, result: Pair, cases: fewestCases},
	CLog:   {name: "clog", operands: twoNumbers, result: Pair, cases: fewestCases},
	CPow:   {name: "cpow", operands: fourNumbers, result: Pair, cases: fewestCases},
	CSin:   {name: "csin", operands: twoNumbers, result: Pair, cases: fewestCases},
	CCos:   {name: "ccos", operands: twoNumbers, result: Pair, cases: fewestCases},
	CTan:   {name: "ctan", operands: twoNumbers, result: Pair, cases: fewestCases},
	CAsin:  {name: "casin", operands: twoNumbers, result: Pair, cases: fewestCases},
	CAcos:  {name: "cacos", operands: twoNumbers, result: Pair, cases: fewestCases},
	CAtan:  {name: "catan", operands: twoNumbers, result: Pair, cases: fewestCases},
	CSinh:  {name: "csinh", operands: twoNumbers, result: Pair, cases: fewestCases},
	CCosh:  {name: "ccosh", operands: twoNumbers, result: Pair, cases: fewestCases},
	CTanh:  {name: "ctanh", operands: twoNumbers, result: Pair, cases: fewestCases},
	CAsinh: {name: "casinh", operands: twoNumbers, result: Pair, cases: fewestCases},
	CAcosh: {name: "cacosh", operands: twoNumbers, result: Pair, cases: fewestCases},
	CAtanh: {name: "catanh", operands: twoNumbers, result: Pair, cases: fewestCases},

	RExtC:        {name: "rextc", operands: []operand{residuesX, further}, residue: true, result: Integer, cases: manyCases},
	RDrop:        {name: "rdrop", operands: []operand{residuesX, droppedK, dropMode}, residue: true, result: Integer, cases: manyCases},
	RRound:       {name: "rround", operands: []operand{residuesX, divisorK}, residue: true, result: Whole, cases: manyCases},
	RAddOverflow: {name: "raddover", operands: []operand{residuesX, residuesY}, residue: true, result: Comparison, cases: manyCases},
	RMulOverflow: {name: "rmulover", operands: []operand{residuesX, residuesY}, residue: true, result: Comparison, cases: manyCases},
}

// AllOps returns every operation. Later releases may add to it.
func AllOps() []Op { return selectOps(func(Op) bool { return true }) }

// FloatOps returns the 13 core operations on floating-point numbers.
func FloatOps() []Op { return selectOps(func(op Op) bool { return op.IsCore() && !op.IsResidue() }) }

// ResidueOps returns the 4 core operations on integers in residue form.
func ResidueOps() []Op { return selectOps(func(op Op) bool { return op.IsCore() && op.IsResidue() }) }

func selectOps(keep func(Op) bool) []Op {
	var ops []Op
	for op := range Op(len(operations)) {
		if keep(op) {
			ops = append(ops, op)
		}
	}
	return ops
}

// ParseOp returns the operation that the protocol calls name.
func ParseOp(name string) (Op, error) {
	for op := range Op(len(operations)) {
		if operations[op].name == name {
			return op, nil
		}
	}
	names := make([]string, len(operations))
	for op := range operations {
		names[op] = operations[op].name
	}
	return 0, fmt.Errorf("unknown operation %s: want one of %s", quote(name), strings.Join(names, " "))
}

// String returns the operation's name in the protocol.
func (op Op) String() string {
	if int(op) >= len(operations) {
		return fmt.Sprintf("Op(%d)", uint8(op))
	}
	return operations[op].name
}

// MarshalText returns the operation's name.
func (op Op) MarshalText() ([]byte, error) { return []byte(op.String()), nil }

// UnmarshalText reads an operation's name.
func (op *Op) UnmarshalText(text []byte) (err error) {
	*op, err = ParseOp(string(text))
	return err
}

// Arity returns the number of arguments that op takes. A variadic operation
// takes any multiple of that number, zero included. The further moduli of an extension
// count as one, and a complex operand as two.
func (op Op) Arity() (n int, variadic bool) {
	return len(operations[op].operands), operations[op].variadic
}

// IsResidue reports whether op works on integers in residue form.
func (op Op) IsResidue() bool { return operations[op].residue }

// Result returns the kind of a successful answer to op.
func (op Op) Result() Kind { return operations[op].result }

// IsCore reports whether op is one of [FloatOps] and [ResidueOps], which never
// change. An outside implementation is sent no other unless its user asks.
func (op Op) IsCore() bool { return operations[op].core }

// IsFunction reports whether op is one of C99's elementary functions of one or two
// numbers, such as Exp or Pow. Package rnsfp has each of those.
func (op Op) IsFunction() bool { return operations[op].function }

// Domain returns the ends of the open interval of first arguments on which op
// is real, whatever its other arguments. They may be infinite.
func (op Op) Domain() (low, high float64) {
	if d := operations[op].domain; d != (interval{}) {
		return d.low, d.high
	}
	return math.Inf(-1), math.Inf(1)
}

// DefaultCases returns how many cases of op are checked, for each precision or
// basis, in a run that names no number.
func (op Op) DefaultCases() int { return operations[op].cases }

func (op Op) checkArity(got int) error {
	switch n, variadic := op.Arity(); {
	case variadic && got%n != 0:
		return fmt.Errorf("%v takes its arguments in pairs, got %d", op, got)
	case !variadic && got != n && n == 1:
		return fmt.Errorf("%v takes 1 argument, got %d", op, got)
	case !variadic && got != n:
		return fmt.Errorf("%v takes %d arguments, got %d", op, n, got)
	}
	return nil
}

// quote cites input in an error message, cut to a readable length.
func quote(s string) string {
	const limit = 80
	if len(s) > limit {
		return fmt.Sprintf("%q... (%d bytes)", s[:limit], len(s))
	}
	return fmt.Sprintf("%q", s)
}
