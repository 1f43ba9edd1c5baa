fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // A worker that was left behind, and the destructors of thread-local caches, may run after `dlclose`.
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
}
