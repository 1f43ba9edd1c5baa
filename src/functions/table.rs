//! The function table: one row holds all that is known of a function of a given count of arguments.

use super::domain::Requirement;
use super::rows::{self, Place};
use crate::expr::{B, Expr};
use crate::flint::Ball;
use once_cell::sync::Lazy;
use std::borrow::Cow;

/// The count of a row that takes any number of arguments.
pub(super) const ANY: usize = usize::MAX;

/// What happens when the first argument is negated.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Symmetry {
    Odd,
    /// Odd, but with a finite non-zero value at 0, so the sign only leaves a constant argument.
    OddExceptAtZero,
    Even,
    None,
}

/// The value at real doubles, which is NaN where the true value is not real.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Machine {
    Unary(fn(f64) -> f64),
    /// Folded from the left over any more arguments.
    Binary(fn(f64, f64) -> f64),
    /// The centre of an enclosure.
    Enclosed,
}

type EncloseKnowing = fn(&[Expr], &[Ball]) -> Ball;
type Cuts = fn(&[Expr]) -> Vec<Expr>;
type Near = fn(&[Expr], Place, i64) -> Option<Expr>;
type Domain = fn(&[Expr]) -> Vec<Requirement>;

#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub head: B,
    pub count: usize,
    symmetry: Symmetry,
    exact: fn(B, &[Expr]) -> Option<Expr>,
    /// By the argument at a position. `None` where there is no complex derivative in closed form.
    pub derivative: fn(&[Expr], usize) -> Option<Expr>,
    pub enclose: fn(&[Ball]) -> Ball,
    /// In its place, if the arguments as they are written tell more than their enclosures.
    pub enclose_knowing: Option<EncloseKnowing>,
    pub machine: Machine,
    /// Conditions under which the function has a finite value.
    pub domain: Domain,
    /// Whether it has none anywhere else.
    pub domain_is_exact: bool,
    /// Values that lie on the negative real axis just where the function has a cut, and are 0 at its branch points.
    /// Elsewhere in its domain it is analytic. `None` if it is not.
    pub cuts: Option<Cuts>,
    /// A formula for it where its last argument is near a place, with about so many terms before any remainder.
    pub near: Near,
    /// Whether real arguments give a real value.
    pub keeps_real: bool,
    /// Whether it jumps at ordinary arguments, which must therefore not be rounded.
    pub jumps: bool,
    /// A name, or a template in which `#k` is an argument and `@k` is one in parentheses if it needs them.
    pub tex: &'static str,
    /// A name or a template for `<math.h>`, and one for `<complex.h>`. Empty if C has none.
    c: &'static str,
    /// Builds that template for `<math.h>`, if it is long.
    long_c: Option<fn() -> String>,
    pub complex_c: &'static str,
    /// An unevaluated expression that C writes in place of the call, where it has no notation.
    pub c_equivalent: Option<fn(&[Expr]) -> Expr>,
    /// SymPy's function of the same arguments. After a colon, the positions in which it takes them.
    pub sympy: &'static str,
}

/// A row for a function that is defined everywhere, and has nothing but its enclosure.
pub(super) const fn function(head: B, count: usize, enclose: fn(&[Ball]) -> Ball) -> Row {
    Row {
        head,
        count,
        symmetry: Symmetry::None,
        exact: |_, _| None,
        derivative: |_, _| None,
        enclose,
        enclose_knowing: None,
        machine: Machine::Enclosed,
        domain: |_| Vec::new(),
        domain_is_exact: true,
        cuts: None,
        near: |_, _, _| None,
        keeps_real: false,
        jumps: false,
        tex: "",
        c: "",
        long_c: None,
        complex_c: "",
        c_equivalent: None,
        sympy: "",
    }
}

impl Row {
    pub(super) const fn odd(self) -> Self {
        Self { symmetry: Symmetry::Odd, ..self }
    }

    pub(super) const fn odd_except_at_zero(self) -> Self {
        Self { symmetry: Symmetry::OddExceptAtZero, ..self }
    }

    pub(super) const fn even(self) -> Self {
        Self { symmetry: Symmetry::Even, ..self }
    }

