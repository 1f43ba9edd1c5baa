use mathilda::Context;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Once;

pub const COMMAND: &str = env!("CARGO_BIN_EXE_mathilda");

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap_or_else(|why| panic!("{command:?}: {why}"));
        // A program that fails early closes its input.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_end().to_owned();
        Self { code: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }

    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.err);
        self.out
    }
}

pub fn mathilda(args: &[&str]) -> Run {
    Run::of(Command::new(COMMAND).args(args), b"")
}

pub fn script(source: impl AsRef<[u8]>) -> Run {
    Run::of(&mut Command::new(COMMAND), source.as_ref())
}

pub fn numeric_functions() -> Vec<String> {
    let mut context = Context::new();
    let mut names = context.names();
    names.retain(|name| {
        context.eval(&format!("Attributes[{name}]")).unwrap().to_string().contains("NumericFunction")
    });
    assert!(names.len() > 40);
    names
}

/// The folder of the shared library, which `cargo test` does not build by itself.
pub fn library_folder() -> &'static Path {
    static BUILD: Once = Once::new();
    BUILD.call_once(|| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--lib", "--profile", if cfg!(debug_assertions) { "dev" } else { "release" }]);
        // Build scripts watch variables that cargo has set for this test, and would run again.
        for (name, _) in std::env::vars().filter(|(name, _)| is_set_for_tests(name)) {
            cargo.env_remove(name);
        }
        Run::of(cargo.current_dir(in_project("")), b"").success();
    });
    Path::new(COMMAND).parent().unwrap()
}

fn is_set_for_tests(variable: &str) -> bool {
    variable == "OUT_DIR" || variable.starts_with("CARGO_PKG_") || variable.starts_with("CARGO_MANIFEST_")
}

/// Compiles strict C99 or C++17 against the headers, and returns the program.
pub fn compile(source: &Path, links_library: bool) -> PathBuf {
    let is_cpp = source.extension().unwrap() == "cpp";
    let mut build = cc::Build::new();
    build.target(env!("MATHILDA_TARGET")).host(env!("MATHILDA_TARGET")).opt_level(1).cpp(is_cpp);
    // Lines are all that valgrind needs, and the types of C++ take long to describe.
    build.debug(false).flag("-g1");
    // Headers beside the source, as those of a release are, come before today's.
    let folder = source.parent().unwrap();
    build
        .cargo_metadata(false)
        .std(if is_cpp { "c++17" } else { "c99" })
        .includes([folder, &in_project("include")]);
    let name = format!("{}_{}", folder.file_name().unwrap().display(), source.file_name().unwrap().display());
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name.replace('.', "_"));
    let mut command = build.get_compiler().to_command();
    command.args(["-Wall", "-Wextra", "-Wpedantic", "-Werror"]).arg(source).arg("-o").arg(&program);
    if links_library {
        command.arg(library_folder().join("libmathilda.so"));
    }
    Run::of(command.args(["-pthread", "-lm", "-ldl"]), b"").success();
    program
}
