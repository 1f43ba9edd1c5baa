fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=src/flint/runtime/jump.c");
    // The checked `longjmp` of a fortified build takes a stack segment on the heap for a corrupt stack.
    cc::Build::new().file("src/flint/runtime/jump.c").flag("-U_FORTIFY_SOURCE").compile("mathilda_jump");
    if cfg!(feature = "system-libs") {
        check_system_flint();
    }
    // Set by .cargo/config.toml, which the build of a crate that depends on this one does not read.
    println!("cargo::rerun-if-env-changed=MATHILDA_ORACLE");
    println!("cargo::rustc-check-cfg=cfg(oracle)");
    if std::env::var_os("MATHILDA_ORACLE").is_some() {
        println!("cargo::rustc-cfg=oracle");
    }
    // The tests need it to find a C compiler.
    println!("cargo::rustc-env=MATHILDA_TARGET={}", std::env::var("TARGET").unwrap_or_default());
}

/// Its crate has checked the version. Contexts run on many threads, and their integers are freed on any.
fn check_system_flint() {
    let headers = std::env::var("DEP_FLINT_INCLUDE_DIR").expect("flint3-sys names the folder of its headers");
    let settings = std::fs::read_to_string(format!("{headers}/flint/flint-config.h")).unwrap_or_default();
    for setting in ["FLINT_USES_TLS", "FLINT_USES_PTHREAD"] {
        if !settings.contains(&format!("#define {setting} 1")) {
            println!("cargo::error=the FLINT in {headers} is not thread-safe: it lacks {setting}");
        }
    }
}
