use super::definitions::Definitions;
use super::shared_values::SharedValues;
use crate::expr::{B, Expr, NULL};
use crate::limits::{self, Budget, CancelHandle, Counting, Error, HostPoll, Limits, Meter, Polling, Result};
use crate::output::Form;
use crate::syntax::{self, Parser, Source};
use std::ops::ControlFlow;
use std::sync::Arc;

const MAX_THREADS: usize = 1024;

type Printer = Arc<dyn Fn(&str) -> Result<()> + Send + Sync>;

/// Definitions, limits and warnings. A context serves one thread at a time, and shares nothing with
/// other contexts. After any error it keeps its definitions and stays usable.
///
/// ```
/// let mut context = mathilda::Context::new();
/// context.eval("f[x_] := 1/x + 1/(x + 1)")?;
/// assert_eq!(context.eval("Together[f[t]]")?.to_string(), "(1 + 2 t)/(t + t^2)");
/// # Ok::<(), mathilda::Error>(())
/// ```
#[derive(Default)]
pub struct Context {
    pub(super) definitions: Definitions,
    /// Definitions that are being applied, and all open frames of the evaluator.
    pub(super) recursion: u64,
    pub(super) frames: u64,
    /// Steps of the pattern match that is running.
    pub(super) match_steps: u64,
    pub(super) history: Vec<Expr>,
    /// How many local names `Module` has made.
    pub(super) module_count: u64,
    /// How often a function of the host has been called, or a line printed.
    pub(super) effects: u64,
    /// While a large formula is being evaluated.
    pub(super) shared_values: Option<SharedValues>,
    pub(super) has_descriptions: bool,
    pub(super) printer: Option<Printer>,
    limits: Limits,
    cancel: CancelHandle,
    meter: Meter,
    poll: Option<Arc<HostPoll>>,
    pool: Option<Arc<rayon::ThreadPool>>,
    warnings: Vec<String>,
    /// Whether a call is running, so that a new one comes from a host function.
    running: bool,
}

/// The outcome of one top-level expression of a script.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statement {
    /// The value.
    pub value: Expr,
    /// Whether the expression ends in `;`, which asks for no output.
    pub silent: bool,
}

/// Restores the counters of a context, also when a host function panics.
struct Running<'a> {
    context: &'a mut Context,
    before: (bool, u64, u64),
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        (self.context.running, self.context.recursion, self.context.frames) = self.before;
    }
}

/// A formula that comes out with a pattern in it was most likely meant to have a subscripted name.
fn advise_on_result(value: &Expr) {
    if value.head_is(|head| head.is_arithmetic() || head.is_function() || head.is_comparison()) {
        super::builtins::advise_on_patterns(value);
    }
}

