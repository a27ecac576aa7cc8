// The sieve for one type; see estimate_type.h.
//
// It clears a result only if the harness would pass it, flags included, for every true
// result within the margin of the estimate. Where that leaves doubt, MPFR supplies a closer
// estimate with no margin. Whatever is not cleared is a suspect, which the oracle judges.

// An enclosure holds the true result within margin of value. With no margin, value is the
// result itself, or is rounded to odd nine bits or more past T's last, and so rounds as it does.
typedef struct {
	W value, margin;
	W scale; // the bound is in ulps of this, if the result is smaller
} OF(enclosure);

// unit returns the ulp in T of a positive W.
static inline W OF(unit)(W size) {
	size = size < LIMIT(MIN) ? LIMIT(MIN) : size > LIMIT(MAX) ? LIMIT(MAX) : size;
	uint64_t words[2] = {0};
	memcpy(words, &size, sizeof size);
	switch (WIDE_LIMIT(MANT_DIG)) { // clear the fraction
	case 53: words[0] &= UINT64_C(0x7ff) << 52; break;
	case 64: words[0] = UINT64_C(1) << 63; break;
	default: words[0] = 0, words[1] &= UINT64_C(0x7fff) << 48;
	}
	memcpy(&size, words, sizeof size);
	return size * LIMIT(EPSILON);
}

// enclose widens an estimate by its margin. The margin is NaN if the estimate says nothing.
static inline OF(enclosure) OF(enclose)(W value, int traits) {
	W size = F(fabs)(value);
	if (traits & EXACT || value != value) return (OF(enclosure)){value, 0};
	if (size >= WIDE_LIMIT(MIN) && size <= WIDE_LIMIT(MAX)) return (OF(enclosure)){value, size * MARGIN};
	if (!(traits & SATURATES) || size != 0 && size < 1 && CTYPE == TYPE_X87) return (OF(enclosure)){value, NAN};
	W end = size > 1 ? WIDE_LIMIT(MAX) : CTYPE == TYPE_X87 ? WIDE_LIMIT(TRUE_MIN) : WIDE_LIMIT(MIN);
	return (OF(enclosure)){signbit(value) ? -end : end, 0};
}

// estimate returns the enclosure that the wider type gives. Near a zero of a function that oscillates,
// its error is relative to the envelope.
static inline OF(enclosure) OF(estimate)(const sieve *s, int row, const W *x) {
	int traits = estimators[row].traits;
	OF(enclosure) e = OF(enclose)(OF(estimates)[row](x), traits);
	if (!(traits & (BESSEL | LOG_GAMMA))) return e;
	int top = F(ilogb)(x[0]);
	W envelope = traits & BESSEL ? (top >= -1 ? F(ldexp)(1, -1 - top / 2) : 0) : x[0] < 0 ? F(ldexp)(1, top) : 0;
	if (e.margin > 0 && e.margin < envelope * MARGIN) e.margin = envelope * MARGIN;
	e.scale = s->enveloped ? envelope : 0;
	return e;
}

// refine returns the enclosure that MPFR gives. It serves float and double.
static OF(enclosure) OF(refine)(int row, const function *f, const W *wide) {
	int operands = f->operands + (f->form == FORM_INTEGER);
	enum { BITS = CTYPE == TYPE_FLOAT ? 34 : 63 };
	mp_limb_t limbs[MAX_OPERANDS + 1];
	mpfr_t x[MAX_OPERANDS], z;
	for (int k = 0; k < operands; k++) {
		mpfr_custom_init_set(x[k], MPFR_NAN_KIND, 0, LIMIT(MANT_DIG), &limbs[k]);
		mpfr_set_d(x[k], wide[k], MPFR_RNDN);
	}
	mpfr_custom_init_set(z, MPFR_NAN_KIND, 0, BITS, &limbs[MAX_OPERANDS]);
	int inexact = refinements[row](z, x) != 0;
	if (!mpfr_regular_p(z)) // the sign of fma's zero depends on the mode
		return (OF(enclosure)){mpfr_get_d(z, MPFR_RNDN), inexact || operands == 3 ? NAN : 0};
	mpfr_exp_t exponent = mpfr_get_exp(z), reach = 2 * LIMIT(MAX_EXP); // all that lies beyond rounds alike
	exponent = exponent > reach ? reach : exponent < -reach ? -reach : exponent;
	W value = F(ldexp)(limbs[MAX_OPERANDS] >> (63 - BITS) | inexact, exponent - BITS - 1);
	return (OF(enclosure)){mpfr_signbit(z) ? -value : value, 0};
}

