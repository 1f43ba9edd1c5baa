//! Programs and text of the releases still work. The folder of the second has only what was new in it.
//! The files in `tests/released` never change.

use crate::c_abi::passes;
use crate::support::{compile, in_project, script};
use mathilda::{Context, Form};
use std::path::Path;
use std::process::Command;

fn read(name: &str) -> String {
    std::fs::read_to_string(in_project("tests/released").join(name)).unwrap()
}

/// Puts the files side by side, and runs those that are programs.
fn run_copies(folder: &str, names: &[&str]) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
    std::fs::create_dir_all(&folder).unwrap();
    let copy_of = |name: &str| folder.join(Path::new(name).file_name().unwrap());
    for name in names {
        std::fs::write(copy_of(name), read(name)).unwrap();
    }
    for name in names.iter().filter(|name| name.ends_with(".c") || name.ends_with(".cpp")) {
        passes(&mut Command::new(compile(&copy_of(name), true)));
    }
}

#[test]
fn harnesses_run_with_the_header_that_they_had() {
    for name in ["api.c", "misuse.c", "threads.c", "api.cpp"] {
        passes(&mut Command::new(compile(&in_project("tests/released").join(name), true)));
    }
    let programs = ["check.h", "332a196/api.cpp", "332a196/lifetimes.cpp"];
    run_copies("second", &[&programs[..], &["332a196/mathilda.h", "332a196/mathilda.hpp"]].concat());
}

#[test]
fn harnesses_build_with_the_current_header() {
    run_copies("first_rebuilt", &["check.h", "api.c", "api.cpp"]);
    run_copies("second_rebuilt", &["check.h", "332a196/api.cpp", "332a196/lifetimes.cpp"]);
}

/// Each line is an InputForm, a tab, and the FullForm of the same expression.
#[test]
fn printed_forms_read_back() {
    let forms = read("printed.tsv") + &read("332a196/printed.tsv");
    assert!(forms.lines().count() > 100);
    for (input, full) in forms.lines().map(|line| line.split_once('\t').unwrap()) {
        let mut context = Context::new();
        assert_eq!(context.parse(full).unwrap().to_text(Form::Full).unwrap(), full);
        assert_eq!(context.eval(input).unwrap().to_text(Form::Full).unwrap(), full);
    }
}

#[test]
fn a_script_prints_what_it_printed() {
    for name in ["script", "332a196/script"] {
        assert_eq!(script(read(&format!("{name}.m"))).success(), read(&format!("{name}.out")).trim_end());
    }
}

/// What the user does with a name that was free at the first release has the same result whatever the name is.
#[test]
fn later_builtins_yield_their_names() {
    const USES: [&str; 7] = [
        "{Together[1/NAME + 1], D[NAME^3, NAME], Variables[NAME + 1], Simplify[Sqrt[NAME^2], NAME > 0]}",
        "NAME = 3; {NAME + 1, NAME[x]}",
        "{Table[NAME^2, {NAME, 2}], With[{NAME = 2}, NAME], Function[NAME, -NAME][1], NAME /. NAME -> 1}",
        "NAME[x_] := x^2; {NAME[3], NAME[0, 1], NAME[{x}, x], NAME'[2], Simplify[NAME[-x, 0] + NAME[x, 0]]}",
        "NAME[5] = 1; {NAME[5], NAME[0], N[NAME[1/2]], D[NAME[x], x], Expand[(1 + NAME[0])^2]}",
        "NAME[x_, y_] := y; NAME[a = 1, a = 2]; a",
        "SetAttributes[NAME, Orderless]; {NAME[2, 1], Attributes[NAME]}",
    ];
    let reserved = read("names.txt");
    let names = Context::new().names();
    let later: Vec<&String> = names.iter().filter(|name| !reserved.lines().any(|old| old == *name)).collect();
    assert!(later.len() >= 7);
    for name in later {
        // A name that sorts as this one does, and that nothing has taken.
        let free = format!("{name}Q0");
        for source in USES {
            let value = |name: &str| Context::new().eval(&source.replace("NAME", name)).unwrap().to_string();
            assert_eq!(value(name), value(&free).replace(&free, name), "{source}");
        }
        let mut context = Context::new();
        context.define_function(name, |_, args| Ok(Some((args.len() as i64).into()))).unwrap();
        assert_eq!(context.eval(&format!("{name}[0] + {name}[0, 0]")).unwrap().as_i64(), Some(3));
    }
}
