//go:build !purego

package kernel

// This file chooses the kernels of words_amd64.s, which take whole packets. Assembly cannot be
// preempted, so these functions are not inlined: a call lets the goroutine yield.

//go:noescape
func mulWordsAVX2(w *WordModulus, z, x, y *uint64, count int, a *WordFactor)

//go:noescape
func mulWordsAVX512(w *WordModulus, z, x, y *uint64, count int, a *WordFactor)

//go:noinline
func mulWords(w *WordModulus, z, x, y []uint64, a *WordFactor) {
	switch w.level {
	case AVX512:
		mulWordsAVX512(w, &z[0], &x[0], &y[0], len(z), a)
	case AVX2:
		mulWordsAVX2(w, &z[0], &x[0], &y[0], len(z), a)
	default:
		mulWordsGeneric(w, z, x, y, a)
	}
}

//go:noescape
func sumWordsAVX2(w *WordModulus, z, rows *uint64, count, stride int, factors []WordFactor)

//go:noescape
func sumWordsAVX512(w *WordModulus, z, rows *uint64, count, stride int, factors []WordFactor)

//go:noinline
func sumWords(w *WordModulus, z, rows []uint64, stride int, factors []WordFactor) {
	switch w.level {
	case AVX512:
		sumWordsAVX512(w, &z[0], &rows[0], len(z), stride, factors)
	case AVX2:
		sumWordsAVX2(w, &z[0], &rows[0], len(z), stride, factors)
	default:
		sumWordsGeneric(w, z, rows, stride, factors)
	}
}
