//! The gate cannot be passed by: only the wrappers name FLINT and GMP.

use crate::support::in_project;
use std::path::{Path, PathBuf};

fn files_that_mention(folder: &Path, text: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files_that_mention(&path, text));
        } else if std::fs::read_to_string(&path).unwrap().contains(text) {
            found.push(path);
        }
    }
    found
}

#[test]
fn only_the_wrappers_name_the_c_libraries() {
    for (text, homes) in [
        ("flint3_sys", &["src/flint/sys.rs"][..]),
        ("rug::", &["src/number", "src/flint"]),
        (".to_integer()", &["src/number", "src/flint"]),
        (".to_rational()", &["src/number", "src/flint"]),
        (".to_float(", &["src/number", "src/flint"]),
        ("gmp_mpfr_sys", &["src/flint/runtime"]),
    ] {
        let files = files_that_mention(&in_project("src"), text);
        let is_at_home = |file: &PathBuf| homes.iter().any(|home| file.starts_with(in_project(home)));
        assert!(!files.is_empty() && files.iter().all(is_at_home), "{text}: {files:?}");
    }
}
