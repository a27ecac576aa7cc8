//go:build cgo

#include <string.h>

#include "oracle.h"

#define RND MPFR_RNDZ

static int log_gamma(mpfr_ptr z, mpfr_srcptr x, mpfr_rnd_t mode) {
	int sign;
	return mpfr_lgamma(z, &sign, x, mode);
}

// C23 gives -0 the result -∞, and MPFR +∞.
static int reciprocal_root(mpfr_ptr z, mpfr_srcptr x, mpfr_rnd_t mode) {
	return mpfr_zero_p(x) ? mpfr_ui_div(z, 1, x, mode) : mpfr_rec_sqrt(z, x, mode);
}

// compound raises the exact 1 + x, since mpfr_compound_si misrounds before MPFR 4.2.1.
static int compound(mpfr_ptr z, mpfr_srcptr x, long n, mpfr_rnd_t mode) {
	if (!mpfr_nan_p(x) && mpfr_cmp_si(x, -1) < 0) return mpfr_set_nan(z), 0;
	mpfr_exp_t exponent = mpfr_regular_p(x) ? mpfr_get_exp(x) : 0;
	mpfr_t base;
	mpfr_init2(base, mpfr_get_prec(x) + (exponent < 0 ? -exponent : exponent) + 2);
	mpfr_add_ui(base, x, 1, MPFR_RNDN);
	int ternary = mpfr_pow_si(z, base, n, mode);
	mpfr_clear(base);
	return ternary;
}

// far_tangent sets re + i·im to tan(x + iy) for regular parts with |y| past the precision. There MPC
// would work at |y| bits, to see on which side of ±1 the imaginary part lies. With s = cos 2x + cosh 2y,
// the real part is sin(2x)/s, and the size of the other is 1 - (cos 2x + e^(-2|y|))/s.
static void far_tangent(mpfr_ptr re, mpfr_ptr im, mpfr_srcptr x, mpfr_srcptr y) {
	mpfr_t angle, height, sine, cosine, s;
	mpfr_init2(angle, mpfr_get_prec(x)), mpfr_mul_2ui(angle, x, 1, RND);
	mpfr_init2(height, mpfr_get_prec(y)), mpfr_mul_si(height, y, mpfr_signbit(y) ? 2 : -2, RND);
	mpfr_inits2(MPFR_PREC_MIN, sine, cosine, s, (mpfr_ptr)0);
	for (mpfr_prec_t w = mpfr_get_prec(re) + 32, done = 0; !done; w *= 2) {
		mpfr_set_prec(sine, w), mpfr_set_prec(cosine, w), mpfr_set_prec(s, w);
		mpfr_sin_cos(sine, cosine, angle, MPFR_RNDN);
		mpfr_cosh(s, height, MPFR_RNDN);
		mpfr_add(s, s, cosine, MPFR_RNDN);
		mpfr_div(sine, sine, s, MPFR_RNDN); // four roundings and no cancellation, so within 8 ulps
		mpfr_exp(s, height, MPFR_RNDN);
		mpfr_add(s, s, cosine, MPFR_RNDN);
		done = mpfr_can_round(sine, w - 3, MPFR_RNDN, MPFR_RNDZ, mpfr_get_prec(re)) &&
		       mpfr_regular_p(s) && mpfr_get_exp(s) > mpfr_get_exp(cosine) - w + 4;
	}
	mpfr_set(re, sine, RND);
	mpfr_set_ui(im, 1, RND);
	if (mpfr_sgn(s) > 0) mpfr_nextbelow(im);
	mpfr_copysign(im, im, y, RND);
	mpfr_clears(angle, height, sine, cosine, s, (mpfr_ptr)0);
}

static int is_far(mpfr_srcptr x, mpfr_srcptr y, mpc_srcptr z) {
	mpfr_prec_t width = mpc_get_prec(z);
	return mpfr_regular_p(x) && mpfr_regular_p(y) && (mpfr_cmp_si(y, width) > 0 || mpfr_cmp_si(y, -width) < 0);
}

static int tangent(mpc_ptr z, mpc_srcptr x, mpc_rnd_t mode) {
	if (!is_far(x->re, x->im, z)) return mpc_tan(z, x, mode);
	return far_tangent(z->re, z->im, x->re, x->im), MPC_INEX(1, 1);
}

// tanh(x + iy) is tan(y + ix) with its parts exchanged.
static int hyperbolic_tangent(mpc_ptr z, mpc_srcptr x, mpc_rnd_t mode) {
	if (!is_far(x->im, x->re, z)) return mpc_tanh(z, x, mode);
	return far_tangent(z->im, z->re, x->im, x->re), MPC_INEX(1, 1);
}

// power takes a base on the real axis with the imaginary part -0 from its mirror image. Where the
// power is exact, mpc_pow overlooks that sign, and gives (-1 - 0i)^(1/2) as +i.
static int power(mpc_ptr z, mpc_srcptr x, mpc_srcptr y, mpc_rnd_t mode) {
	if (!mpfr_zero_p(x->im) || !mpfr_signbit(x->im)) return mpc_pow(z, x, y, mode);
	mpc_t base, exponent;
	mpc_init3(base, mpfr_get_prec(x->re), mpfr_get_prec(x->im)), mpc_conj(base, x, mode);
	mpc_init3(exponent, mpfr_get_prec(y->re), mpfr_get_prec(y->im)), mpc_conj(exponent, y, mode);
	int inexact = mpc_pow(z, base, exponent, mode);
	mpc_conj(z, z, mode);
	mpc_clear(base), mpc_clear(exponent);
	return inexact;
}

