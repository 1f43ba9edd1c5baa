//! Questions about an expression as it stands, by the public API.

use mathilda::{Expr, Kind};

pub const ORDERS: &[&str] = &["Less", "LessEqual", "Greater", "GreaterEqual"];

pub trait Shape {
    fn is_atom(&self) -> bool;
    fn is_number(&self) -> bool;
    fn is_zero(&self) -> bool;
    fn is_symbol(&self, name: &str) -> bool;
    /// Whether it is a call of this head.
    fn is(&self, head: &str) -> bool;
    fn is_one_of(&self, heads: &[&str]) -> bool;
    /// The arguments if it is a call of this head, and otherwise itself alone.
    fn operands(&self, head: &str) -> &[Expr];
    /// Itself, unless it is a power.
    fn base(&self) -> &Expr;
    fn has_negative_exponent(&self) -> bool;
    /// Whether any part or head passes the test.
    fn any(&self, test: &dyn Fn(&Expr) -> bool) -> bool;
    fn contains(&self, part: &Expr) -> bool;
    fn has_call(&self, heads: &[&str]) -> bool;
    /// Whether it has no decimal.
    fn is_exact(&self) -> bool;
    /// Whether it is an infinity, an overflow or `Indeterminate`.
    fn is_exceptional(&self) -> bool;
    fn is_finite(&self) -> bool;
}

impl Shape for Expr {
    fn is_atom(&self) -> bool {
        self.kind() != Kind::Call
    }

    fn is_number(&self) -> bool {
        matches!(self.kind(), Kind::Integer | Kind::Rational | Kind::Real | Kind::Complex)
    }

    fn is_zero(&self) -> bool {
        self.as_i64() == Some(0)
    }

    fn is_symbol(&self, name: &str) -> bool {
        self.symbol_name() == Some(name)
    }

    fn is(&self, head: &str) -> bool {
        !self.is_atom() && self.head().is_symbol(head)
    }

    fn is_one_of(&self, heads: &[&str]) -> bool {
        heads.iter().any(|head| self.is(head))
    }

    fn operands(&self, head: &str) -> &[Expr] {
        if self.is(head) { self.args() } else { std::slice::from_ref(self) }
    }

    fn base(&self) -> &Expr {
        &self.operands("Power")[0]
    }

    fn has_negative_exponent(&self) -> bool {
        self.is("Power") && self.args()[1].to_f64().is_some_and(|exponent| exponent < 0.0)
    }

    fn any(&self, test: &dyn Fn(&Expr) -> bool) -> bool {
        test(self)
            || !self.is_atom() && (self.head().any(test) || self.args().iter().any(|arg| arg.any(test)))
    }

    fn contains(&self, part: &Expr) -> bool {
        self.any(&|other| other == part)
    }

    fn has_call(&self, heads: &[&str]) -> bool {
        self.any(&|part| part.is_one_of(heads))
    }

    fn is_exact(&self) -> bool {
        !self.any(&|part| match part.number_parts() {
            Some((a, b)) => a.kind() == Kind::Real || b.kind() == Kind::Real,
            None => part.kind() == Kind::Real,
        })
    }

    fn is_exceptional(&self) -> bool {
        self.is_one_of(&["DirectedInfinity", "Overflow"]) || self.is_symbol("Indeterminate")
    }

    fn is_finite(&self) -> bool {
        !self.any(&|part| part.is_exceptional())
    }
}
