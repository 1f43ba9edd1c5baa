# Sourced by the packaging tests.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
native=${CARGO_TARGET_DIR:-$root/target}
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
    [ "$(echo "$output" | tr -d '\r' | tail -n 1)" = "$expected" ] || fail "$* printed $output"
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

# usage: has_standard_library TARGET
# If rustup has none for the target, Debian's Rust builds one.
has_standard_library() {
    [ ! -d "$(rustc --print target-libdir --target "$1")" ] || return 0
    "$root/scripts/install-tools" rust-source
    export PATH="/usr/bin:$PATH" RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind
}

# usage: has_results_of_this_machine FILE
# tests/c/cases.c checks exact texts. For the other cases, `make test` vouches for this machine's results.
has_results_of_this_machine() {
    cc -I"$root/include" "$root/tests/c/cases.c" -L"$native/release" -lmathilda -Wl,-rpath,"$native/release" -o native_cases
    ./native_cases "$root"/tests/cases/*.cases | diff --strip-trailing-cr - "$1" || fail "the results differ"
    step "$(wc -l <"$1") cases give what they give in the usual build"
}

flint_sources() {
    manifest=$(cargo metadata --locked --format-version 1 --manifest-path "$root/Cargo.toml" |
        grep -o '"manifest_path":"[^"]*/flint3-sys-[^"]*' | cut -d'"' -f4)
    echo "$(dirname "$manifest")/flint"
}
