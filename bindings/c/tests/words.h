/* Small matrices from text and to text. */
#ifndef WORDS_H
#define WORDS_H

#include "check.h"

static inline rnsfp_context context(long prec, rnsfp_rounding rounding) {
    rnsfp_context ctx;
    OK(rnsfp_context_new(&ctx, prec, rounding, 0));
    return ctx;
}

/* Reads a matrix from words. It is complex if one of them ends in i. */
static inline rnsfp_matrix parse(rnsfp_context ctx, size_t rows, size_t cols, const char *words) {
    char copy[400];
    const char *texts[16];
    rnsfp_matrix z;
    strcpy(copy, words);
    for (size_t n = 0; n < rows * cols; n++) texts[n] = strtok(n == 0 ? copy : NULL, " ");
    OK((strstr(words, "i ") || words[strlen(words) - 1] == 'i' ? rnsfp_from_complex_strings : rnsfp_from_strings)(&z, ctx, rows, cols, texts));
    return z;
}

/* Frees a, and reports whether its elements to 6 digits are these words. */
static inline int is(rnsfp_matrix a, const char *words) {
    char all[400] = "", **texts;
    size_t rows, cols;
    OK(rnsfp_shape(&rows, &cols, a));
    OK(rnsfp_to_strings(&texts, a, 'g', 6));
    for (size_t n = 0; n < rows * cols; n++) strcat(strcat(all, n == 0 ? "" : " "), texts[n]);
    rnsfp_strings_free(texts);
    OK(rnsfp_matrix_free(a));
    if (strcmp(all, words) != 0) fprintf(stderr, "got %s\n", all);
    return strcmp(all, words) == 0;
}

#endif
