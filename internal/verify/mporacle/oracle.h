#include <stdint.h>

#include <gmp.h>
#include <mpfr.h>
#include <mpc.h>

// A number on its way between Go and MPFR. A regular one is ±limbs·2^exponent, with count limbs.
typedef struct {
	enum { ZERO, REGULAR, INFINITE, NOT_A_NUMBER } form;
	int negative, inexact;
	int64_t exponent, count;
} part;

// rnsbench_oracle_row returns the row of the named operation, or -1.
int rnsbench_oracle_row(const char *name);

// rnsbench_oracle computes a row's function of four operands and n, toward zero at width bits.
// The operands' limbs follow each other in limbs. So do those of the two results in out.
void rnsbench_oracle(int row, const part *operands, const mp_limb_t *limbs, long n, long width, part *results, mp_limb_t *out);
