//! Builds and runs the harnesses in `tests/c`, and the examples.

use crate::support::{Run, compile, in_project, library_folder};
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn harness(name: &str) -> PathBuf {
    compile(&in_project("tests/c").join(name), true)
}

pub fn under_valgrind(program: &Path) -> Command {
    let mut command = Command::new("valgrind");
    command.args(["-q", "--error-exitcode=99", "--leak-check=full", "--fair-sched=yes"]);
    // FLINT and hashbrown keep pointers into the middle of their blocks, which valgrind calls possibly lost.
    command
        .args(["--errors-for-leak-kinds=definite,indirect", "--show-leak-kinds=definite,indirect"])
        .arg(program);
    command
}

pub fn passes(command: &mut Command) {
    let run = Run::of(command, b"");
    assert_eq!((run.code, run.out.as_str(), run.err.as_str()), (Some(0), "", ""));
}

#[test]
fn every_function_works_and_leaks_nothing() {
    let program = harness("api.c");
    // Its function of the host recurses to the limit, which must not take a new stack at each level.
    passes(Command::new("sh").args(["-c", "ulimit -v 4000000; exec \"$0\""]).arg(&program));
    passes(&mut under_valgrind(&program));
}

#[test]
fn every_function_survives_misuse() {
    passes(&mut under_valgrind(&harness("misuse.c")));
}

#[test]
fn the_harnesses_call_every_function() {
    let read = |path: &str| std::fs::read_to_string(in_project(path)).unwrap();
    let (header, misuse) = (read("include/mathilda.h"), read("tests/c/misuse.c") + "mathilda_version");
    let words = header.split([' ', '*', '\n']).filter(|word| word.starts_with("mathilda_"));
    let functions: Vec<&str> =
        words.filter_map(|word| Some(word.split_once('(')?.0)).filter(|name| !name.ends_with(')')).collect();
    assert!(functions.len() > 50);
    assert_eq!(functions.into_iter().filter(|name| !misuse.contains(name)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_cpp_header() {
    passes(&mut under_valgrind(&harness("api.cpp")));
}

#[test]
fn threads_share_expressions_and_cancel() {
    let program = harness("threads.c");
    passes(&mut Command::new(&program));
    passes(&mut under_valgrind(&program));
}

#[test]
fn work_that_is_given_up_stops_and_is_freed() {
    let program = harness("memory.c");
    passes(&mut Command::new(&program));
    passes(&mut under_valgrind(&program));
}

#[test]
fn a_small_stack_is_enough() {
    passes(&mut Command::new(harness("small_stack.c")));
}

#[test]
fn unusual_hosts_are_served() {
    passes(&mut Command::new(harness("hosts.c")));
    passes(&mut under_valgrind(&harness("lifetimes.cpp")));
}

#[test]
fn memory_stays_flat() {
    passes(&mut Command::new(harness("flat_memory.c")));
}

#[test]
fn unloading_is_safe() {
    passes(
        Command::new(compile(&in_project("tests/c/unload.c"), false))
            .arg(library_folder().join("libmathilda.so")),
    );
}

#[test]
fn the_examples_for_users_of_other_libraries_hold() {
    let page = std::fs::read_to_string(in_project("docs/moving.md")).unwrap();
    let blocks: Vec<_> = page.split("```cpp").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(!blocks.is_empty());
    let opening =
        "#undef NDEBUG\n#include <cassert>\n#include <mathilda/matrix.hpp>\nusing namespace mathilda;";
    let program = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("moving.cpp");
    std::fs::write(&program, format!("{opening}\nint main() {{{{{}}}}}\n", blocks.join("}\n{"))).unwrap();
    passes(&mut Command::new(compile(&program, true)));
}

#[test]
fn the_examples_run() {
    let output = |program: PathBuf| Run::of(&mut Command::new(program), b"").success();
    assert!(output(compile(&in_project("examples/demo.c"), true)).ends_with("= Sin[2 x]"));
    assert_eq!(output(compile(&in_project("examples/demo.cpp"), true)), "1/(1 + x^2)^(3/2)\n1\n0.512");
    let arm = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("arm.c");
    std::fs::write(
        &arm,
        output(compile(&in_project("examples/robot.cpp"), true)) + "\nint main(void) { return 0; }\n",
    )
    .unwrap();
    passes(&mut Command::new(compile(&arm, false)));
    assert_eq!(
        output(library_folder().join("examples/demo")),
        "Sqrt[x^2] is x if x > 0\nbut not at {x -> -2}"
    );
}
