//! Expressions by the public API, which cannot fail on what the tests give it.

use mathilda::{Context, Expr, Result};
use std::cell::RefCell;

pub fn built(work: impl FnOnce(&mut Context) -> Result<Expr>) -> Expr {
    thread_local! {
        static CONTEXT: RefCell<Context> = RefCell::new(Context::new());
    }
    CONTEXT.with_borrow_mut(work).unwrap()
}

pub fn parsed(text: &str) -> Expr {
    built(|context| context.parse(text))
}

/// A call that is not evaluated.
pub fn written(head: &Expr, args: &[Expr]) -> Expr {
    built(|context| context.unevaluated_call(head, args))
}

pub fn written_call(head: &str, args: &[Expr]) -> Expr {
    written(&parsed(head), args)
}

pub fn evaluated_call(head: &str, args: &[Expr]) -> Expr {
    let head = parsed(head);
    built(|context| context.call(&head, args))
}

pub fn sum(a: &Expr, b: &Expr) -> Expr {
    built(|context| context.add(a, b))
}

pub fn difference(a: &Expr, b: &Expr) -> Expr {
    built(|context| context.subtract(a, b))
}

pub fn product(a: &Expr, b: &Expr) -> Expr {
    built(|context| context.multiply(a, b))
}

pub fn negated(expr: &Expr) -> Expr {
    product(&(-1).into(), expr)
}

pub fn ratio(numerator: i64, denominator: i64) -> Expr {
    Expr::fraction(numerator, denominator).unwrap()
}

pub fn complex(re: Expr, im: Expr) -> Expr {
    sum(&re, &product(&im, &Expr::symbol("I").unwrap()))
}
