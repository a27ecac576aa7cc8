# The adapter for Lattigo is a module of its own, so "go test ./..." does not reach it.

.PHONY: test-lattigo

test-lattigo: deps ## Check and time Lattigo through examples/lattigo
	go test -C examples/lattigo .
