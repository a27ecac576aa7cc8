package peer

import "slices"

// controls are the columns of benchmark rows in which rnsfp itself does other work, for comparison.
var controls = []string{RealControl, "general", "unconverted", "alpha-near-1", "eigensym", "one-thread"}

// IsControl reports whether a column of a benchmark row is rnsfp's own, and so no peer's.
func IsControl(column string) bool { return slices.Contains(controls, column) }
