// The interface between Go and a C library of floats. Numbers cross it as
// MPFR values, and each call does a whole array's work.
#ifndef RNSBENCH_LIBRARY_H
#define RNSBENCH_LIBRARY_H

#include <stddef.h>
#include <stdint.h>
#include <gmp.h>
#include <mpfr.h>

// In the order of peer.Routine.
enum routine {
	ADD, SUB, MUL, QUO, SQRT, FMA, AXPY, FUNCTION, COPY, FROM_DOUBLE, TO_DOUBLE, CMP,
	ADD_INTO, SUB_INTO, MUL_ADD_INTO, SUM, DOT, MAT_MUL, SOLVE, HEAT,
	FACTOR_LU, CHOLESKY, FACTOR_QR, SOLVE_LOWER, INVERSE, DET, MAT_EXP, EIGEN, EIGEN_SYM, LORENZ,
	COMPLEX_MUL, COMPLEX_QUO, COMPLEX_DOT, COMPLEX_MAT_MUL, COMPLEX_LU, COMPLEX_SOLVE, COMPLEX_EIGEN,
	ROUTINES
};

enum outcome { DONE, SINGULAR, UNSUPPORTED, NOT_HANDLED };

// A job's arrays: three of operands, the results, and working space.
enum array { ARRAY_X, ARRAY_Y, ARRAY_U, ARRAY_Z, ARRAY_SCRATCH, ARRAYS };

struct job {
	int routine;
	int function; // for FUNCTION: its row in functions.h
	long prec;
	size_t rows, inner, cols, steps;
	size_t length[ARRAYS];
	void *array[ARRAYS]; // in the library's format
	double *doubles;     // one for each element of X
	int *signs;          // likewise; a factorisation may keep its pivots here
	void *context;       // the library's own
};

struct library {
	// open allocates the job's arrays, or returns UNSUPPORTED for its precision.
	int (*open)(struct job *);
	void (*close)(struct job *);
	void (*set)(struct job *, int array, size_t i, mpfr_srcptr value);
	// get gives value the precision that holds result i exactly.
	void (*get)(struct job *, size_t i, mpfr_ptr value);
	int (*run)(struct job *, long passes);
};

#endif