// passes reports whether a result and its flags pass for every true result in the enclosure,
// and estimates its error. It needs the rounding mode of the call.
static inline int OF(passes)(const sieve *s, int traits, T got, int flags, OF(enclosure) e, float *ulps) {
	W size = F(fabs)(e.value), least = size - e.margin, most = size + e.margin;
	int bounded = s->bound >= 0, open = s->ignored | (bounded ? RAISED_INEXACT : 0), due, near = 0;
	int rounded = got == (T)(e.value - e.margin) && got == (T)(e.value + e.margin) && !signbit(got) == !signbit(e.value);
	*ulps = 0;
	if (e.margin != e.margin) return 0;
	if (e.value != e.value || got != got) {
		rounded = got != got && e.value != e.value, due = RAISED_INVALID;
		*ulps = rounded ? 0 : INFINITY;
	} else if (size > WIDE_LIMIT(MAX)) {
		due = RAISED_DIVBYZERO;
		*ulps = rounded ? 0 : INFINITY;
	} else if (most > LIMIT(MAX)) {
		if (size < WIDE_LIMIT(MAX) && least / 2 < LIMIT(MAX)) return 0; // too near the edge of overflow
		due = RAISED_OVERFLOW | RAISED_INEXACT;
		*ulps = !rounded ? INFINITY : isinf(got) ? 0 : 1;
	} else {
		W miss = F(fabs)(got - e.value);
		int inexact = miss > e.margin || traits & IRRATIONAL, tiny = most < LIMIT(MIN) - LIMIT(TRUE_MIN);
		*ulps = miss / OF(unit)(size > e.scale ? size : e.scale);
		if (!tiny && least < LIMIT(MIN)) return 0; // too near the edge of underflow
		// A result within the margin may be exact or not, and so deserve the flags or not.
		int unsure = !inexact && e.margin != 0;
		due = inexact || unsure && bounded ? RAISED_INEXACT | (tiny ? RAISED_UNDERFLOW : 0) : 0;
		if (unsure && !bounded && (RAISED_INEXACT | (tiny ? RAISED_UNDERFLOW : 0)) & ~open) return 0;
		if (bounded && !(due & RAISED_UNDERFLOW)) open |= RAISED_UNDERFLOW;
		// The 1/256 covers the rounding of a refined estimate, and of this arithmetic.
		near = bounded && size != 0 && !signbit(got) == !signbit(e.value) &&
		       (miss + e.margin) / OF(unit)(least > e.scale ? least : e.scale) + 0x1p-8 <= s->bound;
	}
	return (rounded || near) && ((flags ^ due) & ~open) == 0;
}

// pair_passes is passes for two finite numbers under a bound. An estimate that has overflowed or
// underflowed stands for any number as far out, and what is past T's range counts as its largest number.
static int OF(pair_passes)(const sieve *s, const T *got, int flags, _Complex W estimate, float *ulps) {
	W want[2] = {__real__ estimate, __imag__ estimate}, miss[2], slack[2];
	int open = s->function.form == FORM_COMPLEX ? 0xff : s->ignored | RAISED_INEXACT | RAISED_UNDERFLOW, passes = !(flags & ~open);
	*ulps = INFINITY;
	for (int k = 0; k < 2; k++) {
		if (got[k] != got[k] || want[k] != want[k]) return 0;
		W bounded = OF(clamp)(want[k]);
		miss[k] = F(fabs)(OF(clamp)(got[k]) - bounded);
		slack[k] = F(fabs)(bounded) * MARGIN + (isinf(got[k]) || bounded != want[k] ? OF(unit)(LIMIT(MAX)) : 0);
		passes &= s->normwise || !signbit(got[k]) == !signbit(want[k]);
		want[k] = F(fabs)(bounded);
	}
	if (s->normwise) { // the modulus is at least the larger part
		W size = want[0] > want[1] ? want[0] : want[1], unit = OF(unit)(size * (1 - MARGIN));
		*ulps = hypot(miss[0] / unit, miss[1] / unit) * (unit / OF(unit)(F(hypot)(want[0], want[1])));
		return passes && hypot((miss[0] + slack[0]) / unit, (miss[1] + slack[1]) / unit) + 0x1p-8 <= s->bound;
	}
	*ulps = fmax(miss[0] / OF(unit)(want[0]), miss[1] / OF(unit)(want[1]));
	for (int k = 0; k < 2; k++) passes &= (miss[k] + slack[k]) / OF(unit)(want[k] * (1 - MARGIN)) + 0x1p-8 <= s->bound;
	return passes;
}

// call_each calls the library on the inputs from first up to end, and notes each call's flags.
static void OF(call_each)(volatile memory *m, sieve *s, uint32_t first, uint32_t end) {
	const function *f = &s->function;
	// Clearing a flag is slow, so one that no verdict reads stays raised.
	int unread = s->ignored | (s->bound >= 0 ? RAISED_INEXACT : 0), step = f->lanes ? f->lanes : 1;
	int kept = f->lanes ? FE_ALL_EXCEPT : (unread & RAISED_INEXACT ? FE_INEXACT : 0) | (unread & RAISED_UNDERFLOW ? FE_UNDERFLOW : 0);
	rnsbench_set_mode(f->mode);
	uint64_t before = controls();
	for (uint32_t i = first, next; i < end; i = next, m->progress++) {
		m->at = i, next = i + step < end ? i + step : end;
		rnsbench_apply(f, (columns *)&m->columns, i, next);
		int flags = effects(before, kept);
		if (flags & CHANGED) rnsbench_set_mode(f->mode);
		for (uint32_t j = i; j < next; j++) s->flags[j] = flags;
	}
}

