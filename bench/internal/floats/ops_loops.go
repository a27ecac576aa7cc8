package floats

import (
	"math/big"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
)

// scalarLoop calls one method for each element. Like the loops in C, it chooses
// the operation once for a pass. With round set, each result is then rounded.
func scalarLoop(round bool) func(*rnsfp.Context, peer.Job) ourLoop {
	pass := deferredPass
	if round {
		pass = roundedPass
	}
	return func(ctx *rnsfp.Context, job peer.Job) ourLoop {
		x, y, u := loadFloats(ctx, job.X), loadFloats(ctx, job.Y), loadFloats(ctx, job.U)
		z := newFloats(ctx, len(x))
		return ourLoop{pass: func() { pass(job.Routine, z, x, y, u) }, result: floatResults(z...)}
	}
}

// deferredPass checks its bounds once, since the quickest operations would feel it.
func deferredPass(routine peer.Routine, z, x, y, u []*rnsfp.Float) {
	switch x = x[:len(z)]; routine {
	case peer.Add:
		y = y[:len(z)]
		for i, z := range z {
			z.Add(x[i], y[i])
		}
	case peer.Sub:
		y = y[:len(z)]
		for i, z := range z {
			z.Sub(x[i], y[i])
		}
	case peer.Mul:
		y = y[:len(z)]
		for i, z := range z {
			z.Mul(x[i], y[i])
		}
	case peer.Quo:
		for i, z := range z {
			z.Quo(x[i], y[i])
		}
	case peer.Sqrt:
		for i, z := range z {
			z.Sqrt(x[i])
		}
	case peer.FMA:
		for i, z := range z {
			z.FMA(x[i], y[i], u[i])
		}
	default:
		panic("floats: no scalar loop for the routine")
	}
}

func roundedPass(routine peer.Routine, z, x, y, u []*rnsfp.Float) {
	switch routine {
	case peer.Add:
		for i, z := range z {
			z.Round(z.Add(x[i], y[i]))
		}
	case peer.Sub:
		for i, z := range z {
			z.Round(z.Sub(x[i], y[i]))
		}
	case peer.Mul:
		for i, z := range z {
			z.Round(z.Mul(x[i], y[i]))
		}
	case peer.Quo:
		for i, z := range z {
			z.Round(z.Quo(x[i], y[i]))
		}
	case peer.Sqrt:
		for i, z := range z {
			z.Round(z.Sqrt(x[i]))
		}
	case peer.FMA:
		for i, z := range z {
			z.Round(z.FMA(x[i], y[i], u[i]))
		}
	default:
		panic("floats: no scalar loop for the routine")
	}
}

func compareLoop(ctx *rnsfp.Context, job peer.Job) ourLoop {
	x, y, signs := loadFloats(ctx, job.X), loadFloats(ctx, job.Y), make([]int, len(job.X))
	return ourLoop{
		pass: func() {
			y, signs := y[:len(x)], signs[:len(x)]
			for i, x := range x {
				signs[i] = x.Cmp(y[i])
			}
		},
		result: func(i int) *big.Float { return big.NewFloat(float64(signs[i])) },
	}
}

// accumulatorLoop rounds once, at the end, unless the context rounds each time.
func accumulatorLoop(ctx *rnsfp.Context, job peer.Job) ourLoop {
	x, y := loadFloats(ctx, job.X), loadFloats(ctx, job.Y)
	z, product, zero := ctx.NewFloat(), ctx.NewFloat(), ctx.NewFloat()
	return ourLoop{result: floatResults(z), pass: func() {
		z.Set(zero)
		switch job.Routine {
		case peer.AddInto:
			for _, x := range x {
				z.Add(z, x)
			}
		case peer.SubInto:
			for _, x := range x {
				z.Sub(z, x)
			}
		default:
			for i, x := range x {
				z.Add(z, product.Mul(x, y[i]))
			}
		}
		z.Round(z)
	}}
}

func vectorLoop(ctx *rnsfp.Context, job peer.Job) ourLoop {
	x, y, z := loadVector(ctx, job.X), loadVector(ctx, job.Y), ctx.NewVector(len(job.X))
	return ourLoop{result: vectorResults(z), pass: map[arith.Op]func(){
		arith.Add: func() { z.Add(x, y) }, arith.Mul: func() { z.Mul(x, y) }, arith.Div: func() { z.Quo(x, y) }, arith.Sqrt: func() { z.Sqrt(x) },
		arith.Exp: func() { z.Exp(x) }, arith.Log: func() { z.Log(x) }, arith.Sin: func() { z.Sin(x) },
	}[job.Op]}
}

func fromFloat64Loop(ctx *rnsfp.Context, job peer.Job) ourLoop {
	x, z := make([]float64, len(job.X)), newFloats(ctx, len(job.X))
	for i := range x {
		x[i], _ = job.X[i].Float64()
	}
	return ourLoop{result: floatResults(z...), pass: func() {
		for i, z := range z {
			z.SetFloat64(x[i])
		}
	}}
}

func toFloat64Loop(ctx *rnsfp.Context, job peer.Job) ourLoop {
	x, z := loadFloats(ctx, job.X), make([]float64, len(job.X))
	return ourLoop{
		pass: func() {
			for i, x := range x {
				z[i], _ = x.Float64()
			}
		},
		result: func(i int) *big.Float { return arith.FromFloat64(z[i]).BigFloat() },
	}
}

func fromBinaryLoop(ctx *rnsfp.Context, job peer.Job) ourLoop {
	z := newFloats(ctx, len(job.X))
	return ourLoop{result: floatResults(z...), pass: func() {
		for i, z := range z {
			z.SetBigFloat(job.X[i])
		}
	}}
}

func toBinaryLoop(ctx *rnsfp.Context, job peer.Job) ourLoop {
	x, z := loadFloats(ctx, job.X), make([]*big.Float, len(job.X))
	return ourLoop{
		pass: func() {
			for i, x := range x {
				z[i] = x.BigFloat()
			}
		},
		result: func(i int) *big.Float { return z[i] },
	}
}
