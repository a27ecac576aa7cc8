// The complex routines, for nfloat_complex and for acb. Each of those is its two parts in turn, as a
// job's arrays hold them. The including file defines, beside what view.h needs:
//
//	complex_context(J, ctx)               initialises the ring
//	complex_product(J, z, x, y, ctx)      multiplies matrices, and returns a status of gr
//	complex_lu(J, rows, z, x, ctx)        factors, and reports whether the matrix is regular
//	complex_solve(J, z, x, y, ctx)        solves, and reports the same
//	complex_dot(J, z, x, y, n, ctx)       returns a status of gr
#define HAS_COMPLEX

static void complex_view(J j, gr_mat_t m, int array, size_t rows, size_t cols) {
	view(j, m, array, 0, rows, 2 * cols);
	m->c = cols;
#if __FLINT_RELEASE >= 30300
	m->stride = cols;
#endif
}

static int complex_matrix_routine(J j, gr_ctx_t ctx) {
	gr_mat_t x, y, z;
	slong n = j->rows, inner = j->routine == COMPLEX_MAT_MUL ? j->inner : n;
	int outcome = UNSUPPORTED;
	complex_view(j, x, ARRAY_X, n, inner);
	complex_view(j, y, ARRAY_Y, j->routine == COMPLEX_LU ? 0 : inner, j->cols);
	complex_view(j, z, ARRAY_Z, n, j->routine == COMPLEX_LU ? n : j->cols);
	if (j->routine == COMPLEX_MAT_MUL) {
		if (complex_product(j, z, x, y, ctx) == GR_SUCCESS) outcome = DONE;
	} else if (j->routine == COMPLEX_SOLVE) {
		outcome = complex_solve(j, z, x, y, ctx) ? DONE : SINGULAR;
	} else if (__FLINT_RELEASE >= 30300) { // before that, a matrix swaps rows by their pointers
		slong *rows = malloc(n * sizeof *rows);
		outcome = complex_lu(j, rows, z, x, ctx) ? DONE : SINGULAR;
		for (slong i = 0; i < n && outcome == DONE; i++) from_double(j, at(j, z->entries, 2 * n * n + i), rows[i]);
		free(rows);
	}
	free_views(x, y, z);
	return outcome;
}

static int complex_routine(J j) {
	slong n = j->length[ARRAY_X] / 2;
	number *x = j->array[ARRAY_X], *y = j->array[ARRAY_Y], *z = j->array[ARRAY_Z];
	int status = GR_SUCCESS, outcome = DONE;
	gr_ctx_t ctx;
	complex_context(j, ctx);
	switch (j->routine) {
	case COMPLEX_MUL: status = _gr_vec_mul(z, x, y, n, ctx); break;
	case COMPLEX_QUO: status = _gr_vec_div(z, x, y, n, ctx); break;
	case COMPLEX_DOT: status = complex_dot(j, z, x, y, n, ctx); break;
	default: outcome = complex_matrix_routine(j, ctx);
	}
	gr_ctx_clear(ctx);
	return status == GR_SUCCESS ? outcome : UNSUPPORTED;
}
