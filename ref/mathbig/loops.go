package mathbig

import (
	"math/big"

	"github.com/rnsbench/rnsbench/internal/peer"
)

// work runs the loops that the C references get from loops.h.
type work struct {
	job        peer.Job
	x, y, u, z []*big.Float
	doubles    []float64
	signs      []int
	function   func(x, y *big.Float) *big.Float
	// A big.Float allocates when it is both an operand and the result of an
	// addition. So sums go to spare, which then changes places with the operand.
	product, spare *big.Float
}

// Load implements peer.Library.
func (reference) Load(job peer.Job) (peer.Work, error) {
	if err := job.CheckShape(); err != nil {
		return nil, err
	}
	if err := job.CheckFinite(); err != nil {
		return nil, err
	}
	for _, operands := range [][]*big.Float{job.X, job.Y, job.U} {
		for _, x := range operands {
			if e := x.MantExp(nil); max(e, -e) > maxGap {
				return nil, peer.Unsupportedf("an exponent is too large for its additions")
			}
		}
	}
	w := &work{job: job, doubles: make([]float64, len(job.X)), signs: make([]int, len(job.X))}
	if w.function = operations[job.Op].function; job.Routine == peer.Function && w.function == nil {
		return nil, peer.Unsupportedf("has no %v", job.Op)
	}
	w.x, w.y, w.u, w.z = w.copies(job.X), w.copies(job.Y), w.copies(job.U), w.zeros(job.Results())
	w.product, w.spare = w.zero(), w.zero()
	if job.Routine == peer.FromFloat64 {
		for i, x := range job.X {
			w.doubles[i], _ = x.Float64()
		}
	}
	return w, nil
}

func (w *work) zero() *big.Float { return new(big.Float).SetPrec(w.job.Prec) }

func (w *work) zeros(n int) []*big.Float {
	values := make([]*big.Float, n)
	for i := range values {
		values[i] = w.zero()
	}
	return values
}

func (w *work) copies(values []*big.Float) []*big.Float {
	copies := w.zeros(len(values))
	for i, x := range values {
		copies[i].Set(x)
	}
	return copies
}

func (w *work) add(z **big.Float, x *big.Float) { *z, w.spare = w.spare.Add(*z, x), *z }
func (w *work) sub(z **big.Float, x *big.Float) { *z, w.spare = w.spare.Sub(*z, x), *z }

func (w *work) Run(passes int) error {
	for range passes {
		switch w.job.Routine {
		case peer.AddInto, peer.SubInto, peer.MulAddInto, peer.Sum, peer.Dot:
			w.accumulate()
		case peer.MatMul:
			w.matMul()
		case peer.Heat:
			w.heat()
		case peer.Solve:
			if err := w.solve(); err != nil {
				return err
			}
		default:
			if !w.elementwise() {
				return peer.Unsupportedf("has no such operation")
			}
		}
	}
	return nil
}

// elementwise runs an element-wise routine, and reports false for any other. To
// choose it inside the loop costs nothing beside the cheapest operation of big.Float.
func (w *work) elementwise() bool {
	for i, x := range w.x {
		switch z := w.z[i]; w.job.Routine {
		case peer.Add:
			z.Add(x, w.y[i])
		case peer.Sub:
			z.Sub(x, w.y[i])
		case peer.Mul:
			z.Mul(x, w.y[i])
		case peer.Quo:
			z.Quo(x, w.y[i])
		case peer.Sqrt:
			z.Sqrt(x)
		case peer.FMA:
			z.Add(w.product.Mul(x, w.y[i]), w.u[i])
		case peer.AXPY:
			z.Add(w.product.Mul(x, w.y[0]), w.u[i])
		case peer.Function:
			y := x // which a function of one number ignores
			if len(w.y) > 0 {
				y = w.y[i]
			}
			w.z[i] = w.function(x, y)
		case peer.FromFloat64:
			z.SetFloat64(w.doubles[i])
		case peer.ToFloat64:
			w.doubles[i], _ = x.Float64()
		case peer.Cmp:
			w.signs[i] = x.Cmp(w.y[i])
		case peer.Copy:
			z.Set(x)
		default:
			return false
		}
	}
	return true
}

func (w *work) accumulate() {
	z := &w.z[0]
	(*z).SetInt64(0)
	for i, x := range w.x {
		switch w.job.Routine {
		case peer.AddInto, peer.Sum:
			w.add(z, x)
		case peer.SubInto:
			w.sub(z, x)
		default:
			w.add(z, w.product.Mul(x, w.y[i]))
		}
	}
}

func (w *work) matMul() {
	inner, cols := w.job.Inner, w.job.Cols
	for _, z := range w.z {
		z.SetInt64(0)
	}
	for i := range w.job.Rows {
		for k, a := range w.x[i*inner : (i+1)*inner] {
			for c, b := range w.y[k*cols : (k+1)*cols] {
				w.add(&w.z[i*cols+c], w.product.Mul(a, b))
			}
		}
	}
}

func (w *work) heat() {
	u, left, right := w.z, w.zero(), w.zero()
	for i, x := range w.x {
		u[i].Set(x)
	}
	for range w.job.Steps {
		left.Sub(u[1], u[0])
		for i := 1; i+1 < len(u); i++ {
			right.Sub(u[i+1], u[i])
			w.add(&u[i], left.Mul(w.product.Sub(right, left), w.y[0]))
			left, right = right, left
		}
	}
}

func (w *work) Result(i int) *big.Float {
	switch w.job.Routine {
	case peer.Cmp:
		return big.NewFloat(float64(w.signs[i]))
	case peer.ToFloat64:
		return big.NewFloat(w.doubles[i])
	default:
		return new(big.Float).Copy(w.z[i])
	}
}

func (*work) Close() {}
