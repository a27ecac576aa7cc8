// Package mporacle makes MPFR and MPC the oracle of the special functions, those of C23, and the
// transcendental complex ones. Importing it is all that takes; without cgo it does nothing.
//
// Both libraries round correctly. A result is rounded toward zero, and gets one more set bit if
// that was inexact, which makes it a stand-in as package exact defines them. So that package rounds
// it, brings it into a range and measures errors as for any other operation.
package mporacle
