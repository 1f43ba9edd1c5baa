//! Finitely many values among which all solutions lie. Each step may gain false ones, and loses none.

use super::selection::{Selection, value_at};
use super::{Solution, at, has_any, infinitely_many, rational, systems};
use crate::algebra;
use crate::expr::{B, E, Expr, ZERO, plus, times};
use crate::flint::Poly;
use crate::limits::{self, Error, ErrorKind, Result};
use crate::ring::{Domain, Ring, Style};
use crate::syntax::brief;
use crate::trig;
use crate::zero::Zero;

pub(super) struct Search<'a, 'b> {
    pub selection: &'a mut Selection<'b>,
}

pub(super) fn cannot_invert(part: &Expr) -> Error {
    Error::argument(format!("{} cannot be inverted to finitely many solutions", brief(part)))
}

impl Search<'_, '_> {
    /// A candidate lacks an unknown that the equations leave free.
    pub fn candidates(&mut self, differences: &[Expr], unknowns: &[Expr]) -> Result<Vec<Solution>> {
        limits::nested(|| self.of_system(differences, unknowns))
    }

    fn of_system(&mut self, differences: &[Expr], unknowns: &[Expr]) -> Result<Vec<Solution>> {
        let (open, closed): (Vec<Expr>, Vec<Expr>) =
            differences.iter().cloned().partition(|difference| has_any(difference, unknowns));
        for difference in &closed {
            if !self.selection.vanishes(difference)? {
                return Ok(Vec::new());
            }
        }
        let unknowns: Vec<Expr> =
            unknowns.iter().filter(|x| open.iter().any(|d| d.contains(x))).cloned().collect();
        let equations: Vec<Expr> = open.iter().map(|d| Expr::call(B::Equal, [d.clone(), ZERO])).collect();
        if let Some(solutions) = rational::solve(&equations, &unknowns, self.selection.test())? {
            return Ok(solutions);
        }
        if open.iter().all(|difference| rational::is_rational_in(difference, &unknowns)) {
            return systems::solve(&open, &unknowns, self.selection.test());
        }
        if let Some(found) = self.by_signs(&open, &unknowns)? {
            return Ok(found);
        }
        if let ([difference], [x]) = (&open[..], &unknowns[..]) {
            return Ok(self
                .zeros(difference, x)?
                .into_iter()
                .map(|value| vec![(x.clone(), value)])
                .collect());
        }
        if let Some(found) = self.by_substitution(&open, &unknowns)? {
            return Ok(found);
        }
        let mut found = Vec::new();
        for values in systems::solve(&open, &unknowns, self.selection.test())? {
            let mut choices = vec![Vec::new()];
            for (kernel, value) in &values {
                let inner = self.inverted(kernel, value, &unknowns)?;
                limits::check_size((choices.len() * inner.len() * values.len()) as f64)?;
                let extended = |chosen: &Vec<Expr>| {
                    inner.iter().map(|d| [&chosen[..], std::slice::from_ref(d)].concat()).collect::<Vec<_>>()
                };
                choices = choices.iter().flat_map(extended).collect();
            }
            for chosen in choices {
                found.extend(self.candidates(&chosen, &unknowns)?);
            }
        }
        Ok(found)
    }

    /// The modulus of a real value is that value or its negative.
    fn by_signs(&mut self, differences: &[Expr], unknowns: &[Expr]) -> Result<Option<Vec<Solution>>> {
        let all = Expr::list(differences.iter().cloned());
        for modulus in all.find_all(|part| part.is(B::Abs) && has_any(part, unknowns)) {
            let inner = &modulus.args()[0];
            if !self.selection.must_be_real(inner)? {
                continue;
            }
            let mut found = Vec::new();
            for signed in [inner.clone(), inner.neg()] {
                let Some(case) = value_at(&all, &vec![(modulus.clone(), signed)])? else { continue };
                let solutions = self.candidates(case.args(), unknowns)?;
                if solutions.iter().any(|solution| solution.len() < unknowns.len()) {
                    return Err(infinitely_many());
                }
                found.extend(solutions);
            }
            return Ok(Some(found));
        }
        Ok(None)
    }

