package accuracy

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"slices"
	"time"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// A round surveys many starts, descends into the worst of them, and then climbs from
// the worst samples. The descent is that of Gladman, Innocente, Mather
// and Zimmermann, "Accuracy of Mathematical Functions in Single, Double, Double Extended,
// and Quadruple Precision". From the whole range alone it would miss narrow regions.
const (
	// Samples in a round. Rounds grow while there is time, so that a short search
	// finishes a few and a long one repeats the largest.
	firstRound, largestRound, growth = 1 << 13, 1 << 30, 8

	probeCases  = 32   // that tell whether an operation is supported
	roundCases  = 256  // hard cases in each round; each is also the centre of a start
	tupleStarts = 4096 // for an operation of several operands

	// A searcher with this much time starts with as many hard cases as verify gives a C library.
	// Only those meet the rare large errors, and a baseline must have them.
	thoroughShare, thoroughCases = 500 * time.Millisecond, 4000

	widestBeam, narrowestBeam = 128, 4 // the boxes kept at the first level and at the last
	levels                    = 16     // of halving, for each operand

	mostClimbers, climbSteps, climbBoxes = 32, 12, 4 // the last for each climber and step
	startDepth, climbDepth               = 20, 28    // see boxAround
)

func worseFirst(a, b Sample) int { return cmp.Compare(b.Ulps, a.Ulps) }

// worstCells sorts the cells, and returns up to n of the worst.
func worstCells(cells []cell, n int) []cell {
	slices.SortStableFunc(cells, func(a, b cell) int { return worseFirst(a.Sample, b.Sample) })
	return cells[:min(len(cells), n)]
}

func (s *searcher) probe(ctx context.Context) error {
	if old := s.earlier.rowFor(s.row()); old != nil && old.Request != "" { // so that no later report has a smaller error by chance
		r, err := arith.ParseRequest(old.Request, nil, s.settings.Range.Read)
		if err != nil {
			return fmt.Errorf("the baseline's row of %v: %w", old.Op, err)
		}
		if r.Op == s.blank.Op && r.Prec == s.blank.Prec && r.Mode == s.blank.Mode {
			if _, err := s.measure(ctx, []arith.Request{r}); err != nil {
				return err
			}
		}
	}
	_, err := s.hardCases(ctx, probeCases)
	return err
}

func (s *searcher) search(ctx context.Context) error {
	if s.share >= thoroughShare {
		if _, err := s.hardCases(ctx, thoroughCases); err != nil {
			return err
		}
	}
	for budget := float64(firstRound); ; {
		start := time.Now()
		if err := s.round(ctx, int(budget)); err != nil {
			return err
		}
		fits := 0.95 * budget * time.Until(s.deadline).Seconds() / time.Since(start).Seconds()
		budget = max(firstRound, min(growth*budget, fits, largestRound))
	}
}

func (s *searcher) round(ctx context.Context, budget int) error {
	hard, err := s.hardCases(ctx, roundCases)
	if err != nil || len(s.axes) == 0 {
		return err
	}
	cells, err := s.survey(ctx, s.starts(hard), budget/4)
	if err != nil {
		return err
	}
	found, err := s.descend(ctx, cells, budget/2)
	if err != nil {
		return err
	}
	for _, c := range cells {
		found = append(found, c.Sample)
	}
	return s.climb(ctx, slices.Concat(found, hard, []Sample{{Args: s.worst.Args, Ulps: s.reading.Ulps}}), budget/4)
}

// survey spends a third of its samples on all the starts, and the rest on the worst quarter.
func (s *searcher) survey(ctx context.Context, starts []Box, budget int) ([]cell, error) {
	cells, err := s.sample(ctx, starts, budget/3)
	if err != nil {
		return nil, err
	}
	worst := worstCells(cells, (len(cells)+3)/4)
	starts = starts[:0]
	for _, c := range worst {
		starts = append(starts, c.box)
	}
	again, err := s.sample(ctx, starts, 2*budget/3)
	return append(again, worst[:min(len(worst), narrowestBeam)]...), err
}

// descend halves the worst boxes and keeps the worst halves, level by level. It returns
// the worst samples of each level.
func (s *searcher) descend(ctx context.Context, beam []cell, budget int) (found []Sample, err error) {
	depth := levels * len(s.axes)
	for level := range depth {
		var halves []Box
		for _, c := range worstCells(beam, max(widestBeam>>(level/len(s.axes)/2), narrowestBeam)) {
			halves = append(halves, halve(c.box, level%len(s.axes))...)
		}
		if beam, err = s.sample(ctx, halves, budget/depth); err != nil {
			return nil, err
		}
		found = append(found, worstCells(beam, 1)[0].Sample)
	}
	return found, nil
}

