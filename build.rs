fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=src/flint/runtime/jump.c");
    // The checked `longjmp` of a fortified build takes a stack segment on the heap for a corrupt stack.
    cc::Build::new().file("src/flint/runtime/jump.c").flag("-U_FORTIFY_SOURCE").compile("mathilda_jump");
    // The tests need it to find a C compiler.
    println!("cargo::rustc-env=MATHILDA_TARGET={}", std::env::var("TARGET").unwrap_or_default());
}
