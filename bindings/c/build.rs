fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // See `stay_loaded` in src/flint/runtime/system.
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
}
