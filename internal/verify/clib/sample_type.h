// The sampling of one box for its largest error, in one type; see estimate_type.h.

static inline T OF(operand)(const number *args, int k) {
	T x;
	memcpy(&x, &args[k], sizeof x);
	return x;
}

// call_all calls the library on n inputs. The call is left with the operands of one that never returns.
static inline void OF(call_all)(volatile memory *m, call *c, uint64_t n, number (*args)[2]) {
	columns *packed = (columns *)&m->columns;
	uint64_t step = c->function.lanes ? c->function.lanes : 1;
	for (uint64_t i = 0; i < n; i++)
		for (int k = 0; k < 2; k++) ((T *)packed->operands[k])[i] = OF(operand)(args[i], k);
	for (uint64_t i = 0; i < n; i += step, m->progress++) {
		memcpy(c->args, args[i], sizeof args[i]);
		rnsbench_apply(&c->function, packed, i, i + step < n ? i + step : n);
	}
}

static inline W OF(call_wider)(int row, const number *args) {
	return OF(estimates)[row]((W[]){OF(operand)(args, 0), OF(operand)(args, 1)});
}

static inline W OF(clamp)(W x) { return x > LIMIT(MAX) ? LIMIT(MAX) : x < -LIMIT(MAX) ? -LIMIT(MAX) : x; }

// error returns the error in ulps, or 0 if it is plainly no more than worst.
static inline double OF(error)(T got, W want, double worst) {
	if (got != got || want != want) return got != got && want != want ? 0 : INFINITY;
	W bounded = OF(clamp)(want), size = bounded < 0 ? -bounded : bounded;
	if (size < LIMIT(MIN)) size = LIMIT(MIN);
	double most = fabs((double)((OF(clamp)(got) - bounded) / size)) * (2 / LIMIT(EPSILON));
	int exponent;
	return most > worst ? most * frexpl(size, &exponent) : 0;
}

// fit returns the line through the ends of a run. Its margin is twice the miss in the
// middle, and a little for the wider type's own error. It is NaN if an end is not finite.
static line OF(fit)(int row, uint64_t length, number (*args)[2]) {
	uint64_t half = length / 2;
	W start = OF(call_wider)(row, args[0]), end = OF(call_wider)(row, args[length - 1]);
	W slope = (end - start) / (length - 1);
	long double from = start, to = end, miss = OF(call_wider)(row, args[half]) - start - half * slope;
	line l = {.base = from, .slope = slope};
	int exponent;
	frexpl(fmaxl((from < 0) != (to < 0) ? 0 : fminl(fabsl(from), fabsl(to)), LIMIT(MIN)), &exponent);
	l.offset = start - l.base, l.unit = ldexpl(LIMIT(EPSILON) / 2, exponent);
	l.margin = 2 * fabsl(miss) + l.unit / 512 + (l.unit < LDBL_MIN ? length * LDBL_TRUE_MIN : 0);
	return l;
}

// judge_run raises the box's error to the largest in a run, and notes those operands in worst.
static inline void OF(judge_run)(box *b, int row, uint64_t length, number (*args)[2], const T *got, number *worst) {
	line l = length > 1 ? OF(fit)(row, length, args) : (line){0};
	long double rise = l.offset, limit = b->ulps * l.unit - l.margin;
	for (uint64_t i = 0; i < length; i++, rise += l.slope) {
		if (length > 1 && fabsl(got[i] - l.base - rise) <= limit) continue;
		// Where the result stands still, its error is largest at an end.
		if (0 < i && i + 1 < length && got[i - 1] == got[i] && got[i] == got[i + 1]) continue;
		double ulps = OF(error)(got[i], OF(call_wider)(row, args[i]), b->ulps);
		if (ulps <= b->ulps) continue;
		b->ulps = ulps, limit = ulps * l.unit - l.margin;
		memcpy(worst, args[i], sizeof args[i]);
	}
}

static void OF(sample)(volatile memory *m, call *c, box *b, uint64_t *state) {
	int last = c->function.operands == 2;
	uint64_t length = run_length(CTYPE, m->repeats, b->high[last] - b->low[last]);
	number args[CHUNK + LONGEST_RUN][2], worst[2] = {0};
	const T *got = (const T *)m->columns.results[0];
	b->ulps = -1;
	for (uint64_t done = 0, n; done < m->repeats; done += n) {
		for (n = 0; n < CHUNK && done + n < m->repeats; n += length) draw_run(CTYPE, b, last, length, args + n, state);
		rnsbench_set_mode(c->function.mode);
		OF(call_all)(m, c, n, args);
		rnsbench_set_mode(MODE_NEAREST);
		for (uint64_t i = 0; i < n; i += length) OF(judge_run)(b, m->estimator, length, args + i, got + i, worst);
	}
	memcpy(c->args, worst, sizeof worst);
}
