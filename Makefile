# The first build compiles GMP, MPFR and FLINT, which takes minutes. Everything uses the release
# profile, so that this happens once. Missing Debian packages are installed.

export CARGO_TARGET_DIR ?= $(CURDIR)/target
RELEASE := $(CARGO_TARGET_DIR)/release
VENV := $(CARGO_TARGET_DIR)/venv
CARGO := env -u MAKEFLAGS cargo
BUILD := scripts/with-progress $(CARGO)
UNIT_TESTS := $(CARGO) --config .cargo/unit-tests.toml test --release --package mathilda --lib

.PHONY: build demo test test-long test-unestimated test-packaging test-arm test-windows test-macos lint header fuzz bench tools

build: tools
	$(BUILD) build --release --locked

demo: build
	mkdir -p build
	$(CC) -std=c99 -Iinclude examples/demo.c -L"$(RELEASE)" -Wl,-rpath,"$(abspath $(RELEASE))" -lmathilda -o build/demo
	build/demo

test: tools
	@scripts/install-tools test
	$(BUILD) test --release --locked --no-run
	$(CARGO) test --release --locked
	$(UNIT_TESTS) --locked
	tests/packaging/installed

# The randomised tests with ten times the trials. Each further ROUND has new seeds.
ROUND ?= 1
test-long: build
	export MATHILDA_LONG=$(ROUND); status=0; \
	$(CARGO) test --release --locked --test properties -- --show-output || status=1; \
	$(CARGO) test --release --locked --test integration -- --show-output builtins extremes || status=1; \
	exit $$status

# The extreme inputs on a command whose gate refuses nothing by an estimate.
test-unestimated: tools
	MATHILDA_LONG=1 scripts/quick test --locked --features unestimated --test integration extreme_input

# FLINT's own tests, a build on a shared FLINT, installs from a git URL, and the archive and the wheel.
test-packaging: build
	@scripts/install-tools test packaging
	tests/packaging/joined-flint
	tests/packaging/system-libs
	tests/packaging/pythons
	tests/packaging/distributed

# The C harnesses and the case files on 64-bit ARM, under qemu. It builds the C libraries once more.
test-arm: build
	@scripts/install-tools arm
	tests/packaging/arm

# The same for Windows, under Wine.
test-windows: build
	@scripts/install-tools windows
	tests/packaging/windows

# macOS cannot run here, so the code for it is only type-checked.
test-macos: build
	tests/packaging/macos

lint: tools
	@scripts/install-tools test
	scripts/python-tools "$(VENV)" ruff mypy hatchling numpy sympy "dask[distributed]"
	$(CARGO) fmt --check
	$(CARGO) clippy --release --locked --all-targets -- -D warnings
	"$(VENV)/bin/ruff" check
	"$(VENV)/bin/ruff" format --check
	"$(VENV)/bin/mypy" --cache-dir "$(CARGO_TARGET_DIR)/mypy"

# Writes the C header, and the names of the builtins for Python and C++.
header: tools
	MATHILDA_WRITE_HEADER=1 $(UNIT_TESTS) header

fuzz: tools
	@scripts/install-tools fuzz
	fuzz/run

# PROBLEMS names a file of antiderivatives, CALLS one of calls of SymPy, and ONLY a word in the titles of the tables to make.
bench: build
	@scripts/install-tools bench || echo "Peers that are missing are shown as such."
	scripts/python-tools "$(VENV)" numpy sympy symengine casadi
	"$(VENV)/bin/python" -m pip install -q --force-reinstall --no-deps ./bindings/python
	"$(VENV)/bin/python" benches/run.py $(if $(PROBLEMS),--problems "$(PROBLEMS)") $(if $(CALLS),--calls "$(CALLS)") --only "$(ONLY)"

tools:
	@scripts/install-tools build
