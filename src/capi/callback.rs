//! Functions of the host.

use super::context::{mathilda_context, run};
use super::host::as_host;
use super::inspect::mathilda_expr;
use super::pointers::{message, required, terminated, utf8};
use super::status::{MATHILDA_OK, guarded, kind_of, mathilda_status};
use crate::{Context, Error, Expr, Result};
use std::ffi::{c_char, c_void};
use std::ops::ControlFlow;
use std::ptr::{self, NonNull};

/// A function of the host, called on the thread that evaluates.
///
/// It borrows the evaluated arguments, and may call any function on the context but
/// mathilda_context_free. It returns MATHILDA_OK with a new handle in `result`, which the library
/// then owns, or with `result` left NULL to leave the call as it is. MATHILDA_BAD_ARGUMENT leaves the
/// call as it is with a warning. Any other status ends the evaluation with that status. It must
/// return: no exception or long jump may leave it, and a thread that is ended inside it stops there for good.
///
/// It has 4 MiB of stack however deep the evaluation is, and the host's floating-point environment.
pub type mathilda_function = Option<
    unsafe extern "C-unwind" fn(
        context: *mut mathilda_context,
        arguments: *const *const mathilda_expr,
        count: usize,
        data: *mut c_void,
        result: *mut *mut mathilda_expr,
    ) -> mathilda_status,
>;

/// Frees the data of a function of the host. It must not use the context.
pub type mathilda_destructor = Option<unsafe extern "C-unwind" fn(data: *mut c_void)>;

/// Takes one line that `Print` has made: `length` bytes with no line end, and then a zero byte. Its status
/// counts as that of a mathilda_function. It must not use the context.
pub type mathilda_printer = Option<
    unsafe extern "C-unwind" fn(line: *const c_char, length: usize, data: *mut c_void) -> mathilda_status,
>;

/// Says whether the running call is to be cancelled. It may compute in other contexts. Its own refuses all but
/// mathilda_context_cancel, and must not be freed. It runs as a mathilda_function does, and must return.
pub type mathilda_poll = Option<unsafe extern "C-unwind" fn(data: *mut c_void) -> bool>;

/// A function of the host with its data.
struct Host<F> {
    context: *mut mathilda_context,
    function: F,
    data: *mut c_void,
    destructor: mathilda_destructor,
}

// SAFETY: only the thread that the context is serving uses the pointers.
unsafe impl<F> Send for Host<F> {}
// SAFETY: as above.
unsafe impl<F> Sync for Host<F> {}

impl Host<mathilda_printer> {
    fn print(&self, line: &str) -> Result<()> {
        let (printer, terminated) = (required(self.function, "printer")?, [line.as_bytes(), &[0]].concat());
        // SAFETY: the text outlives the call.
        let status = as_host(|| unsafe { printer(terminated.as_ptr().cast(), line.len(), self.data) });
        if status == MATHILDA_OK {
            return Ok(());
        }
        Err(Error::new(kind_of(status), format!("the host's printer gave status {status}")))
    }
}

