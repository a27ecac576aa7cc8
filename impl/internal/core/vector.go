package core

import "math/big"

// A Vector is a [Matrix] of one column, or of none if it is the zero value.
type Vector Matrix

// matrix returns v itself.
func (v *Vector) matrix() *Matrix { return (*Matrix)(v) }

// AsColumn returns a view of v that has one column even if v is the zero value.
func (v *Vector) AsColumn() Matrix {
	m := Matrix(*v)
	m.cols = 1
	return m
}

// NewVector returns n elements of +0.
func (c *Context) NewVector(n int) *Vector { return (*Vector)(c.NewMatrix(n, 1)) }

// Len returns the number of elements.
func (v *Vector) Len() int { return v.rows }

// Context returns the context of v, or nil for the zero value.
func (v *Vector) Context() *Context { return v.ctx }

// Mode returns the rounding mode of v.
func (v *Vector) Mode() big.RoundingMode { return v.mode }

// SetMode sets the mode in which v's elements are rounded, and returns v.
func (v *Vector) SetMode(mode big.RoundingMode) *Vector {
	v.mode = checkMode(mode)
	return v
}

// Set sets element i to x, of any context, rounded in v's mode.
func (v *Vector) Set(i int, x *Float) { v.matrix().set(i, 0, x) }

// At returns a copy of element i.
func (v *Vector) At(i int) *Float { return new(Float).SetAt(v, i) }

// SetAt sets z to element i of v, rounded if z is of another context, and returns z.
func (z *Float) SetAt(v *Vector, i int) *Float { return z.setElement(v.matrix(), i, 0) }

// Slice returns a view of the elements from i up to, and not including, j.
func (v *Vector) Slice(i, j int) *Vector { return new(v.slice(i, j)) }

//go:noinline
func (v *Vector) slice(i, j int) Vector { return Vector(v.matrix().block(i, j, 0, v.cols)) }

// Reversed returns a view of the elements from the last to the first.
func (v *Vector) Reversed() *Vector { return new(v.reversed()) }

//go:noinline
func (v *Vector) reversed() Vector {
	r := *v
	if v.rows > 1 {
		r.origin, r.rowStep = v.origin+(v.rows-1)*v.rowStep, -v.rowStep
	}
	return r
}

// Copy sets v to x, of any context, rounded in v's mode, and returns v.
func (v *Vector) Copy(x *Vector) *Vector {
	v.matrix().copyFrom(x.matrix())
	return v
}

// Swap exchanges the elements of v and x. Where they overlap, x takes those of v.
func (v *Vector) Swap(x *Vector) {
	c := v.ctx.Join(x.ctx)
	switch {
	case v.rows != x.rows:
		panic(ErrShape)
	case v.rows == 0:
	case v.matrix().Clashes(x.matrix()):
		old := new(Vector).Copy(v)
		v.Copy(x)
		x.Copy(old)
	default:
		w := c.Acquire()
		for i := range v.rows {
			a, b := v.matrix().Cell(i, 0), x.matrix().Cell(i, 0)
			c.assign(w.result, a)
			c.assign(a, b)
			c.assign(b, w.result)
		}
		w.Release()
	}
}

// Add sets v to x + y and returns v.
func (v *Vector) Add(x, y *Vector) *Vector { return v.SetSum(x.matrix().plus(), y.matrix().plus()) }

// Sub sets v to x − y and returns v.
func (v *Vector) Sub(x, y *Vector) *Vector { return v.SetSum(x.matrix().plus(), y.matrix().minus()) }

// Mul sets v to the products of the elements of x and y, and returns v.
func (v *Vector) Mul(x, y *Vector) *Vector { return v.SetSum(x.matrix().times(y.matrix())) }

// Scale sets v to alpha·x and returns v.
func (v *Vector) Scale(alpha *Float, x *Vector) *Vector { return v.SetSum(x.matrix().ScaledBy(alpha)) }

// AddScaled sets v to x + alpha·y and returns v.
func (v *Vector) AddScaled(x *Vector, alpha *Float, y *Vector) *Vector {
	return v.SetSum(x.matrix().plus(), y.matrix().ScaledBy(alpha))
}

// SetSum is [Matrix.SetSum] for a vector.
func (v *Vector) SetSum(summands ...Summand) *Vector {
	v.matrix().combine(summands, 1)
	return v
}

// Sum sets z to the sum of the elements of x, as one operation, and returns z.
func (z *Float) Sum(x *Vector) *Float {
	z.Enter(z.ctx.Join(x.ctx))
	w := z.begin()
	return z.dot(w, x.matrix().ColRun(0), Repeated(w.one), x.rows)
}

// Dot sets z to the sum of the products of the elements of x and y, as one operation, and
// returns z.
func (z *Float) Dot(x, y *Vector) *Float {
	if x.rows != y.rows {
		panic(ErrShape)
	}
	z.Enter(z.ctx.Join(x.ctx).Join(y.ctx))
	return z.dot(z.begin(), x.matrix().ColRun(0), y.matrix().ColRun(0), x.rows)
}

func (z *Float) dot(w *Workspace, x, y Run, n int) *Float {
	w.BeginSum()
	w.AddDot(x, y, n, Plus)
	return z.end(w, w.finishSum(z.Cell(), Cell{}, z.mode))
}