    /// Solves one equation for an unknown that it has alone, or else for one in which it is linear.
    fn by_substitution(&mut self, differences: &[Expr], unknowns: &[Expr]) -> Result<Option<Vec<Solution>>> {
        for (place, difference) in differences.iter().enumerate() {
            let present: Vec<Expr> = unknowns.iter().filter(|x| difference.contains(x)).cloned().collect();
            let [x] = &present[..] else { continue };
            match self.candidates(std::slice::from_ref(difference), &present) {
                Ok(found) if found.iter().all(|solution| !solution.is_empty()) => {
                    let values = found.into_iter().map(|mut solution| solution.remove(0).1).collect();
                    return self.substituted(differences, place, x, values, unknowns).map(Some);
                }
                Err(error) if error.kind() != ErrorKind::Argument => return Err(error),
                _ => {}
            }
        }
        for (place, difference) in differences.iter().enumerate() {
            for x in
                unknowns.iter().rev().filter(|x| algebra::is_polynomial(difference, std::slice::from_ref(x)))
            {
                let coefficients = algebra::coefficient_list(difference, std::slice::from_ref(x))?;
                if let [constant, slope] = coefficients.args()
                    && !has_any(slope, unknowns)
                    && self.selection.test().decide(slope)? == Zero::No
                {
                    return self
                        .substituted(differences, place, x, vec![constant.neg().div(slope)], unknowns)
                        .map(Some);
                }
            }
        }
        Ok(None)
    }

    /// Puts each value of an unknown into the equations other than the one at that place.
    fn substituted(
        &mut self,
        differences: &[Expr],
        place: usize,
        x: &Expr,
        values: Vec<Expr>,
        unknowns: &[Expr],
    ) -> Result<Vec<Solution>> {
        let others = Expr::list(differences[..place].iter().chain(&differences[place + 1..]).cloned());
        let mut found = Vec::new();
        for value in values {
            let Some(rest) = value_at(&others, &vec![(x.clone(), value.clone())])? else { continue };
            for mut solution in self.candidates(rest.args(), unknowns)? {
                solution.push((x.clone(), limits::quietly(|| at(&value, &solution))?));
                found.push(solution);
            }
        }
        Ok(found)
    }

    /// For one equation that is not rational. Radicals are cleared by the norm, and each factor is solved by itself.
    fn zeros(&mut self, difference: &Expr, x: &Expr) -> Result<Vec<Expr>> {
        let mut ring = Ring::new([difference], Style { deflate: true, ..Style::default() })?;
        let value = ring.convert(difference)?;
        if value.is_zero() {
            return Err(infinitely_many());
        }
        let mut found = Vec::new();
        for id in ring.pool.factor(&value.numerator())?.ids(1) {
            found.extend(self.zeros_of_factor(&mut ring, id, x)?);
        }
        Ok(found)
    }

    fn zeros_of_factor(&mut self, ring: &mut Ring, id: usize, x: &Expr) -> Result<Vec<Expr>> {
        let poly = ring.poly(id);
        let is_varying = |at: &usize| poly.degree(*at) > 0 && ring.generators()[*at].expr.contains(x);
        let varying: Vec<usize> = (0..ring.generators().len()).filter(is_varying).collect();
        let written = ring.poly_expr(&poly)?;
        let simpler = match varying[..] {
            [] if self.selection.vanishes(&written)? => return Err(infinitely_many()),
            [] => Vec::new(),
            [only] => self.through_kernel(ring, &poly, only, x)?,
            _ => {
                let radicals: Vec<_> = ring
                    .radicals()
                    .iter()
                    .filter(|relation| ring.generators()[relation.variable].expr.contains(x))
                    .cloned()
                    .collect();
                if ring.involves(id, &radicals) {
                    let factor = ring.of_poly(&poly)?;
                    let norm = ring.rationalize(&factor, &radicals, false)?.1;
                    if norm.is_zero() {
                        return Err(Error::argument(format!(
                            "{} may be zero on a whole region",
                            brief(&written)
                        )));
                    }
                    vec![ring.poly_expr(&ring.numerator_poly(&norm)?)?]
                } else {
                    self.through_identity(&written, x)?
                }
            }
        };
        let mut found = Vec::new();
        for difference in simpler {
            for mut solution in self.candidates(&[difference], std::slice::from_ref(x))? {
                found.push(solution.pop().ok_or_else(infinitely_many)?.1);
            }
        }
        Ok(found)
    }

