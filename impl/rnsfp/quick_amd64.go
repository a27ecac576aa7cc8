//go:build !purego

package rnsfp

// Only assembly calls these.
var _ = [...]func(z, x, y *Float){mulGeneric, addGeneric, subGeneric}

//go:noescape
func mulQuickly(z, x, y *Float)

//go:noescape
func addQuickly(z, x, y *Float)

//go:noescape
func subQuickly(z, x, y *Float)
