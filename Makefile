# "make help" lists the targets. Each installs what it needs.

.DEFAULT_GOAL := build
.PHONY: help deps build run test test-go test-arm64 test-avx512 fuzz lint install-linter check-generated results report dist check-dist clean

# Binaries hold no path of this machine, and every copy of the tree shares one build cache.
export GOFLAGS := $(strip $(shell go env GOFLAGS 2>/dev/null) -trimpath)
# What is published records its commit, even where Go is set not to.
results dist: GOFLAGS += -buildvcs=auto
# Analysers open cgo sources at the path in the cache, which may be that of a deleted copy.
# This macro gives each copy its own entries for the cgo packages, and for no others.
lint: export CGO_CPPFLAGS += -DCHECKOUT=$(firstword $(shell pwd -P | cksum))

TAGS ?=
FUZZTIME ?= 10s
RNSBENCH := bin/rnsbench
LINT_VERSION := v2.15.0
GOLANGCI_LINT ?= .deps/golangci-lint-$(LINT_VERSION)/golangci-lint
RESULTS ?= results
RESULTS_FLAGS ?=

include $(sort $(wildcard mk/*.mk))

help: ## List the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1|/p' $(MAKEFILE_LIST) | awk -F'|' '{ printf "%-16s %s\n", $$1, $$2 }'

deps:
	@sh mk/install-deps.sh

build: deps ## Build bin/rnsbench
	go build -tags '$(TAGS)' -o $(RNSBENCH) ./cmd/rnsbench

run: build ## Verify rnsfp, time its operations and whole jobs beside its peers, and sum up on one screen
	@sh mk/run.sh $(RNSBENCH)

test: test-go test-c test-python ## Run the tests, and every command and example in the manual

test-go: deps ## Test the Go packages and the manual
	@sh mk/install-opencl.sh
	go test -tags '$(TAGS)' ./...

test-arm64: ## Run the short tests of the arithmetic on arm64, under QEMU if need be
	sh mk/test-arm64.sh ./impl/...

test-avx512: ## Test the AVX-512 kernels on an emulated processor (Debian only)
	sh mk/test-emulated.sh ./impl/internal/kernel -test.run /avx512
	sh mk/test-emulated.sh ./impl/internal/residue -test.run /avx512
	sh mk/test-emulated.sh ./impl/internal/core -test.run '(Twins|Elementwise|DotIs)/avx512'
	sh mk/test-emulated.sh ./impl/internal/gemm -test.run Routes/avx512
	sh mk/test-emulated.sh ./impl/internal/funcs -test.run 'Array/avx512'

fuzz: deps ## Run each native fuzz target for FUZZTIME
	@sh mk/fuzz.sh $(FUZZTIME)

lint: deps peer-deps $(GOLANGCI_LINT) ## Vet and lint all the code, with and without cgo
	go vet -tags $(PEER_TAGS) ./...
	CGO_ENABLED=0 go vet ./...
	CGO_ENABLED=0 GOARCH=arm64 go vet ./...
	$(GOLANGCI_LINT) run --build-tags $(PEER_TAGS) ./...
	cd impl/internal/kernel/_asm && $(abspath $(GOLANGCI_LINT)) run ./...

install-linter: $(GOLANGCI_LINT)

.deps/golangci-lint-%/golangci-lint:
	GOBIN='$(CURDIR)/$(@D)' go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$*

check-generated: ## Fail if generating code again changes it
	@sh mk/check-generated.sh

results: peers ## Run every suite on every vector kernel, and rewrite results/
	@sh mk/results.sh $(RNSBENCH) '$(RESULTS)' $(RESULTS_FLAGS)

report: build ## Make the tables and plots in results/, and the README's table, again from the samples
	@sh mk/report.sh $(RNSBENCH) '$(RESULTS)'

dist: build ## Build an archive for this machine and static binaries for others, in dist/
	@sh mk/dist.sh $(RNSBENCH)

check-dist: dist wheel lib c-deps python-deps ## Try dist/, "go install", "pip install" and an importing module outside the checkout
	@sh mk/check-dist.sh

clean: ## Remove bin/, dist/ and the Python package's library
	rm -rf bin dist $(PYTHON_LIBRARY)
