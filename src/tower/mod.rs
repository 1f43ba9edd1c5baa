//! The normal form for rational functions of circular or hyperbolic functions, radicals and other kernels.
//!
//! Functions of one angle are rational in the tangent of its half (`angles`), and each radical is tied to
//! its radicand in those terms. The fraction is factored, and `product` finds the cheapest product of
//! `words` with those factors: radicands, sums of the input, and each factor in each basis.

mod angles;
mod product;
mod radicands;
mod singularities;
mod spelling;
mod words;

use crate::expr::{B, Expr};
use crate::limits::Result;
use crate::ring::{Aliases, Fraction, Ring, Style};
use angles::Angle;

pub(crate) struct Tower {
    ring: Ring,
    input: Expr,
    angles: Vec<Angle>,
    /// For each angle, the generator that is the cosine of its half, if there is one.
    half_cosines: Vec<Option<usize>>,
    fraction: Fraction,
}

/// Visits what ring operations and powers reach, with the kernels as leaves.
fn walk_skeleton<'a>(expr: &'a Expr, visit: &mut impl FnMut(&'a Expr)) {
    visit(expr);
    let inside = match expr.builtin_head() {
        Some(B::Plus | B::Times) => expr.args(),
        Some(B::Power) => &expr.args()[..1],
        _ => return,
    };
    expr.descend(|| inside.iter().for_each(|part| walk_skeleton(part, visit)));
}

impl Tower {
    /// `None` if a denominator is a zero divisor.
    pub fn new(expr: &Expr, with_trig: bool) -> Result<Option<Self>> {
        let mut tower = Self::unconverted(expr, with_trig)?;
        if let Some(unified) = radicands::unified(&mut tower.ring, expr)? {
            tower = Self::unconverted(&unified, with_trig)?;
        }
        let fraction = tower.ring.convert(&tower.input)?;
        Ok(tower.ring.with_rational_denominator(&fraction)?.map(|fraction| Self { fraction, ..tower }))
    }

    fn unconverted(expr: &Expr, with_trig: bool) -> Result<Self> {
        let mut aliases = Aliases::default();
        let angles = if with_trig { angles::parametrize(expr, &mut aliases)? } else { Vec::new() };
        // The base of a symbolic power is in the ring too, so that its other powers can join that one.
        let mut roots = vec![expr.clone()];
        walk_skeleton(expr, &mut |part| {
            let base =
                part.binary(B::Power).filter(|(base, exponent)| !exponent.is_number() && !base.is_constant());
            roots.extend(base.map(|(base, _)| base.clone()));
        });
        roots.extend(angles.iter().flat_map(Angle::symbols));
        // The ring converts only the powers that it has seen, and the words of double angles have these.
        roots.extend(angles.iter().flat_map(|angle| [-1, 2, 3, 4].map(|n| angle.tangent.powi(n))));
        let ring = Ring::with_aliases(&roots, Style { generic: true, ..Style::ALGEBRAIC }, aliases)?;
        let half_cosines =
            angles.iter().map(|angle| ring.position(&angle.half_cosine_squared().sqrt())).collect();
        Ok(Self { ring, input: expr.clone(), angles, half_cosines, fraction: Fraction::zero() })
    }

    pub fn is_zero(&self) -> bool {
        self.fraction.is_zero()
    }

    /// Whether each factor has at most so many terms, and at most that degree in each generator.
    pub fn is_within(&self, terms: usize, degree: u64) -> bool {
        self.ring.is_within(&self.fraction, terms, degree)
    }

    /// The smallest products that are found. Only their symbolic powers can be undefined where the input is not.
    pub fn products(mut self) -> Result<Vec<Expr>> {
        if self.is_zero() {
            return Ok(vec![0.into()]);
        }
        let Some(vocabulary) = self.vocabulary()? else { return Ok(Vec::new()) };
        let mut forms = Vec::new();
        for form in product::cheapest(&vocabulary)? {
            let form = self.angles.iter().try_fold(form, |form, angle| angle.with_half_cosine(&form))?;
            if self.angles.iter().all(|angle| !form.contains(&angle.tangent)) {
                forms.push(form);
            }
        }
        Ok(forms)
    }
}
