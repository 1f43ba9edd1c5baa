//! The `mathilda` command.

mod arguments;
mod decoding;
mod help;
mod progress;
mod repl;

use arguments::{Arguments, Input, Request, USAGE};
use mathilda::{Context, CountingAllocator, Error, ErrorKind, Expr, Form};
use std::io::{self, IsTerminal, Read, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator::new(std::alloc::System);

/// Whether the top-level expression that is running has called `Print`.
static HAS_PRINTED: AtomicBool = AtomicBool::new(false);

enum Failure {
    /// Nobody reads the output any more.
    ClosedPipe,
    Message(String),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Message(format!("cannot write the output: {error}"))
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Message(error.to_string())
    }
}

/// A failure to write to standard error has nowhere to be reported.
fn report(kind: &str, message: &str) {
    let _ = writeln!(io::stderr(), "mathilda: {kind}{message}");
}

fn report_warnings(context: &Context) {
    context.warnings().iter().for_each(|warning| report("warning: ", warning));
}

fn print(context: &mut Context, prefix: &str, value: &Expr) -> Result<(), Failure> {
    // The evaluation has already warned of a CForm that cannot be written.
    let text = context.format(value, Form::Input).or_else(|error| match error.kind() {
        ErrorKind::Argument => context.format(value, Form::Full),
        _ => Err(error),
    })?;
    Ok(writeln!(io::stdout(), "{prefix}{text}")?)
}

/// A line that ends by printing has shown its output, so its `Null` is left out.
fn is_printed_null(value: &Expr) -> bool {
    HAS_PRINTED.swap(false, Ordering::Relaxed) && value.symbol_name() == Some("Null")
}

/// Runs a script, and passes on the value of each expression, or `None` for one that ends in `;`.
fn run_script(
    context: &mut Context,
    source: &str,
    mut each: impl FnMut(&mut Context, Option<Expr>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut outcome = Ok(());
    HAS_PRINTED.store(false, Ordering::Relaxed);
    let finished = |context: &mut Context, statement: mathilda::Statement| {
        progress::stop();
        report_warnings(context);
        outcome = each(
            context,
            (!statement.silent && !is_printed_null(&statement.value)).then_some(statement.value),
        );
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let evaluated = if progress::is_wanted() {
        context.eval_script_by_line(source, progress::start, finished)
    } else {
        context.eval_script(source, finished)
    };
    progress::stop();
    evaluated.inspect_err(|_| report_warnings(context))?;
    outcome
}

/// What infix text has no form for, such as a call that was refused, is printed in the language.
fn run_infix(context: &mut Context, source: &str) -> Result<(), Failure> {
    let values = context.eval_infix(source);
    report_warnings(context);
    for value in values? {
        match context.format(&value, Form::Infix) {
            Err(error) if error.kind() == ErrorKind::Argument => print(context, "", &value)?,
            text => writeln!(io::stdout(), "{}", text?)?,
        }
    }
    Ok(())
}

fn write_printed_line(line: &str) -> mathilda::Result<()> {
    HAS_PRINTED.store(true, Ordering::Relaxed);
    match progress::hidden(|| writeln!(io::stdout(), "{line}")) {
        Ok(()) => Ok(()),
        Err(why) if why.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
        Err(why) => Err(Error::new(ErrorKind::Internal, format!("cannot write the output: {why}"))),
    }
}

fn run(arguments: Arguments) -> Result<(), Failure> {
    // The process ends next, which is quicker than freeing what the context holds.
    let context = Box::leak(Box::new(Context::new()));
    let mut limits = context.limits();
    limits.time = arguments.timeout.unwrap_or(limits.time);
    limits.memory = arguments.memory;
    context.set_limits(limits)?;
    context.set_threads(arguments.threads)?;
    context.set_printer(write_printed_line);
    let (name, bytes) = match arguments.input {
        Input::Expression(source) if arguments.is_infix => return run_infix(context, &source),
        Input::Expression(source) => {
            let mut last = None;
            run_script(context, &source, |_, value| {
                last = value;
                Ok(())
            })?;
            return last.map_or(Ok(()), |value| print(context, "", &value));
        }
        Input::Standard if io::stdin().is_terminal() && !arguments.is_infix => return repl::run(context),
        Input::Standard => {
            let mut bytes = Vec::new();
            ("standard input".into(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        }
        Input::File(path) => (path.display().to_string(), std::fs::read(path)),
    };
    let bytes = bytes.map_err(|why| Failure::Message(format!("cannot read {name}: {why}")))?;
    if arguments.is_infix {
        return run_infix(context, &decoding::decode(&bytes));
    }
    run_script(context, &decoding::decode(&bytes), |context, value| {
        value.map_or(Ok(()), |value| print(context, "", &value))
    })
}

fn main() -> ExitCode {
    let outcome = match arguments::parse(std::env::args_os().skip(1)) {
        Ok(Request::Run(arguments)) => run(arguments),
        Ok(Request::Help) => write!(io::stdout(), "{USAGE}").map_err(Failure::from),
        Ok(Request::Version) => {
            writeln!(io::stdout(), "mathilda {}", mathilda::VERSION).map_err(Failure::from)
        }
        Err(message) => {
            report("", &format!("{message} (see mathilda --help)"));
            return ExitCode::from(2);
        }
    };
    match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Message(message)) => {
            report("", &message);
            ExitCode::FAILURE
        }
    }
}
