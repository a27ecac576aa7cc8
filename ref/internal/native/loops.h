// The timed loops, written once and compiled into each library's package, so
// that every library runs the same algorithm through direct calls.
//
// The including file first defines the type number, and with
// typedef const struct job *J:
//
//	begin(J), end(J)            make and free job->context; begin returns an outcome,
//	                            and may ask for more scratch by setting its length
//	enter(J)                    set per-thread state, before every call from Go
//	new_array(J, n), free_array(J, a, n), at(J, a, i)
//	from_mpfr, to_mpfr, from_double, to_double, copy, swap_values, set_zero
//	op_add, op_sub, op_mul, op_quo, op_sqrt, op_cmp, op_cmp_abs, op_is_zero
//	op_unary, op_binary         to call a function, if it has a column of functions.h
//	own_routine(J)              the library's own code for the job, or NOT_HANDLED
//	complex_routine(J)          the same for complex numbers, if it defines HAS_COMPLEX
//
// It gets LOOPS, an initialiser for struct library.

#define ELEMENT(name, i) at(j, (number *)j->array[ARRAY_##name], i)
#define EACH(i, n) for (size_t i = 0, end_ = (n); i < end_; i++)

// The scratch array starts with three temporaries. Solve keeps its augmented
// matrix after them.
enum { TEMPORARIES = 3 };
#define AUGMENTED(i, k) ELEMENT(SCRATCH, TEMPORARIES + (i) * width + (k))

static void accumulate_products(const struct job *j) {
	number *z = ELEMENT(Z, 0), *t = ELEMENT(SCRATCH, 0);
	set_zero(j, z);
	EACH(i, j->length[ARRAY_X]) {
		op_mul(j, t, ELEMENT(X, i), ELEMENT(Y, i));
		op_add(j, z, z, t);
	}
}

// mat_mul sets Z to X·Y. It walks Y and Z along their rows, the order kindest to the cache.
static void mat_mul(const struct job *j) {
	number *t = ELEMENT(SCRATCH, 0);
	EACH(i, j->length[ARRAY_Z]) set_zero(j, ELEMENT(Z, i));
	EACH(i, j->rows) EACH(k, j->inner) {
		number *a = ELEMENT(X, i * j->inner + k);
		EACH(c, j->cols) {
			number *z = ELEMENT(Z, i * j->cols + c);
			op_mul(j, t, a, ELEMENT(Y, k * j->cols + c));
			op_add(j, z, z, t);
		}
	}
}

static inline void sub_product(const struct job *j, number *z, number *x, number *y) {
	number *t = ELEMENT(SCRATCH, 0);
	op_mul(j, t, x, y);
	op_sub(j, z, z, t);
}

// eliminate makes a square system upper triangular, with partial pivoting.
static int eliminate(const struct job *j, size_t width) {
	number *factor = ELEMENT(SCRATCH, 1);
	EACH(k, j->inner) {
		size_t pivot = k;
		for (size_t i = k + 1; i < j->rows; i++)
			if (op_cmp_abs(j, AUGMENTED(i, k), AUGMENTED(pivot, k)) > 0) pivot = i;
		if (op_is_zero(j, AUGMENTED(pivot, k))) return SINGULAR;
		if (pivot != k)
			for (size_t c = k; c < width; c++) swap_values(j, AUGMENTED(k, c), AUGMENTED(pivot, c));
		for (size_t i = k + 1; i < j->rows; i++) {
			op_quo(j, factor, AUGMENTED(i, k), AUGMENTED(k, k));
			for (size_t c = k + 1; c < width; c++) sub_product(j, AUGMENTED(i, c), factor, AUGMENTED(k, c));
		}
	}
	return DONE;
}

// orthogonalise reduces a tall system to a triangular one by modified
// Gram-Schmidt without square roots. Row k of the triangle goes to row
// rows+k of the augmented matrix.
static int orthogonalise(const struct job *j, size_t width) {
	number *t = ELEMENT(SCRATCH, 0), *factor = ELEMENT(SCRATCH, 1);
	EACH(k, j->inner) {
		number *norm = AUGMENTED(j->rows + k, k);
		for (size_t c = k; c < width; c++) {
			number *r = AUGMENTED(j->rows + k, c);
			set_zero(j, r);
			EACH(i, j->rows) {
				op_mul(j, t, AUGMENTED(i, k), AUGMENTED(i, c));
				op_add(j, r, r, t);
			}
			if (op_is_zero(j, norm)) return SINGULAR;
			if (c == k) continue;
			op_quo(j, factor, r, norm);
			EACH(i, j->rows) sub_product(j, AUGMENTED(i, c), factor, AUGMENTED(i, k));
		}
	}
	return DONE;
}

static int solve(const struct job *j) {
	size_t n = j->inner, width = n + j->cols, top = j->rows > n ? j->rows : 0;
	EACH(i, j->rows) {
		EACH(k, n) copy(j, AUGMENTED(i, k), ELEMENT(X, i * n + k));
		EACH(c, j->cols) copy(j, AUGMENTED(i, n + c), ELEMENT(Y, i * j->cols + c));
	}
	int outcome = top ? orthogonalise(j, width) : eliminate(j, width);
	if (outcome != DONE) return outcome;
	for (size_t i = n; i-- > 0;) EACH(c, j->cols) {
		number *rest = AUGMENTED(top + i, n + c);
		for (size_t k = i + 1; k < n; k++) sub_product(j, rest, AUGMENTED(top + i, k), ELEMENT(Z, k * j->cols + c));
		op_quo(j, ELEMENT(Z, i * j->cols + c), rest, AUGMENTED(top + i, i));
	}
	return DONE;
}

