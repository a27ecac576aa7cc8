//go:build !linux

package rnsfp

func preferHugePages([]uint64) {}
