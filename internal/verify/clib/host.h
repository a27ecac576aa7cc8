// The memory that rnsbench shares with a host: the child process in which a
// library runs. rnsbench fills in a command and writes a byte to the host, which
// writes one back when it has done.

#ifndef RNSBENCH_HOST_H
#define RNSBENCH_HOST_H

#include <stdint.h>

// A process that starts with this variable is a host, of the library that it names.
#define HOST_VARIABLE "RNSBENCH_HOSTED_LIBRARY"

enum { FD_MEMORY = 3, FD_COMMANDS, FD_REPLIES };
enum { MAX_CALLS = 4096, MAX_INPUTS = 1 << 15, MAX_OPERANDS = 4, ERROR_BINS = 8, TEXT_BYTES = 1 << 22 };

enum { COMMAND_FIND, COMMAND_CALL, COMMAND_TIME, COMMAND_SAMPLE, COMMAND_SIFT };
enum { TYPE_FLOAT, TYPE_DOUBLE, TYPE_X87, TYPE_BINARY128 };
enum { MODE_NEAREST, MODE_ZERO, MODE_UP, MODE_DOWN };

// The signatures. Those from FORM_STRTO on convert text.
enum {
	FORM_NUMBERS,        // one to three numbers to one
	FORM_INTEGER,        // as pown
	FORM_COMPLEX,        // one or two complex numbers to one
	FORM_OF_COMPLEX,     // as cabs
	FORM_SINCOS,         // as sincos; a vector function takes vectors of pointers
	FORM_SINCOS_RETURNS, // a vector function that returns a struct of two vectors
	FORM_FREXP, FORM_REMQUO,
	FORM_STRTO, FORM_SNPRINTF, FORM_STRFROM,
};

// What a call did to the floating-point environment. The five exceptions have the
// bits of arith.Flags. The rest are controls that it should have left alone.
enum {
	RAISED_INEXACT = 1, RAISED_UNDERFLOW = 2, RAISED_OVERFLOW = 4, RAISED_DIVBYZERO = 8, RAISED_INVALID = 16,
	CHANGED_MODE = 1 << 8, CHANGED_FLUSH = 1 << 9, CHANGED_OTHER = 1 << 10,
	CHANGED = CHANGED_MODE | CHANGED_FLUSH | CHANGED_OTHER,
};

// A number's encoding, least significant byte first.
typedef struct {
	uint8_t bytes[16];
} number;

// A function of the library, and how to call it.
typedef struct {
	uint64_t address;
	uint8_t ctype, form, mode;
	uint8_t operands; // how many numbers it takes; a complex one is two
	uint8_t lanes;    // in each of its vectors; 0 if it takes scalars
} function;

// Columns hold the operands and results of many calls. Each is an array of the
// function's type, and is declared for the widest. An integer operand is an int64_t,
// and an integer result an int.
typedef struct {
	number operands[MAX_OPERANDS][MAX_INPUTS], results[2][MAX_INPUTS];
} columns;

// A call is one request. A vector function gets it in every lane, and may give
// several values for each of its results. The lowest and the highest are kept.
typedef struct {
	function function;
	number args[MAX_OPERANDS];
	struct extremes {
		number lowest, highest;
		uint8_t lowest_lane, highest_lane;
	} results[2];
	uint16_t flags;
	uint32_t digits;           // after the point, in a print
	uint32_t text, text_bytes; // the place in memory.text of a literal, or of room for a print
	uint32_t unread;           // bytes of a literal that were left over
} call;

// A box is where to sample a call. An operand's position is its exponent field
// and the leading bits of its fraction: all of them, or 48 of a long double's.
typedef struct {
	uint64_t low[2], high[2]; // positions
	uint8_t negative[2];
	double ulps; // the largest error; the call is left with its operands
} box;

// A sieve is a run of one function over the inputs in the columns. It clears each
// result that an estimate shows to pass; see sieve_type.h.
typedef struct {
	function function;
	double bound;             // in ulps; negative if results must be correctly rounded
	uint16_t ignored;         // exceptions that are not checked
	uint8_t normwise;         // the bound is for a complex error in ulps of the modulus
	uint8_t enveloped;        // it is in ulps of the envelope, where the result is smaller
	double edges[ERROR_BINS]; // the largest error in each bin; the first is 0

	uint8_t distrusted; // an estimate was past its margin
	uint32_t cleared[ERROR_BINS], suspects;
	struct suspect {
		uint32_t index;
		float ulps; // as estimated
	} suspect[MAX_INPUTS];
	uint16_t flags[MAX_INPUTS];
} sieve;

typedef struct {
	columns columns; // first, so that vectors are aligned
	uint32_t command;
	uint32_t count;     // of calls, boxes or inputs
	uint32_t at;        // the one at work
	uint32_t estimator; // the row that estimates the function of a box or the sieve
	uint64_t progress;  // changes while the library keeps returning
	uint64_t repeats, seed;
	uint64_t reply;   // an address, nanoseconds, or whether the library has loaded
	uint16_t loading; // the CHANGED bits that loading it left
	call calls[MAX_CALLS];
	box boxes[MAX_CALLS];
	sieve sieve;
	char text[TEXT_BYTES];
} memory;

// rnsbench_estimator returns the row that estimates the named operation in a type, or -1.
__attribute__((visibility("hidden"))) int rnsbench_estimator(const char *name, int ctype);

#endif
