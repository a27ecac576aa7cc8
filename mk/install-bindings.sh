#!/bin/sh
# Installs what the bindings need, or says what to install.
#
#   install-bindings.sh interpreter         python3, to build the wheel
#   install-bindings.sh c                   pkg-config and a C++ compiler, for the C tests
#   install-bindings.sh python [MODULE...]  .deps/python, with the tests' modules and these others
set -eu
. mk/system.sh

environment=$PWD/.deps/python
python=$environment/bin/python

have_interpreter() { python3 -c 'import sys; sys.exit(sys.version_info < (3, 9))' 2>/dev/null; }
have_c_tools() { have pkg-config && have "${CXX:-c++}"; }
have_modules() {
	# shellcheck disable=SC2086 # the list is split into its words
	"$python" -c 'import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))' $modules 2>/dev/null
}

# shellcheck disable=SC2086 # the list is split into its words
from_conda_forge() {
	for tool in micromamba mamba conda; do
		have $tool || continue
		if [ -d "$environment/conda-meta" ]; then verb=install; else verb=create && rm -rf "$environment"; fi
		$tool $verb -y -q -p "$environment" --override-channels -c conda-forge python=3.12 $packages
		return
	done
	return 1
}

# shellcheck disable=SC2086 # the list is split into its words
from_pypi() {
	{ "$python" -m pip --version >/dev/null 2>&1 || python3 -m venv --clear "$environment"; } &&
		"$python" -m pip install -q --retries 1 --upgrade $packages
}

# The system's packages are for its own interpreter, which need not be the first on PATH. They may lack the linters.
from_system() {
	install_packages "python3-venv python3-pip python3-pytest python3-numpy python3-scipy python3-sympy python3-mpmath python3-gmpy2" \
		"python3-pip python3-pytest python3-numpy python3-scipy python3-sympy python3-mpmath python3-gmpy2" python
	/usr/bin/python3 -m venv --clear --system-site-packages "$environment"
}

case $1 in
interpreter)
	have_interpreter || install_packages python3 python3 python
	have_interpreter || fail "Python 3.9 or later is missing. Install it as python3."
	;;
c)
	have_c_tools || install_packages "pkg-config g++" "pkgconf-pkg-config gcc-c++" pkgconf
	have_c_tools || fail "pkg-config or a C++ compiler is missing. Install pkg-config and g++."
	;;
python)
	shift
	modules="pip pytest numpy scipy sympy mpmath gmpy2 $*"
	packages=$(echo "$modules" | sed 's/flint/python-flint/')
	for source in from_conda_forge from_pypi from_system; do
		! have_modules || exit 0
		echo "Installing into .deps/python: $packages" >&2
		mkdir -p .deps
		$source || true
	done
	have_modules || fail "Could not install all of: $packages. They need micromamba, or python3 with venv and access to PyPI."
	;;
*) fail "usage: mk/install-bindings.sh interpreter|c|python [MODULE...]" ;;
esac
