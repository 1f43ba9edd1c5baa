# Sourced by the packaging tests.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset MAKEFLAGS LD_LIBRARY_PATH

step() { echo "packaging: $*"; }
fail() { echo "packaging: FAILED: $*" >&2; exit 1; }
quietly() { "$@" >"$work/log" 2>&1 || { tail -n 60 "$work/log" >&2; fail "$*"; }; }

# usage: prints LAST-LINE COMMAND...
prints() {
    expected=$1
    shift
    output=$("$@") || fail "$*"
    [ "$(echo "$output" | tail -n 1)" = "$expected" ] || fail "$* printed $output"
}
c_output='Simplify[2 Tan[x]/(1 + Tan[x]^2)] = Sin[2 x]'

# usage: builds_examples SOURCE BINARY CMAKE-OPTION...
# Builds C and C++ programs on the shared and the static library, and runs them.
builds_examples() {
    source=$1 binary=$2
    shift 2
    quietly cmake -S "$source" -B "$binary" "$@"
    quietly cmake --build "$binary" -j 2
    for library in mathilda mathilda_static; do
        prints "$c_output" "$(find "$binary" -type f -name c_with_$library)"
        prints 0.512 "$(find "$binary" -type f -name cpp_with_$library)"
    done
    if ldd "$(find "$binary" -type f -name c_with_mathilda_static)" | grep -E 'libmathilda|libgmp'; then fail "not static"; fi
}
