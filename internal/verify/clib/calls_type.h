// The calls of scalar functions, which calls.c includes once for each type. It defines:
//
//	T, COMPLEX   the type, and its complex one
//	PRINT_FORMAT printf's conversion for it
//	OF(name)     a name for T's copy of a function

static inline COMPLEX OF(join)(T re, T im) {
	COMPLEX z;
	__real__ z = re, __imag__ z = im;
	return z;
}

// sincos also serves a function that returns a struct of two floats or doubles, as SLEEF's does.
// Such a one leaves the pointers alone, and its results arrive as a complex number's would.
static inline void OF(sincos)(uintptr_t address, T x, T *sine, T *cosine) {
	if (sizeof(T) > sizeof(double)) {
		((void (*)(T, T *, T *))address)(x, sine, cosine);
		return;
	}
	const T unwritten[2] = {42, 42}; // no sine or cosine
	T both[2] = {42, 42};
	COMPLEX z = ((COMPLEX(*)(T, T *, T *))address)(x, &both[0], &both[1]);
	if (memcmp(both, unwritten, sizeof both) == 0) memcpy(both, &z, sizeof both);
	*sine = both[0], *cosine = both[1];
}

#define EACH for (uint32_t i = first; i < end; i++)

static void OF(apply)(const function *f, columns *c, uint32_t first, uint32_t end) {
	const T *x = (T *)c->operands[0], *y = (T *)c->operands[1], *u = (T *)c->operands[2], *v = (T *)c->operands[3];
	const int64_t *n = (int64_t *)c->operands[1];
	T *result = (T *)c->results[0], *second = (T *)c->results[1];
	int *integer = (int *)c->results[1]; // filled beforehand, so that one that is not written shows
	uintptr_t address = f->address;
	switch (f->form) {
	case FORM_NUMBERS:
		if (f->operands == 1) EACH result[i] = ((T(*)(T))address)(x[i]);
		else if (f->operands == 2) EACH result[i] = ((T(*)(T, T))address)(x[i], y[i]);
		else EACH result[i] = ((T(*)(T, T, T))address)(x[i], y[i], u[i]);
		break;
	case FORM_INTEGER: EACH result[i] = ((T(*)(T, long long))address)(x[i], n[i]); break; // an int is the register's low half
	case FORM_OF_COMPLEX: EACH result[i] = ((T(*)(COMPLEX))address)(OF(join)(x[i], y[i])); break;
	case FORM_COMPLEX:
		EACH {
			COMPLEX z = OF(join)(x[i], y[i]);
			z = f->operands == 2 ? ((COMPLEX(*)(COMPLEX))address)(z) : ((COMPLEX(*)(COMPLEX, COMPLEX))address)(z, OF(join)(u[i], v[i]));
			result[i] = __real__ z, second[i] = __imag__ z;
		}
		break;
	case FORM_SINCOS: EACH OF(sincos)(address, x[i], &result[i], &second[i]); break;
	case FORM_FREXP: EACH result[i] = ((T(*)(T, int *))address)(x[i], memset(&integer[i], 0x55, sizeof *integer)); break;
	case FORM_REMQUO: EACH result[i] = ((T(*)(T, T, int *))address)(x[i], y[i], memset(&integer[i], 0x55, sizeof *integer)); break;
	}
}

#undef EACH

// convert reads a number from the text, or prints one there.
static void OF(convert)(call *c, char *text) {
	uintptr_t address = c->function.address;
	char format[16], *rest = text;
	T x;
	memcpy(&x, &c->args[0], sizeof x);
	switch (c->function.form) {
	case FORM_STRTO:
		x = ((T(*)(const char *, char **))address)(text, &rest);
		c->unread = text + c->text_bytes - 1 - rest;
		memcpy(&c->results[0].lowest, &x, sizeof x);
		break;
	case FORM_SNPRINTF:
		((int (*)(char *, size_t, const char *, ...))address)(text, c->text_bytes, PRINT_FORMAT, (int)c->digits, x);
		break;
	case FORM_STRFROM:
		snprintf(format, sizeof format, "%%.%ue", c->digits);
		((int (*)(char *, size_t, const char *, T))address)(text, c->text_bytes, format, x);
		break;
	}
}

#undef T
#undef COMPLEX
#undef PRINT_FORMAT
#undef OF