// operands_of widens the operands of input i, and reports whether all are regular.
static inline int OF(operands_of)(const columns *c, const function *f, uint32_t i, W *x) {
	int regular = 1;
	for (int k = 0; k < f->operands; k++) {
		T operand = ((const T *)c->operands[k])[i];
		x[k] = operand, regular &= operand != 0 && isfinite(operand);
	}
	if (f->form == FORM_INTEGER) x[1] = ((const int64_t *)c->operands[1])[i];
	return regular;
}

// is_sound reports whether MPFR's result lies in the enclosure, as far as it can tell.
static int OF(is_sound)(const sieve *s, int row, const W *x, OF(enclosure) e) {
	W size = F(fabs)(e.value);
	if (CTYPE == TYPE_X87 || !(e.margin > 0 && size > LIMIT(MIN) && size < LIMIT(MAX))) return 1;
	OF(enclosure) close = OF(refine)(row, &s->function, x);
	return close.margin != 0 || F(fabs)(close.value - e.value) <= 2 * e.margin;
}

// sift_numbers gives a verdict on each of n inputs from first on. The first estimate of a block is set
// against MPFR. If it is past its margin, the system's libm is at fault, and the block trusts none.
static void OF(sift_numbers)(volatile memory *m, sieve *s, uint32_t first, uint32_t n, verdict *verdicts, float *ulps) {
	const columns *c = (columns *)&m->columns;
	const T *got = (const T *)c->results[0] + first;
	int row = m->estimator, traits = estimators[row].traits;
	OF(enclosure) enclosures[CHUNK];
	W x[MAX_OPERANDS];
	if (traits & MODAL) fesetround(fenv_modes[s->function.mode]);
	for (uint32_t i = 0; i < n; i++) {
		int regular = OF(operands_of)(c, &s->function, first + i, x) && !(traits & SHIFTED && x[0] == -1);
		verdicts[i] = regular ? DOUBTFUL : SUSPECT, ulps[i] = 0;
		if (!regular) continue;
		enclosures[i] = OF(estimate)(s, row, x);
		if (first + i == 0) s->distrusted = !OF(is_sound)(s, row, x, enclosures[i]);
		if (s->distrusted) enclosures[i].margin = NAN;
		if (traits & INTEGRAL && enclosures[i].value != x[0]) s->flags[first + i] &= ~RAISED_INEXACT;
	}
	for (int refined = 0;; refined = 1) {
		int doubts = 0;
		fesetround(fenv_modes[s->function.mode]);
		for (uint32_t i = 0; i < n; i++) {
			if (verdicts[i] != DOUBTFUL) continue;
			if (OF(passes)(s, traits, got[i], s->flags[first + i], enclosures[i], &ulps[i])) verdicts[i] = CLEARED;
			else if (refined || traits & EXACT || CTYPE == TYPE_X87 || ulps[i] > s->bound + 3) verdicts[i] = SUSPECT;
			else doubts++;
		}
		fesetround(FE_TONEAREST);
		if (doubts == 0) return;
		for (uint32_t i = 0; i < n; i++, m->progress++) {
			if (verdicts[i] != DOUBTFUL) continue;
			OF(operands_of)(c, &s->function, first + i, x);
			W scale = enclosures[i].scale;
			enclosures[i] = OF(refine)(row, &s->function, x), enclosures[i].scale = scale;
		}
	}
}

static void OF(sift_pairs)(volatile memory *m, sieve *s, uint32_t first, uint32_t n, verdict *verdicts, float *ulps) {
	const columns *c = (columns *)&m->columns;
	for (uint32_t i = 0, at = first; i < n; i++, at++, m->progress++) {
		W x[MAX_OPERANDS] = {0};
		T got[2] = {((const T *)c->results[0])[at], ((const T *)c->results[1])[at]};
		ulps[i] = 0;
		int passes = OF(operands_of)(c, &s->function, at, x) &&
		             OF(pair_passes)(s, got, s->flags[at], OF(pair_estimates)[m->estimator - FIRST_PAIR](__builtin_complex(x[0], x[1])), &ulps[i]);
		verdicts[i] = passes ? CLEARED : SUSPECT;
	}
}

// sift_chunk sorts n inputs from first on, and keeps the cleared one with the largest error in worst.
static void OF(sift_chunk)(volatile memory *m, sieve *s, uint32_t first, uint32_t n, struct suspect *worst) {
	verdict verdicts[CHUNK];
	float ulps[CHUNK];
	OF(call_each)(m, s, first, first + n);
	rnsbench_set_mode(MODE_NEAREST);
	(estimators[m->estimator].traits & PAIR ? OF(sift_pairs) : OF(sift_numbers))(m, s, first, n, verdicts, ulps);
	for (uint32_t i = 0; i < n; i++) {
		struct suspect this = {first + i, ulps[i]};
		if (verdicts[i] == SUSPECT) s->suspect[s->suspects++] = this;
		else if (s->cleared[bin_of(s, this.ulps)]++, this.ulps > worst->ulps) *worst = this;
	}
}