// The functions, by their names in the protocol. A row has one of them.
static const struct {
	const char *name;
	int (*real)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
	int (*two_reals)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
	int (*with_integer)(mpfr_ptr, mpfr_srcptr, long, mpfr_rnd_t);
	int (*one_complex)(mpc_ptr, mpc_srcptr, mpc_rnd_t);
	int (*two_complex)(mpc_ptr, mpc_srcptr, mpc_srcptr, mpc_rnd_t);
} rows[] = {
	{"erf", mpfr_erf},
	{"erfc", mpfr_erfc},
	{"tgamma", mpfr_gamma},
	{"lgamma", log_gamma},
	{"j0", mpfr_j0},
	{"j1", mpfr_j1},
	{"y0", mpfr_y0},
	{"y1", mpfr_y1},
	{"exp10", mpfr_exp10},
	{"rsqrt", reciprocal_root},
	{"pown", .with_integer = mpfr_pow_si},
	{"compoundn", .with_integer = compound},
#if MPFR_VERSION >= MPFR_VERSION_NUM(4, 2, 0)
	{"exp2m1", mpfr_exp2m1},
	{"exp10m1", mpfr_exp10m1},
	{"log2p1", mpfr_log2p1},
	{"log10p1", mpfr_log10p1},
	{"sinpi", mpfr_sinpi},
	{"cospi", mpfr_cospi},
	{"tanpi", mpfr_tanpi},
	{"asinpi", mpfr_asinpi},
	{"acospi", mpfr_acospi},
	{"atanpi", mpfr_atanpi},
	{"atan2pi", .two_reals = mpfr_atan2pi},
	{"powr", .two_reals = mpfr_powr},
	{"rootn", .with_integer = mpfr_rootn_si},
#endif
	{"csqrt", .one_complex = mpc_sqrt},
	{"cexp", .one_complex = mpc_exp},
	{"clog", .one_complex = mpc_log},
	{"cpow", .two_complex = power},
	{"csin", .one_complex = mpc_sin},
	{"ccos", .one_complex = mpc_cos},
	{"ctan", .one_complex = tangent},
	{"casin", .one_complex = mpc_asin},
	{"cacos", .one_complex = mpc_acos},
	{"catan", .one_complex = mpc_atan},
	{"csinh", .one_complex = mpc_sinh},
	{"ccosh", .one_complex = mpc_cosh},
	{"ctanh", .one_complex = hyperbolic_tangent},
	{"casinh", .one_complex = mpc_asinh},
	{"cacosh", .one_complex = mpc_acosh},
	{"catanh", .one_complex = mpc_atanh},
};

int rnsbench_oracle_row(const char *name) {
	for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
		if (strcmp(rows[i].name, name) == 0) return i;
	return -1;
}

// load sets x exactly, and returns the limbs of the next operand.
static const mp_limb_t *load(mpfr_ptr x, const part *p, const mp_limb_t *limbs) {
	mpz_t m;
	switch (p->form) {
	case ZERO: mpfr_set_zero(x, 1); break;
	case INFINITE: mpfr_set_inf(x, 1); break;
	case NOT_A_NUMBER: mpfr_set_nan(x); break;
	case REGULAR:
		mpfr_set_prec(x, p->count * GMP_NUMB_BITS);
		mpfr_set_z_2exp(x, mpz_roinit_n(m, limbs, p->count), p->exponent, RND);
	}
	mpfr_setsign(x, x, p->negative, RND);
	return limbs + p->count;
}

// store returns the place for the limbs of the next result.
static mp_limb_t *store(part *p, mpfr_srcptr x, int ternary, mp_limb_t *out) {
	p->form = mpfr_nan_p(x) ? NOT_A_NUMBER : mpfr_inf_p(x) ? INFINITE : mpfr_zero_p(x) ? ZERO : REGULAR;
	p->negative = mpfr_signbit(x) != 0, p->inexact = ternary != 0;
	p->count = mpfr_custom_get_size(mpfr_get_prec(x)) / sizeof *out;
	if (p->form == REGULAR) {
		p->exponent = (int64_t)mpfr_get_exp(x) - p->count * GMP_NUMB_BITS;
		memcpy(out, mpfr_custom_get_significand(x), p->count * sizeof *out);
	}
	return out + p->count;
}

// The exponent range belongs to the thread, which the next call need not have.
void rnsbench_oracle(int row, const part *operands, const mp_limb_t *limbs, long n, long width, part *results, mp_limb_t *out) {
	mpfr_exp_t emin = mpfr_get_emin(), emax = mpfr_get_emax();
	mpfr_set_emin(mpfr_get_emin_min()), mpfr_set_emax(mpfr_get_emax_max());
	mpc_t x, y, z;
	mpc_init2(x, GMP_NUMB_BITS), mpc_init2(y, GMP_NUMB_BITS), mpc_init2(z, width);
	mpfr_ptr parts[] = {x->re, x->im, y->re, y->im};
	for (int k = 0; k < 4; k++) limbs = load(parts[k], &operands[k], limbs);
	int re = 0, im = 0; // whether each part is inexact
	if (rows[row].real) re = rows[row].real(z->re, x->re, RND);
	else if (rows[row].two_reals) re = rows[row].two_reals(z->re, x->re, x->im, RND);
	else if (rows[row].with_integer) re = rows[row].with_integer(z->re, x->re, n, RND);
	else {
		int both = rows[row].one_complex ? rows[row].one_complex(z, x, MPC_RNDZZ) : rows[row].two_complex(z, x, y, MPC_RNDZZ);
		re = MPC_INEX_RE(both), im = MPC_INEX_IM(both);
	}
	store(&results[1], z->im, im, store(&results[0], z->re, re, out));
	mpc_clear(x), mpc_clear(y), mpc_clear(z);
	mpfr_set_emin(emin), mpfr_set_emax(emax);
}
