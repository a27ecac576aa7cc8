// Operations on integers in residue form, by way of binary.
#include <stddef.h>
#include <stdint.h>

enum crt_op {
	CRT_CMP, CRT_SCALE, CRT_SHIFT, CRT_DIV, CRT_SIGN, CRT_ADD_OVERFLOW, CRT_MUL_OVERFLOW, CRT_EXTEND, CRT_TO_BINARY, CRT_FROM_BINARY,
	CRT_EXTEND_CENTRED, CRT_DROP_DOWN, CRT_DROP_NEAREST, CRT_ROUND
};

struct crt_request {
	int op;
	int order;  // the answer to a comparison or a question
	uint64_t k; // the divisor, the shift, the moduli to drop, or the modulus to round to
	// Where its other words lie, and how many there are. To extend, they are the
	// further moduli, and as many results follow them. To convert, they are the
	// whole number's limbs. To round, there is one, for the result.
	size_t first, count;
};

// crt_new precomputes the constants for n pairwise coprime moduli.
struct crt *crt_new(const uint64_t *moduli, size_t n);
void crt_free(struct crt *);

// crt_run performs count requests, repeats times over. Request i has n
// residues at offset i*n of each of x, y and the results z.
void crt_run(struct crt *, struct crt_request *requests, size_t count,
	const uint64_t *x, const uint64_t *y, uint64_t *z, uint64_t *others, long repeats);
