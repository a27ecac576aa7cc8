// Package mpc is the GNU MPC library as a peer in the benchmarks of complex numbers.
// It needs cgo; without it, [New] says so. It answers no requests: the verifier has its own
// binding, as an oracle.
package mpc