    /// For a polynomial in one kernel: what is zero where the kernel is at a root.
    fn through_kernel(&mut self, ring: &Ring, poly: &Poly, variable: usize, x: &Expr) -> Result<Vec<Expr>> {
        let (stand_in, mut terms, mut simpler) = (Expr::named("value`"), Vec::new(), Vec::new());
        for (exponent, coefficient) in poly.coefficients_in(variable)? {
            terms.push(ring.poly_expr(&coefficient)?.mul(&stand_in.powi(exponent as i64)));
        }
        for value in rational::zeros(&plus(terms), &stand_in, self.selection.test())? {
            simpler.extend(self.inverted(
                &ring.generators()[variable].expr,
                &value,
                std::slice::from_ref(x),
            )?);
        }
        Ok(simpler)
    }

    /// For a sum in several kernels, which an identity may make one.
    fn through_identity(&mut self, sum: &Expr, x: &Expr) -> Result<Vec<Expr>> {
        let kernels: Vec<Expr> =
            algebra::variables(sum).into_iter().filter(|kernel| kernel.contains(x)).collect();
        if kernels.iter().all(|kernel| kernel.is(B::Log))
            && let Some(product) = exponential_of_logarithms(sum, &kernels)?
        {
            return Ok(vec![product]);
        }
        if kernels.iter().all(|kernel| kernel.base_exponent().0.is_constant() && kernel.is(B::Power)) {
            return self.logarithm_of_binomial(sum, x);
        }
        if kernels.iter().all(|kernel| kernel.head_is(B::is_trigonometric) || *kernel.base_exponent().0 == E)
        {
            return Ok(vec![trig::trig_to_exp(sum)?]);
        }
        Err(cannot_invert(sum))
    }

    /// For `a p^u q^v + b r^w`, where the bases are positive and the exponents real.
    fn logarithm_of_binomial(&mut self, sum: &Expr, x: &Expr) -> Result<Vec<Expr>> {
        let mut groups: indexmap::IndexMap<Expr, Vec<Expr>> = indexmap::IndexMap::new();
        for term in sum.terms() {
            let (varying, constant): (Vec<Expr>, Vec<Expr>) =
                term.factors().iter().cloned().partition(|factor| factor.contains(x));
            groups.entry(times(varying)).or_default().push(times(constant));
        }
        let terms: Vec<(Expr, Expr)> =
            groups.into_iter().map(|(powers, multiples)| (powers, plus(multiples))).collect();
        let [(first, a), (second, b)] = &terms[..] else { return Err(cannot_invert(sum)) };
        let mut logarithms = Vec::new();
        for power in first.div(second).factors() {
            let (base, exponent) = power.base_exponent();
            if !base.is_positive_constant() || !self.selection.must_be_real(exponent)? {
                return Err(cannot_invert(sum));
            }
            logarithms.push(exponent.mul(&base.apply(B::Log)));
        }
        if self.selection.test().decide(&a.mul(b))? != Zero::No {
            return Err(cannot_invert(sum));
        }
        let ratio = b.neg().div(a);
        Ok(if self.may_be_positive(&ratio)? {
            vec![plus(logarithms).sub(&ratio.apply(B::Log))]
        } else {
            Vec::new()
        })
    }
}

/// `Σ n Log[u] = c` with integers `n` gives `Π u^n = E^c`.
fn exponential_of_logarithms(sum: &Expr, logarithms: &[Expr]) -> Result<Option<Expr>> {
    let (mut multiples, mut rest) = (Vec::new(), sum.clone());
    for logarithm in logarithms {
        let coefficients = algebra::coefficient_list(&rest, std::slice::from_ref(logarithm))?;
        let [others, multiple] = coefficients.args() else { return Ok(None) };
        multiples.push(multiple.clone());
        rest = others.clone();
    }
    let mut ratios = Vec::new();
    for multiple in &multiples {
        let ratio = algebra::together(&multiple.div(&multiples[0]), &Domain::Rationals)?;
        let Some(ratio) = ratio.rational().filter(|_| !has_any(multiple, logarithms)) else {
            return Ok(None);
        };
        ratios.push(ratio.clone());
    }
    let common =
        ratios.iter().fold(crate::number::Number::ONE, |common, ratio| common.lcm(&ratio.denominator()));
    let powers = logarithms
        .iter()
        .zip(&ratios)
        .map(|(logarithm, ratio)| logarithm.args()[0].pow(&(ratio * &common).into()));
    let exponent = algebra::expand(&rest.neg().div(&multiples[0]).scale(&common))?;
    Ok(Some(times(powers).sub(&times(exponent.terms().iter().map(|term| E.pow(term))))))
}
