// Sampling for the largest error: what all types share. The estimates only choose
// inputs, and the oracle measures what is reported.

// The wider function costs ten times the one under test. So samples come in runs, whose
// last operand rises in even steps, and it is interpolated along each. It is called only
// where that leaves room for a record.
enum { SHORTEST_RUN = 16, LONGEST_RUN = 256 };

// next_random is SplitMix64 (Steele, Lea and Flood, 2014).
static uint64_t next_random(uint64_t *state) {
	uint64_t x = *state += 0x9e3779b97f4a7c15;
	x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
	x = (x ^ x >> 27) * 0x94d049bb133111eb;
	return x ^ x >> 31;
}

static uint64_t random_below(uint64_t n, uint64_t *state) { return (unsigned __int128)next_random(state) * n >> 64; }

// encode returns the number at a position. The bits that a position lacks come from filler.
static inline number encode(int ctype, uint64_t position, uint64_t sign, uint64_t filler) {
	uint64_t words[2] = {position | sign << (ctype == TYPE_FLOAT ? 31 : 63), 0};
	if (ctype == TYPE_X87) {
		uint64_t exponent = position >> 48;
		words[0] = (uint64_t)(exponent != 0) << 63 | position << 16 >> 1 | (filler & 0x7fff);
		words[1] = sign << 15 | exponent;
	}
	number x;
	memcpy(&x, words, sizeof x);
	return x;
}

// run_length returns the length of the runs among n samples of a span. It leaves enough
// runs to cover the span. A float's wider function is cheap, and needs none.
static uint64_t run_length(int ctype, uint64_t n, uint64_t span) {
	uint64_t length = 2 * sqrt(n < span / 16 ? n : span / 16);
	return ctype == TYPE_FLOAT || length < SHORTEST_RUN ? 1 : length < LONGEST_RUN ? length : LONGEST_RUN;
}

// draw_run fills in the operands of a run from the box. Its step is short enough that most
// functions are straight to a small part of an ulp, and varies for those that are not.
static inline void draw_run(int ctype, const box *b, int last, uint64_t length, number (*args)[2], uint64_t *state) {
	uint64_t span = b->high[last] - b->low[last], step = 0;
	if (length > 1) {
		step = 1 + random_below(1 << random_below(ctype == TYPE_X87 ? 5 : 12, state), state);
		if (step > span / length) step = 1;
	}
	uint64_t position = b->low[last] + random_below(span - step * (length - 1) + 1, state), filler = next_random(state);
	number first = last ? encode(ctype, b->low[0] + random_below(b->high[0] - b->low[0] + 1, state), b->negative[0], filler >> 32) : (number){0};
	for (uint64_t i = 0; i < length; i++, position += step) {
		args[i][0] = args[i][1] = first;
		args[i][last] = encode(ctype, position, b->negative[last], filler);
	}
}

// A line stands for the wider function along a run: at sample i, that is within
// margin of base + offset + i·slope, and its ulp is at least unit.
typedef struct {
	long double base, offset, slope, margin, unit;
} line;
