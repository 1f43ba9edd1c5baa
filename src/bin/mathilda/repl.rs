//! The session on a terminal.

use crate::{Failure, help, print, report, run_script};
use mathilda::Context;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Editor, Helper, highlight::Highlighter, hint::Hinter};
use std::io::{self, Write};

struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = line[..cursor].trim_end_matches(|c: char| c.is_alphanumeric() || c == '$');
        let word = line[before.len()..cursor].trim_start_matches(|c: char| c.is_ascii_digit());
        let matches = self.0.iter().filter(|name| !word.is_empty() && name.starts_with(word));
        Ok((cursor - word.len(), matches.cloned().collect()))
    }
}

impl Validator for Names {
    /// An open bracket or a trailing operator continues on the next line, unless that is left empty.
    fn validate(&self, input: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let is_open = Context::new().parse(input.input()).is_err_and(|error| error.is_incomplete_input());
        Ok(if is_open && !input.input().ends_with('\n') {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}

impl Helper for Names {}

fn terminal_failure(why: impl std::fmt::Display) -> Failure {
    Failure::Message(format!("cannot use the terminal: {why}"))
}

pub fn run(context: &mut Context) -> Result<(), Failure> {
    let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true).build();
    let mut editor = Editor::with_config(config).map_err(terminal_failure)?;
    // The editor installs a handler of its own, so this one comes after it.
    let handle = context.cancel_handle();
    ctrlc::set_handler(move || handle.cancel()).map_err(terminal_failure)?;
    let history = std::env::home_dir().map(|home| home.join(".mathilda_history"));
    // A session works without its history file.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    let mut line = 1;
    loop {
        editor.set_helper(Some(Names(context.names())));
        let source = match editor.readline(&format!("In[{line}]:= ")) {
            Ok(source) if matches!(source.trim(), "Quit" | "Quit[]" | "Exit" | "Exit[]") => return Ok(()),
            Ok(source) => source,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(why) => return Err(terminal_failure(why)),
        };
        let _ = history.as_ref().map(|path| editor.append_history(path));
        if let Some(name) = source.trim().strip_prefix('?') {
            writeln!(io::stdout(), "{}", help::entry(name.trim_start_matches(['?', ' ']), &context.names()))?;
            continue;
        }
        let outcome = run_script(context, &source, |context, value| {
            line += 1;
            let shown = value.filter(|value| value.symbol_name() != Some("Null"));
            let unwarned = shown.as_ref().filter(|_| context.warnings().is_empty());
            if let Some(suggestion) = unwarned.and_then(|value| help::suggestion(value, &context.names())) {
                report("", &suggestion);
            }
            shown.map_or(Ok(()), |value| print(context, &format!("Out[{}]= ", line - 1), &value))
        });
        match outcome {
            Err(Failure::Message(message)) => report("", &message),
            outcome => outcome?,
        }
    }
}