    pub(super) const fn real(self) -> Self {
        Self { keeps_real: true, ..self }
    }

    pub(super) const fn jumping(self) -> Self {
        Self { jumps: true, ..self }
    }

    pub(super) const fn exact(self, exact: fn(B, &[Expr]) -> Option<Expr>) -> Self {
        Self { exact, ..self }
    }

    pub(super) const fn slope(self, derivative: fn(&[Expr], usize) -> Option<Expr>) -> Self {
        Self { derivative, ..self }
    }

    pub(super) const fn knowing_arguments(self, enclose: EncloseKnowing) -> Self {
        Self { enclose_knowing: Some(enclose), ..self }
    }

    pub(super) const fn unary(self, function: fn(f64) -> f64) -> Self {
        Self { machine: Machine::Unary(function), ..self }
    }

    pub(super) const fn binary(self, function: fn(f64, f64) -> f64) -> Self {
        Self { machine: Machine::Binary(function), ..self }
    }

    /// Defined exactly where these hold.
    pub(super) const fn needs(self, domain: Domain) -> Self {
        Self { domain, ..self }
    }

    /// Defined at least where these hold.
    pub(super) const fn safe_where(self, domain: Domain) -> Self {
        Self { domain, domain_is_exact: false, ..self }
    }

    pub(super) const fn analytic_off(self, cuts: Cuts) -> Self {
        Self { cuts: Some(cuts), ..self }
    }

    pub(super) const fn meromorphic(self) -> Self {
        self.analytic_off(|_| Vec::new())
    }

    pub(super) const fn expanded_by(self, near: Near) -> Self {
        Self { near, ..self }
    }

    pub(super) const fn named(self, tex: &'static str, sympy: &'static str) -> Self {
        Self { tex, sympy, ..self }
    }

    pub(super) const fn in_c(self, c: &'static str, complex_c: &'static str) -> Self {
        Self { c, complex_c, ..self }
    }

    pub(super) const fn in_c_by(self, template: fn() -> String) -> Self {
        Self { long_c: Some(template), ..self }
    }

    /// The name or the template for `<math.h>`. It means what `machine` does.
    pub fn c(&self) -> Cow<'static, str> {
        self.long_c.map_or(self.c.into(), |template| template().into())
    }

    pub(super) const fn in_c_as(self, equivalent: fn(&[Expr]) -> Expr) -> Self {
        Self { c_equivalent: Some(equivalent), ..self }
    }

    /// The exact value, or the call with a sign taken out.
    pub(super) fn evaluate(&self, args: &[Expr]) -> Option<Expr> {
        if let Some(value) = (self.exact)(self.head, args) {
            return Some(value);
        }
        let (x, others) = args.split_first()?;
        let is_odd = match self.symmetry {
            Symmetry::Odd => true,
            Symmetry::OddExceptAtZero if x.is_constant() && !x.is(B::Plus) => true,
            Symmetry::Even => false,
            _ => return None,
        };
        let mirrored = x
            .looks_negative()
            .then(|| super::call(self.head, [x.neg()].into_iter().chain(others.iter().cloned())))?;
        Some(if is_odd { mirrored.neg() } else { mirrored })
    }
}

pub(crate) fn all_rows() -> impl Iterator<Item = &'static Row> {
    rows::GROUPS.iter().copied().flatten()
}

pub(crate) fn row(head: B, count: usize) -> Option<&'static Row> {
    static BY_HEAD: Lazy<Vec<Vec<&Row>>> = Lazy::new(|| {
        let mut by_head = vec![Vec::new(); B::ALL.len()];
        all_rows().for_each(|row| by_head[row.head as usize].push(row));
        by_head
    });
    BY_HEAD[head as usize].iter().copied().find(|row| row.count == count || row.count == ANY)
}

pub(crate) fn row_of(call: &Expr) -> Option<&'static Row> {
    row(call.builtin_head().filter(|head| head.is_function())?, call.args().len())
}

#[test]
fn each_declared_function_has_a_row_for_each_count() {
    for &head in B::ALL {
        for count in 0..6 {
            assert_eq!(
                row(head, count).is_some(),
                head.is_function() && head.accepts(count),
                "{head:?} of {count}"
            );
        }
    }
}