impl Host<mathilda_poll> {
    fn poll(&self) -> ControlFlow<()> {
        // SAFETY: the context owns this function, so it is live.
        let context = unsafe { &*self.context };
        context.is_polling.set(true);
        // SAFETY: the host gave this function for this data.
        let cancels = self.function.is_some_and(|poll| as_host(|| unsafe { poll(self.data) }));
        context.is_polling.set(false);
        if cancels { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl Host<mathilda_function> {
    fn call(&self, engine: &mut Context, args: &[Expr]) -> Result<Option<Expr>> {
        let function = required(self.function, "function")?;
        let handles: Vec<mathilda_expr> = args.iter().map(|arg| mathilda_expr(arg.clone().into())).collect();
        let pointers: Vec<*const mathilda_expr> = handles.iter().map(ptr::from_ref).collect();
        // SAFETY: the context owns this definition, so it is live.
        let context = unsafe { &*self.context };
        let (outer, mut result) = (context.lent.replace(Some(NonNull::from(engine))), ptr::null_mut());
        context.error.take();
        // SAFETY: the arguments outlive the call, and the engine is not touched here until it returns.
        let status = as_host(|| unsafe {
            function(self.context, pointers.as_ptr(), pointers.len(), self.data, &mut result)
        });
        context.lent.set(outer);
        let value = match pointers.iter().position(|&argument| ptr::eq(argument, result)) {
            // A host that hands back a borrowed argument means its value.
            Some(at) => Some(args[at].clone()),
            // SAFETY: any other result is a handle that the host has given up.
            None => (!result.is_null()).then(|| unsafe { Box::from_raw(result) }.0.value().clone()),
        };
        if status == MATHILDA_OK {
            return Ok(value);
        }
        let reason = context.error.take().into_string().ok().filter(|reason| !reason.is_empty());
        Err(Error::new(
            kind_of(status),
            reason.unwrap_or_else(|| format!("the host's function gave status {status}")),
        ))
    }
}

impl<F> Drop for Host<F> {
    fn drop(&mut self) {
        if let Some(destructor) = self.destructor {
            // SAFETY: the host gave this function for this data, which is not used again.
            as_host(|| unsafe { destructor(self.data) });
        }
    }
}

/// Makes a function of the host callable as `name[...]`. The name of a protected builtin is a bad
/// argument; any other builtin gives way to the host's function.
///
/// `data` is passed to each call. `destructor`, unless it is NULL, gets it once: when this call
/// fails, when the name is cleared or registered again, or when the context is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_register_function(
    context: *mut mathilda_context,
    name: *const c_char,
    function: mathilda_function,
    data: *mut c_void,
    destructor: mathilda_destructor,
) -> mathilda_status {
    let host = Host { context, function, data, destructor };
    // SAFETY: the header's contract.
    unsafe {
        run(context, |engine| {
            required(function, "function")?;
            engine.define_function(utf8(terminated(name, "name")?, "name")?, move |engine, args| {
                host.call(engine, args)
            })
        })
    }
}

/// Hands each line of `Print` to the host. Without a printer, the line becomes a warning.
///
/// `data` and `destructor` are as for mathilda_register_function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_context_set_printer(
    context: *mut mathilda_context,
    printer: mathilda_printer,
    data: *mut c_void,
    destructor: mathilda_destructor,
) -> mathilda_status {
    let host = Host { context, function: printer, data, destructor };
    let set = |engine: &mut Context| {
        required(printer, "printer")?;
        engine.set_printer(move |line| host.print(line));
        Ok(())
    };
    // SAFETY: the header's contract.
    unsafe { run(context, set) }
}

/// Has each later call run `poll` every few milliseconds on the calling thread, also while it waits for other
/// threads. If that returns true, the call gives MATHILDA_CANCELLED. NULL removes the poll.
///
/// `data` and `destructor` are as for mathilda_register_function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_context_set_poll(
    context: *mut mathilda_context,
    poll: mathilda_poll,
    data: *mut c_void,
    destructor: mathilda_destructor,
) -> mathilda_status {
    let host = Host { context, function: poll, data, destructor };
    let set = |engine: &mut Context| {
        match poll {
            Some(_) => engine.set_poll(move || host.poll()),
            None => engine.clear_poll(),
        }
        Ok(())
    };
    // SAFETY: the header's contract.
    unsafe { run(context, set) }
}

/// For a function of the host that is about to fail: sets its reason. The text is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_set_error_message(
    context: *mut mathilda_context,
    text: *const c_char,
) -> mathilda_status {
    guarded(|| {
        // SAFETY: the header's contract.
        let (context, text) = unsafe { (required(context.as_ref(), "context")?, terminated(text, "text")?) };
        context.error.replace(message(&String::from_utf8_lossy(text)));
        Ok(())
    })
}

/// The value of a function of the host at `count` doubles, or NaN if it has none. A compiled expression may call it on
/// any thread. It must not use the context.
pub type mathilda_numeric_function =
    Option<unsafe extern "C-unwind" fn(arguments: *const f64, count: usize, data: *mut c_void) -> f64>;

impl Host<mathilda_numeric_function> {
    fn value(&self, args: &[f64]) -> f64 {
        let Some(function) = self.function else { return f64::NAN };
        // SAFETY: the host gave this function for this data.
        as_host(|| unsafe { function(args.as_ptr(), args.len(), self.data) })
    }
}

/// Describes the function with a name of any spelling. `derivatives` has a function for each of its `count` arguments,
/// such as `2 #1 &`, or the count is 0. `N` and compiled expressions call `numeric`. CForm, CFunction and TeXForm use
/// `c_name` and `tex` when they write in this context. Each of these three may be NULL.
///
/// `destructor`, unless it is NULL, gets `data` once neither the context nor a compiled expression needs it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mathilda_describe_function(
    context: *mut mathilda_context,
    name: *const c_char,
    derivatives: *const *const mathilda_expr,
    count: usize,
    c_name: *const c_char,
    tex: *const c_char,
    numeric: mathilda_numeric_function,
    data: *mut c_void,
    destructor: mathilda_destructor,
) -> mathilda_status {
    let host = Host { context, function: numeric, data, destructor };
    // SAFETY: the header's contract.
    unsafe {
        run(context, |engine| {
            let text = |text: *const c_char, name: &str| utf8(terminated(text, name)?, name);
            let mut description = crate::FunctionDescription::default().derivatives(&super::pointers::exprs(
                derivatives,
                count,
                "derivatives",
            )?);
            if !c_name.is_null() {
                description = description.c_name(text(c_name, "c_name")?);
            }
            if !tex.is_null() {
                description = description.tex(text(tex, "tex")?);
            }
            if numeric.is_some() {
                description = description.on_doubles(move |args| host.value(args));
            }
            engine.describe_function(text(name, "name")?, description)
        })
    }
}
