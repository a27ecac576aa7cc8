package spectrum

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// guardBits is how far below its last bit a value is proved. So a value that p bits hold comes out exactly.
const guardBits = 16

// unbounded is the bound that says nothing.
const unbounded = -dyadic.ZeroExponent

// A value is a proved eigenvalue or root. A real problem lists only one of each conjugate pair.
type value struct {
	point
	infinite bool
	count    int           // how often it occurs
	members  []int         // the approximations that it stands for
	vectors  *block.Matrix // one in each of count rows, or nil
}

// A disc of radius 2^radius holds as many values as it has members.
type disc struct {
	centre  point
	radius  int64
	members []int
}

// meet reports whether two discs with centres so far apart may have a point in common.
func meet(distance rough, r, s int64) bool { return distance.bottom() <= max(r, s) }

// components returns the connected components of a graph on n vertices.
func components(n int, linked func(i, j int) bool) (groups [][]int) {
	placed := make([]bool, n)
	for first := range n {
		if placed[first] {
			continue
		}
		group := []int{first}
		for k := 0; k < len(group); k++ {
			for j := first + 1; j < n; j++ {
				if !placed[j] && linked(group[k], j) {
					group, placed[j] = append(group, j), true
				}
			}
		}
		slices.Sort(group)
		groups = append(groups, group)
	}
	return groups
}

// enclose returns a disc around each connected union of the given ones. See Lemma 3.
func enclose(centres []point, radii []int64, poll func()) (discs []disc) {
	for _, members := range components(len(centres), func(i, j int) bool {
		poll()
		return meet(centres[i].minus(centres[j]), radii[i], radii[j])
	}) {
		d := disc{centres[members[0]], radii[members[0]], members}
		for _, j := range members[1:] {
			d.radius = max(d.radius, max(centres[j].minus(d.centre).top(), radii[j])+1)
		}
		discs = append(discs, d)
	}
	return discs
}

// holdsZero reports whether 0 may lie in the disc.
func (d disc) holdsZero() bool { return d.centre.near.bottom() <= d.radius }

// shortfall returns how many bits the radius must lose for a relative error of 2^-prec. Dropping
// the parts that cannot be told from zero makes the error up to three radii.
func (d disc) shortfall(prec int64) int64 { return d.radius + 2 + prec - d.centre.near.bottom() }

// separation returns how many bits two different values must share before they may be given as one.
func separation(prec int64) int64 { return 2*prec + 1024 }

// A demand is what a set of discs must show.
type demand struct {
	prec int64 // the relative accuracy of each value
	real bool  // the values are symmetric about the real axis
	// counts returns how many values are exactly zero, and how many are distinct. It is called
	// only if the discs leave that open.
	counts func() (zeros, distinct int)
}

// values returns the values in the discs, or nil unless those meet the demand.
func (m demand) values(discs []disc, poll func()) (values []value) {
	if !m.accurate(discs) {
		return nil
	}
	for k, d := range discs {
		poll()
		z, mirror := d.centre.without(d.radius), -1
		if m.real {
			if mirror = mirrorOf(discs, k); mirror < 0 {
				return nil
			}
		}
		switch {
		case d.holdsZero():
			z = origin
		case mirror == k:
			z = newPoint(z.re, dyadic.Number{})
		case m.real && z.im.Sign() < 0:
			continue
		}
		values = append(values, value{point: z, count: len(d.members), members: d.members})
	}
	return values
}

// accurate reports whether each disc holds only exact zeros, or is small enough beside its centre.
func (m demand) accurate(discs []disc) bool {
	aroundZero := 0
	for _, d := range discs {
		if d.holdsZero() {
			aroundZero += len(d.members)
		} else if d.shortfall(m.prec) > 0 {
			return false
		}
	}
	joined := slices.ContainsFunc(discs, func(d disc) bool {
		return len(d.members) > 1 && !d.holdsZero() && d.shortfall(separation(m.prec)) > 0
	})
	if aroundZero == 0 && !joined {
		return true
	}
	// Every exact zero is in a disc around zero. So if the counts agree, those hold nothing else.
	zeros, distinct := m.counts()
	return aroundZero == zeros && (!joined || len(discs) == distinct)
}

// mirrorOf returns the one disc that meets the mirror image of disc k, or −1 if several do. See Lemma 4.
func mirrorOf(discs []disc, k int) (mirror int) {
	image, found := discs[k].centre.conj(), 0
	for l, d := range discs {
		if meet(image.minus(d.centre), discs[k].radius, d.radius) {
			mirror, found = l, found+1
		}
	}
	if found != 1 {
		return -1
	}
	return mirror
}

// without returns z with 0 for each part that is below 2^exp.
func (z point) without(exp int64) point {
	part := func(x dyadic.Number) dyadic.Number {
		if x.Form == dyadic.Zero || x.Top() <= exp {
			return dyadic.Number{}
		}
		return x
	}
	return newPoint(part(z.re), part(z.im))
}
