//! Infix text in the public interface.

use super::{Context, builtins};
use crate::expr::{B, Expr};
use crate::infix::{self, Vocabulary};
use crate::limits::Result;

/// Whether `trig_expand` or `trigexpand` spells `TrigExpand`.
fn spells(name: &str, head: B) -> bool {
    name.bytes().filter(|&byte| byte != b'_').eq(head.name().bytes().map(|byte| byte.to_ascii_lowercase()))
}

/// The operations under their names in Python. SymPy's arguments for the common ones work too.
fn operation(name: &str, args: &[Expr]) -> Option<Expr> {
    let rule = |old: &Expr, new: &Expr| Expr::call(B::Rule, [old.clone(), new.clone()]);
    let list = |items: &[Expr]| Expr::call(B::List, items.iter().cloned());
    let on = |head: B, subject: &Expr, second: Expr| Some(Expr::call(head, [subject.clone(), second]));
    match (name, args) {
        ("subs", [subject, old, new]) => on(B::ReplaceAll, subject, rule(old, new)),
        ("limit", [subject, x, point]) => on(B::Limit, subject, rule(x, point)),
        ("residue", [subject, point @ ..]) if point.len() == 2 => on(B::Residue, subject, list(point)),
        ("series", [subject, x, point, order]) => {
            let last = Expr::call(B::Subtract, [order.clone(), 1.into()]);
            Some(Expr::call(B::Normal, on(B::Series, subject, list(&[x.clone(), point.clone(), last]))))
        }
        ("solve", [zero, x]) if !zero.head_is(B::is_container) => {
            on(B::Solve, &Expr::call(B::Equal, [zero.clone(), 0.into()]), x.clone())
        }
        ("N" | "evalf", _) => Some(Expr::call(B::N, args.iter().cloned())),
        _ => {
            let heads = builtins::ALGEBRAIC_GROUPS.iter().copied().flatten().map(|entry| entry.name);
            let head = heads
                .chain([B::HornerForm, B::PiecewiseExpand, B::Rationalize, B::GCD, B::LCM])
                .find(|&head| spells(name, head))?;
            Some(Expr::call(head, args.iter().cloned()))
        }
    }
}

impl Context {
    /// Reads and evaluates a formula as SymPy, GiNaC, Maple or C write it. The text can assign nothing, and calls only
    /// mathematical functions and the user's own. If `names` are given, any other variable or unknown function is a
    /// syntax error, and `E`, `I` and `pi` are variables if they are among them.
    ///
    /// ```
    /// let mut context = mathilda::Context::new();
    /// let formula = context.parse_infix("k_on*exp(-t)/2", Some(&["k_on", "t"]))?;
    /// assert_eq!(formula.to_text(mathilda::Form::Infix)?, "exp(-t)*k_on/2");
    /// # Ok::<(), mathilda::Error>(())
    /// ```
    pub fn parse_infix(&mut self, text: &str, names: Option<&[&str]>) -> Result<Expr> {
        let vocabulary =
            Vocabulary { names: names.map(|names| names.iter().copied().collect()), operations: None };
        self.run(|context| context.value(&infix::read(text, &vocabulary)?))
    }

    /// The value of each line of infix text, in which `simplify(...)` and the other operations can be called.
    pub fn eval_infix(&mut self, text: &str) -> Result<Vec<Expr>> {
        let vocabulary = Vocabulary { names: None, operations: Some(operation) };
        self.run(|context| {
            infix::read_lines(text, &vocabulary)?.iter().map(|formula| context.value(formula)).collect()
        })
    }
}
