package campaign

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
)

// Fuzz checks impl on ever new cases until the time is up, or ctx is done, which is no error.
// Only the latter drops the batches at work: one that is late may well hold a crash or a hang.
// Unless cfg names precisions, each batch draws its own, and likewise its basis. The
// report has one group for each operation, or for each basis that cfg names.
func Fuzz(ctx context.Context, impl arith.Implementation, cfg Config, duration time.Duration) (*Report, error) {
	deadline := time.Now().Add(duration)
	precs := cfg.Precs
	cfg.opsNamed = len(cfg.Ops) > 0
	cfg.Settings = cfg.WithDefaults()
	cfg.Precs = precs
	cfg.DrawBases = len(cfg.Bases) == 0 && slices.ContainsFunc(cfg.Ops, arith.Op.IsResidue)
	r, err := newRun(impl, cfg)
	if err != nil {
		return nil, err
	}
	cfg.Precs = []uint{0}
	streams, err := cfg.streams()
	if err != nil {
		return nil, err
	}
	groups := make([]*tally, len(streams))
	for i, g := range streams {
		groups[i] = r.newGenerated(g.key, "")
	}
	random := rand.New(rand.NewPCG(cfg.Seed, uint64(r.cfg.Shard.Index)))
	report, err := r.execute(ctx, func(yield func(job, error) bool) {
		for alive, round := true, 0; alive; round++ {
			alive = false
			for i, g := range streams {
				if time.Now().After(deadline) {
					return
				}
				if r.abandoned[g.key.Op].Load() || groups[i].lacking != nil && round > 0 {
					continue
				}
				alive = true
				// Low indexes hold the sweeps of special values and small bases.
				first := random.IntN(1 << random.IntN(31))
				size := batchSize(0)
				if !g.key.Op.IsResidue() {
					prec := fuzzPrecision(random, precs)
					g = cfg.floats(g.key.Op, prec, random.Uint64())
					size = max(1, batchSize(4*prec)*g.key.Op.DefaultCases()/arith.Add.DefaultCases())
				} else if cfg.DrawBases {
					g, size = cfg.onDrawnBasis(g, random.Uint64(), round == 0)
				}
				if !yield(g.job(groups[i], first, first+size), nil) {
					return
				}
				// Each round has a new seed, so the first run of each mode is as good as any.
				first = round % len(cfg.Modes) * hardcase.SampleRun
				if s := g.samples; s != nil && groups[i].lacking == nil && !r.divide(*s, groups[i], first, first+min(hardcase.SampleRun, size*cfg.samplesPerCase(g.key)), yield) {
					return
				}
			}
		}
	})
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		report.Complete, err = true, cfg.Save.Flush()
	}
	return report, err
}

// fuzzPrecision draws one of precs or, if there are none, any precision, with
// a leaning to small ones and to the edges of machine words.
func fuzzPrecision(random *rand.Rand, precs []uint) uint {
	if len(precs) > 0 {
		return precs[random.IntN(len(precs))]
	}
	prec := random.IntN(1 << (3 + random.IntN(8)))
	if random.IntN(32) == 0 {
		prec = random.IntN(arith.MaxPrec + 64)
	}
	if random.IntN(4) == 0 {
		prec = prec&^31 + random.IntN(5) - 2
	}
	return uint(max(arith.MinPrec, min(prec, arith.MaxPrec)))
}
