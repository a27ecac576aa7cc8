// The calls of scalar functions, which calls.c includes once for each type. It defines:
//
//	T            the type
//	PRINT_FORMAT printf's conversion for it
//	OF(name)     a name for T's copy of a function

static void OF(apply)(const function *f, columns *c, uint32_t first, uint32_t end) {
	const T *x = (T *)c->operands[0], *y = (T *)c->operands[1], *z = (T *)c->operands[2];
	T *result = (T *)c->results;
	uintptr_t address = f->address;
	switch (f->operands) {
	case 1: for (uint32_t i = first; i < end; i++) result[i] = ((T(*)(T))address)(x[i]); break;
	case 2: for (uint32_t i = first; i < end; i++) result[i] = ((T(*)(T, T))address)(x[i], y[i]); break;
	case 3: for (uint32_t i = first; i < end; i++) result[i] = ((T(*)(T, T, T))address)(x[i], y[i], z[i]); break;
	}
}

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
		memcpy(&c->result, &x, sizeof x);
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
#undef PRINT_FORMAT
#undef OF
