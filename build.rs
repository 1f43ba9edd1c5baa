fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The tests need it to find a C compiler.
    println!("cargo::rustc-env=MATHILDA_TARGET={}", std::env::var("TARGET").unwrap_or_default());
}
