.PHONY: check-proofs

# The directories whose lists are tried, with those below them, and a pattern for the entries' titles.
PROOFS ?= .
WEAKENING ?=

check-proofs: ## Weaken each proof on purpose, and fail if its tests still pass (PROOFS=DIR narrows it)
	go run ./internal/checkproofs -only '$(WEAKENING)' $(PROOFS)
