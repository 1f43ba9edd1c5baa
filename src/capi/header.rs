//! The committed header is what cbindgen makes of `src/capi`. `make header` rewrites it.

use std::path::Path;

#[test]
fn the_header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let bindings =
        cbindgen::Builder::new().with_config(config).with_src(root.join("src/capi/mod.rs")).generate();
    let (mut generated, path) = (Vec::new(), root.join("include/mathilda.h"));
    bindings.unwrap().write(&mut generated);
    if std::env::var_os("MATHILDA_WRITE_HEADER").is_some() {
        std::fs::write(&path, &generated).unwrap();
    }
    assert!(std::fs::read(&path).unwrap() == generated, "include/mathilda.h is stale: run `make header`");
}
