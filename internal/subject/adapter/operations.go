package adapter

import (
	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// An operation is how our arithmetic answers one kind of request. A row has
// floats, complex or residues.
type operation struct {
	// floats performs a run of calls. The loop is inside, since it is timed.
	floats func([]floatCall)
	// method is what floats calls, in a row made by unary or binary.
	method Method
	// complex performs one call, and rounds its result.
	complex complexMethod
	// residues readies a run of calls on one basis, and returns how to perform
	// each, or why the basis does not admit the operation.
	residues func(*residueLoop) (perform func(*residueCall), err error)
}

// operations has a row for each operation, but for the functions that only math libraries have.
var operations = map[arith.Op]operation{
	arith.Set:  {floats: setEach},
	arith.Add:  {floats: addEach},
	arith.Sub:  {floats: subEach},
	arith.Mul:  {floats: mulEach},
	arith.Div:  binary((*rnsfp.Float).Quo),
	arith.Sqrt: unary((*rnsfp.Float).Sqrt),
	arith.FMA:  rounding(func(c *floatCall) *rnsfp.Float { return c.z.FMA(c.x, c.y, c.u) }),
	arith.Cmp:  {floats: compareEach},
	arith.Sum:  rounding(func(c *floatCall) *rnsfp.Float { return c.z.Sum(c.xs) }),
	arith.Dot:  rounding(func(c *floatCall) *rnsfp.Float { return c.z.Dot(c.xs, c.ys) }),
	arith.Exp:  unary((*rnsfp.Float).Exp),
	arith.Log:  unary((*rnsfp.Float).Log),
	arith.Pow:  binary((*rnsfp.Float).Pow),

	arith.Sin:   unary((*rnsfp.Float).Sin),
	arith.Cos:   unary((*rnsfp.Float).Cos),
	arith.Tan:   unary((*rnsfp.Float).Tan),
	arith.Asin:  unary((*rnsfp.Float).Asin),
	arith.Acos:  unary((*rnsfp.Float).Acos),
	arith.Atan:  unary((*rnsfp.Float).Atan),
	arith.Atan2: binary((*rnsfp.Float).Atan2),
	arith.Sinh:  unary((*rnsfp.Float).Sinh),
	arith.Cosh:  unary((*rnsfp.Float).Cosh),
	arith.Tanh:  unary((*rnsfp.Float).Tanh),
	arith.Asinh: unary((*rnsfp.Float).Asinh),
	arith.Acosh: unary((*rnsfp.Float).Acosh),
	arith.Atanh: unary((*rnsfp.Float).Atanh),
	arith.Exp2:  unary((*rnsfp.Float).Exp2),
	arith.Expm1: unary((*rnsfp.Float).Expm1),
	arith.Log2:  unary((*rnsfp.Float).Log2),
	arith.Log10: unary((*rnsfp.Float).Log10),
	arith.Log1p: unary((*rnsfp.Float).Log1p),
	arith.Cbrt:  unary((*rnsfp.Float).Cbrt),
	arith.Hypot: binary((*rnsfp.Float).Hypot),
	arith.Rem:   binary((*rnsfp.Float).Remainder),
	arith.Rint:  unary((*rnsfp.Float).RoundToInt),
	arith.Text:  {floats: printEach},

	arith.CAdd:  complexBinary((*rnsfp.Complex).Add),
	arith.CSub:  complexBinary((*rnsfp.Complex).Sub),
	arith.CMul:  complexBinary((*rnsfp.Complex).Mul),
	arith.CDiv:  complexBinary((*rnsfp.Complex).Quo),
	arith.CPow:  complexBinary((*rnsfp.Complex).Pow),
	arith.CAbs:  complexUnary((*rnsfp.Complex).Abs),
	arith.CArg:  complexUnary((*rnsfp.Complex).Arg),
	arith.CSqrt: complexUnary((*rnsfp.Complex).Sqrt),
	arith.CExp:  complexUnary((*rnsfp.Complex).Exp),
	arith.CLog:  complexUnary((*rnsfp.Complex).Log),
	arith.CSin:  complexUnary((*rnsfp.Complex).Sin),
	arith.CCos:  complexUnary((*rnsfp.Complex).Cos),
	arith.CSinh: complexUnary((*rnsfp.Complex).Sinh),
	arith.CCosh: complexUnary((*rnsfp.Complex).Cosh),

	arith.RCmp:   {residues: (*residueLoop).compare},
	arith.RScale: {residues: (*residueLoop).scale},
	arith.RShift: {residues: (*residueLoop).shift},
	arith.RDiv:   {residues: (*residueLoop).divide},
	arith.RSign:  {residues: (*residueLoop).sign},
	arith.RExt:   {residues: (*residueLoop).extend},
	arith.RBin:   {residues: (*residueLoop).toWhole},
	arith.RRes:   {residues: (*residueLoop).fromWhole},
}

// Has reports whether our arithmetic has the operation.
func Has(op arith.Op) bool {
	_, ok := operations[op]
	return ok
}

// A Method sets z to a function of x, or of x and y, and returns z.
type Method func(z, x, y *rnsfp.Float) *rnsfp.Float

// Function returns our method for an operation that [arith.Op.IsFunction].
func Function(op arith.Op) Method { return operations[op].method }

func unary(method func(z, x *rnsfp.Float) *rnsfp.Float) operation {
	return binary(func(z, x, _ *rnsfp.Float) *rnsfp.Float { return method(z, x) })
}

func binary(method Method) operation {
	row := rounding(func(c *floatCall) *rnsfp.Float { return method(c.z, c.x, c.y) })
	row.method = method
	return row
}

// rounding returns the row that rounds what compute gives. The quickest
// operations would feel its indirect call, and have loops of their own.
func rounding(compute func(*floatCall) *rnsfp.Float) operation {
	return operation{floats: func(calls []floatCall) {
		for i := range calls {
			c := &calls[i]
			c.z.Round(compute(c))
		}
	}}
}

func setEach(calls []floatCall) {
	for i := range calls {
		c := &calls[i]
		_, c.err = c.z.SetString(c.text)
	}
}

func printEach(calls []floatCall) {
	for i := range calls {
		c := &calls[i]
		c.text = c.z.Set(c.x).Text('e', c.digits-1)
	}
}

func addEach(calls []floatCall) {
	for i := range calls {
		c := &calls[i]
		c.z.Round(c.z.Add(c.x, c.y))
	}
}

func subEach(calls []floatCall) {
	for i := range calls {
		c := &calls[i]
		c.z.Round(c.z.Sub(c.x, c.y))
	}
}

func mulEach(calls []floatCall) {
	for i := range calls {
		c := &calls[i]
		c.z.Round(c.z.Mul(c.x, c.y))
	}
}

func compareEach(calls []floatCall) {
	for i := range calls {
		c := &calls[i]
		c.order = c.x.Cmp(c.y)
	}
}