// heat takes the steps of the explicit scheme. Two nodes share their difference,
// so that a node costs one multiplication and three additions.
static void heat(const struct job *j) {
	size_t n = j->length[ARRAY_X];
	number *rho = ELEMENT(Y, 0), *t = ELEMENT(SCRATCH, 0);
	number *left = ELEMENT(SCRATCH, 1), *right = ELEMENT(SCRATCH, 2);
	EACH(i, n) copy(j, ELEMENT(Z, i), ELEMENT(X, i));
	EACH(step, j->steps) {
		op_sub(j, left, ELEMENT(Z, 1), ELEMENT(Z, 0));
		for (size_t i = 1; i + 1 < n; i++) {
			number *u = ELEMENT(Z, i), *spare = left;
			op_sub(j, right, ELEMENT(Z, i + 1), u);
			op_sub(j, t, right, left);
			op_mul(j, left, t, rho);
			op_add(j, u, u, left);
			left = right;
			right = spare;
		}
	}
}

// function applies the job's elementary function to each element.
static int function(const struct job *j) {
#ifdef COLUMN
	unary_function unary = functions[j->function].unary;
	binary_function binary = functions[j->function].binary;
	size_t n = j->length[ARRAY_X];
	if (unary) EACH(i, n) op_unary(j, unary, ELEMENT(Z, i), ELEMENT(X, i));
	if (binary) EACH(i, n) op_binary(j, binary, ELEMENT(Z, i), ELEMENT(X, i), ELEMENT(Y, i));
	if (unary || binary) return DONE;
#endif
	return UNSUPPORTED;
}

static int run_once(const struct job *j) {
	int is_complex = COMPLEX_MUL <= j->routine && j->routine <= COMPLEX_SOLVE; // own_routine has the rest
#ifdef HAS_COMPLEX
	if (is_complex) return complex_routine(j);
#endif
	int outcome = is_complex ? UNSUPPORTED : own_routine(j);
	if (outcome != NOT_HANDLED) return outcome;
	size_t n = j->length[ARRAY_X];
	number *x = ELEMENT(X, 0), *y = ELEMENT(Y, 0), *z = ELEMENT(Z, 0), *t = ELEMENT(SCRATCH, 0);
	switch (j->routine) {
	case ADD: EACH(i, n) op_add(j, at(j, z, i), at(j, x, i), at(j, y, i)); break;
	case SUB: EACH(i, n) op_sub(j, at(j, z, i), at(j, x, i), at(j, y, i)); break;
	case MUL: EACH(i, n) op_mul(j, at(j, z, i), at(j, x, i), at(j, y, i)); break;
	case QUO: EACH(i, n) op_quo(j, at(j, z, i), at(j, x, i), at(j, y, i)); break;
	case SQRT: EACH(i, n) op_sqrt(j, at(j, z, i), at(j, x, i)); break;
	case FMA:
		EACH(i, n) {
			op_mul(j, t, at(j, x, i), at(j, y, i));
			op_add(j, at(j, z, i), t, ELEMENT(U, i));
		}
		break;
	case AXPY:
		EACH(i, n) {
			op_mul(j, t, at(j, x, i), y);
			op_add(j, at(j, z, i), t, ELEMENT(U, i));
		}
		break;
	case FUNCTION: return function(j);
	case COPY: EACH(i, n) copy(j, at(j, z, i), at(j, x, i)); break;
	case FROM_DOUBLE: EACH(i, n) from_double(j, at(j, z, i), j->doubles[i]); break;
	case TO_DOUBLE: EACH(i, n) j->doubles[i] = to_double(j, at(j, x, i)); break;
	case CMP: EACH(i, n) j->signs[i] = op_cmp(j, at(j, x, i), at(j, y, i)); break;
	case SUM:
	case ADD_INTO:
		set_zero(j, z);
		EACH(i, n) op_add(j, z, z, at(j, x, i));
		break;
	case SUB_INTO:
		set_zero(j, z);
		EACH(i, n) op_sub(j, z, z, at(j, x, i));
		break;
	case DOT:
	case MUL_ADD_INTO: accumulate_products(j); break;
	case MAT_MUL: mat_mul(j); break;
	case SOLVE: return solve(j);
	case HEAT: heat(j); break;
	default: return UNSUPPORTED;
	}
	return DONE;
}

static int run_job(struct job *j, long passes) {
	int outcome = DONE;
	enter(j);
	while (passes-- > 0 && outcome == DONE) {
		outcome = run_once(j);
		__asm__ volatile("" ::: "memory"); // no pass may be merged with the next
	}
	return outcome;
}

static int open_job(struct job *j) {
	int outcome = begin(j);
	if (outcome != DONE) return outcome;
	enter(j);
	j->length[ARRAY_SCRATCH] += TEMPORARIES;
	if (j->routine == SOLVE)
		j->length[ARRAY_SCRATCH] += (j->rows + (j->rows > j->inner ? j->inner : 0)) * (j->inner + j->cols);
	EACH(a, ARRAYS) j->array[a] = new_array(j, j->length[a]);
	return DONE;
}

static void close_job(struct job *j) {
	EACH(a, ARRAYS) free_array(j, (number *)j->array[a], j->length[a]);
	end(j);
}

static void set_operand(struct job *j, int array, size_t i, mpfr_srcptr value) {
	enter(j);
	from_mpfr(j, at(j, (number *)j->array[array], i), value);
}

static void get_result(struct job *j, size_t i, mpfr_ptr value) {
	enter(j);
	to_mpfr(j, value, ELEMENT(Z, i));
}

#define LOOPS {open_job, close_job, set_operand, get_result, run_job}
