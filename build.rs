fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The tests need it to find a C compiler.
    println!("cargo::rustc-env=MATHILDA_TARGET={}", std::env::var("TARGET").unwrap_or_default());
    // A worker that was left behind, and the destructors of thread-local caches, may run after `dlclose`.
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
}
