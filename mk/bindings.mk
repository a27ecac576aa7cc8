# The C library and the Python package; see docs/bindings.md.

PYTHON := .deps/python/bin/python
PYTHON_LIBRARY := bindings/python/rnsfp/librnsfp.so
C_PREFIX := $(CURDIR)/.deps/librnsfp

.PHONY: lib wheel test-c test-python lint-python bench-bindings c-deps python-deps c-library python-library

lib: deps ## Build the C library's archive, dist/librnsfp-*.tar.gz
	@sh mk/lib.sh --archive dist

wheel: deps ## Build the Python package, dist/rnsfp-*.whl
	@sh mk/install-bindings.sh interpreter
	@mkdir -p dist && rm -f dist/rnsfp-*.whl
	python3 bindings/python/backend/rnsfp_build.py dist

ifeq ($(CGO_ENABLED),0)
test-c test-python:
	@echo "Skipped $@: the shared library needs cgo."
else
test-c: c-library ## Test the C library, from C99 and from C++
	@sh mk/test-c.sh '$(C_PREFIX)'

test-python: python-library python-deps ## Test the Python package
	$(PYTHON) -m pytest -q
endif

lint-python: ## Lint the Python with ruff, and check its types with mypy
	@sh mk/install-bindings.sh python ruff mypy
	$(PYTHON) -m ruff check
	$(PYTHON) -m ruff format --check
	$(PYTHON) -m mypy

bench-bindings: c-library python-library ## Time a product from mpfr_t and from mpmath, and whole Python scripts beside python-flint
	@sh mk/install-bindings.sh python flint
	$(CC) -O2 bindings/c/benchmark.c $$(PKG_CONFIG_PATH="$(C_PREFIX)/lib/pkgconfig:$$PKG_CONFIG_PATH" pkg-config --cflags --libs rnsfp-mpfr) \
		-o .deps/benchmark
	GOMAXPROCS=1 .deps/benchmark
	GOMAXPROCS=1 $(PYTHON) bindings/python/benchmark.py
	GOMAXPROCS=1 $(PYTHON) bindings/python/benchmark_scripts.py

c-deps: deps
	@sh mk/install-bindings.sh c

python-deps:
	@sh mk/install-bindings.sh python

c-library: c-deps
	@sh mk/lib.sh '$(C_PREFIX)'

python-library: deps
	@sh mk/shared-library.sh $(PYTHON_LIBRARY)