impl Context {
    /// A context with no definitions and the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs one call of the public interface.
    pub(super) fn run<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let inner = self.running;
        let budget = if inner {
            Budget::inherited()
        } else {
            self.cancel.reset();
            Budget::new(self.limits, Some(self.cancel.clone()), self.meter.restart(), self.pool.clone())
        };
        let _polling = (!inner).then(|| Polling::start(self.poll.clone()));
        let running = Running { before: (inner, self.recursion, self.frames), context: self };
        running.context.running = true;
        let (outcome, warnings) = budget
            .run(|| limits::counting(Counting::Graphs, || limits::with_stack(0, || work(running.context))));
        drop(running);
        if inner {
            warnings.iter().cloned().for_each(limits::warn);
        }
        if outcome.as_ref().is_err_and(Error::is_out_of_memory) {
            crate::flint::runtime::return_memory();
        }
        if !inner {
            self.shared_values = None;
        }
        self.warnings = warnings;
        outcome
    }

    /// Reads and evaluates text. With several top-level expressions, gives the value of the last.
    /// Nothing is evaluated if any of them has a syntax error.
    pub fn eval(&mut self, source: &str) -> Result<Expr> {
        self.run(|context| context.value(&syntax::parse(source)?).inspect(advise_on_result))
    }

    /// Reads text and evaluates nothing.
    pub fn parse(&mut self, source: &str) -> Result<Expr> {
        self.run(|_| syntax::parse(source))
    }

    /// Evaluates an expression.
    pub fn evaluate(&mut self, expr: &Expr) -> Result<Expr> {
        self.run(|context| context.value(expr))
    }

    /// Evaluates the top-level expressions of a script in turn, each as a call of its own, until one
    /// fails or `each` breaks. Their values are kept for `%` and `Out`.
    pub fn eval_script(
        &mut self,
        source: &str,
        each: impl FnMut(&mut Self, Statement) -> ControlFlow<()>,
    ) -> Result<()> {
        self.script(source, None, each)
    }

    /// [`eval_script`](Self::eval_script), which tells `starting` the line of each expression before it runs.
    pub fn eval_script_by_line(
        &mut self,
        source: &str,
        mut starting: impl FnMut(usize),
        each: impl FnMut(&mut Self, Statement) -> ControlFlow<()>,
    ) -> Result<()> {
        self.script(source, Some(&mut starting), each)
    }

    fn script(
        &mut self,
        source: &str,
        mut starting: Option<&mut dyn FnMut(usize)>,
        mut each: impl FnMut(&mut Self, Statement) -> ControlFlow<()>,
    ) -> Result<()> {
        let (mut line, mut counted) = (1, 0);
        let source = Source::new(source);
        let mut parser = Parser::new(&source);
        loop {
            let next = self.run(|context| {
                let Some(input) = parser.statement()? else { return Ok(None) };
                if let Some(starting) = &mut starting {
                    let before = source.before(parser.statement_start);
                    (line, counted) = (line + syntax::line_ends(&before[counted..]), before.len());
                    crate::limits::with_host_stack(|| starting(line));
                }
                let (steps, silent) = match input.operands(B::CompoundExpression) {
                    [steps @ .., last] if !steps.is_empty() && *last == NULL => (steps, true),
                    steps => (steps, false),
                };
                let value = steps.iter().try_fold(NULL, |_, step| context.value(step))?;
                advise_on_result(&value);
                Ok(Some(Statement { value, silent }))
            })?;
            let Some(statement) = next else { return Ok(()) };
            self.history.push(statement.value.clone());
            if each(self, statement).is_break() {
                return Ok(());
            }
        }
    }

    /// Writes an expression under this context's limits.
    pub fn format(&mut self, expr: &Expr, form: Form) -> Result<String> {
        self.run(|context| context.printed(expr, form))
    }

    /// The warnings of the last call.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Gives the host each line that `Print` makes, with no line end. An error ends the call, as that of a
    /// [function of the host](Self::define_function) does. With no printer, the line becomes a warning.
    pub fn set_printer(&mut self, printer: impl Fn(&str) -> Result<()> + Send + Sync + 'static) {
        self.printer = Some(Arc::new(printer));
    }

    /// Has each later call run `poll` every few milliseconds on the calling thread, also while it waits for other
    /// threads. If that breaks, the call fails with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn set_poll(&mut self, poll: impl Fn() -> ControlFlow<()> + Send + Sync + 'static) {
        self.poll = Some(Arc::new(HostPoll { function: Box::new(poll), cancel: self.cancel.clone() }));
    }

    /// Removes the function of [`set_poll`](Self::set_poll).
    pub fn clear_poll(&mut self) {
        self.poll = None;
    }

    /// The limits on each call.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Sets the limits on later calls.
    pub fn set_limits(&mut self, limits: Limits) -> Result<()> {
        limits.validate().map(|()| self.limits = limits)
    }

    /// A handle with which another thread can stop the running call.
    pub fn cancel_handle(&self) -> CancelHandle {
        self.cancel.clone()
    }

    /// Sets how many threads share lists and large sums of fractions. Results do not depend on it.
    pub fn set_threads(&mut self, threads: usize) -> Result<()> {
        if !(1..=MAX_THREADS).contains(&threads) {
            return Err(Error::argument(format!("the thread count must be from 1 to {MAX_THREADS}")));
        }
        self.pool = (threads > 1).then(|| limits::thread_pool(threads)).transpose()?;
        Ok(())
    }

    pub(super) fn has_threads(&self) -> bool {
        self.pool.is_some()
    }

    /// The names of the builtins and of the symbols that have definitions, in order.
    pub fn names(&self) -> Vec<String> {
        let builtins =
            B::ALL.iter().map(|builtin| builtin.name()).chain(["I", "Infinity", "ComplexInfinity"]);
        let names: std::collections::BTreeSet<&str> = builtins.chain(self.definitions.names()).collect();
        names.into_iter().map(String::from).collect()
    }
}