// starts returns the boxes of a survey, in random order. The hard cases bring those
// that depend on the operation, such as the edges of overflow and underflow.
func (s *searcher) starts(hard []Sample) (boxes []Box) {
	if len(s.axes) == 1 {
		for _, span := range s.axes[0].starts {
			boxes = append(boxes, Box{span})
		}
	} else {
		for range tupleStarts {
			boxes = append(boxes, s.tuple())
		}
	}
	for _, sample := range hard {
		if box, ok := s.boxAround(sample, startDepth); ok {
			boxes = append(boxes, box)
		}
	}
	s.random.Shuffle(len(boxes), func(i, j int) { boxes[i], boxes[j] = boxes[j], boxes[i] })
	return boxes
}

// tuple returns a start for each operand. Half the time the later ones lie where the
// first makes the operation hard.
func (s *searcher) tuple() Box {
	box, related := make(Box, len(s.axes)), s.random.IntN(2) == 0
	for k, a := range s.axes {
		box[k] = a.starts[s.random.IntN(len(a.starts))]
		if k > 0 && related {
			if near, ok := a.around(s.partner(box[0]), box[k].Negative, a.binade/4); ok {
				box[k] = near
			}
		}
	}
	return box
}

// partner returns a position, which may be off the axis, that goes with the first
// operand's. Sums and quotients are hard on operands of like size. A power magnifies
// the error of its logarithm most at the ends of the range.
func (s *searcher) partner(first Span) uint64 {
	a := s.axes[0]
	if s.blank.Op != arith.Pow {
		return first.Low + s.random.Uint64N(12*a.binade) - 6*a.binade
	}
	log := exact.Approx(arith.Request{Op: arith.Log2, Args: []arith.Value{a.draw(first, s.random)}}, 8)
	top := arith.FromFloat64(float64(a.scale.Range.Emax))
	return a.position(a.scale.Range.Answer(arith.Request{Op: arith.Div, Prec: a.scale.Prec, Mode: arith.TowardZero, Args: []arith.Value{top, log}}).Value) - a.binade/4
}

// halve splits the span of operand k, if it has more than one position.
func halve(box Box, k int) []Box {
	if box[k].size() == 1 {
		return []Box{box}
	}
	low, high := slices.Clone(box), slices.Clone(box)
	high[k].Low += box[k].size() / 2
	low[k].High = high[k].Low - 1
	return []Box{low, high}
}

// boxAround returns a box around a sample whose operands are all on their axes. Each
// radius is a binade, halved a random number of times below depth.
func (s *searcher) boxAround(sample Sample, depth int) (box Box, ok bool) {
	box = make(Box, len(sample.Args))
	for k, arg := range sample.Args {
		if !arg.IsRegular() || !s.settings.Range.Holds(arg, s.blank.Prec) {
			return nil, false
		}
		a := s.axes[k]
		if box[k], ok = a.around(a.position(arg), arg.Signbit(), a.binade>>s.random.IntN(min(depth, bits.Len64(a.binade)))); !ok {
			return nil, false
		}
	}
	return box, ok
}

// climb moves each of the worst samples to a worse one in boxes of many sizes around it,
// and then drops the lesser half. Neighbours share their leading bits, and so a table's
// entry, a polynomial's error and some of their roundings.
func (s *searcher) climb(ctx context.Context, climbers []Sample, budget int) error {
	for step := range climbSteps {
		slices.SortStableFunc(climbers, worseFirst)
		climbers = slices.CompactFunc(climbers, func(a, b Sample) bool { return a.Ulps == b.Ulps })
		climbers = climbers[:min(len(climbers), max(mostClimbers>>(step/2), 2))]
		var boxes []Box
		var owners []int
		for i, climber := range climbers {
			for range climbBoxes {
				if box, ok := s.boxAround(climber, climbDepth); ok {
					boxes, owners = append(boxes, box), append(owners, i)
				}
			}
		}
		cells, err := s.sample(ctx, boxes, budget/climbSteps)
		if err != nil {
			return err
		}
		for j, c := range cells {
			if c.Ulps > climbers[owners[j]].Ulps {
				climbers[owners[j]] = c.Sample
			}
		}
	}
	return nil
}
