//! What a user or a host says of a function beside its values: derivatives, doubles, and names in C and TeX.

use super::Context;
use super::rules::Rule;
use super::scope::map_parts;
use crate::code::OnDoubles;
use crate::expr::{B, Expr, Memo};
use crate::limits::{self, Error, Result};
use crate::number::Precision;
use crate::output::{self, Form, c_names, verbatim};
use crate::syntax::brief;
use std::sync::Arc;

/// What the library is to know of a function of the host. See [`Context::describe_function`].
#[derive(Clone, Debug, Default)]
pub struct FunctionDescription {
    derivatives: Vec<Expr>,
    pub(super) on_doubles: Option<OnDoubles>,
    c_name: Option<String>,
    tex: Option<String>,
}

impl FunctionDescription {
    /// A function for each argument, which gives the derivative by it: a name, or a pure function such as `2 #1 &`.
    pub fn derivatives(self, derivatives: &[Expr]) -> Self {
        Self { derivatives: derivatives.to_vec(), ..self }
    }

    /// The value at real doubles, for `N` and for compiled expressions. NaN means that there is none.
    pub fn on_doubles(self, function: impl Fn(&[f64]) -> f64 + Send + Sync + 'static) -> Self {
        Self { on_doubles: Some(OnDoubles::new(function)), ..self }
    }

    /// What CForm and CFunction call.
    pub fn c_name(self, name: &str) -> Self {
        Self { c_name: Some(name.into()), ..self }
    }

    /// What TeXForm writes before the arguments, as it is.
    pub fn tex(self, text: &str) -> Self {
        Self { tex: Some(text.into()), ..self }
    }
}

/// The `f` of a left side `Derivative[...][f]` or `Derivative[...][f][...]`.
pub(super) fn differentiated(target: &Expr) -> Option<&Expr> {
    let of_operator = |operator: &Expr| operator.call_head().is_some_and(|head| head.is(B::Derivative));
    let operator = [Some(target), target.call_head()].into_iter().flatten().find(|part| of_operator(part))?;
    if let [function] = operator.args() { Some(function) } else { None }
}

/// `Derivative[0, ..., 1, ..., 0][function]`.
pub(super) fn first_derivative(function: &Expr, at: usize, count: usize) -> Expr {
    Expr::call(
        Expr::call(B::Derivative, (0..count).map(|place| i64::from(place == at).into())),
        [function.clone()],
    )
}

impl Context {
    /// Gives a function its derivatives, its values on doubles, and its names. The name is any text, as in
    /// [`Expr::variable`]. Calls of it stay as they are, unless it has a definition too.
    ///
    /// ```
    /// let mut context = mathilda::Context::new();
    /// let slope = context.eval("2 # &")?;
    /// let square = mathilda::FunctionDescription::default().derivatives(&[slope]).on_doubles(|x| x[0] * x[0]);
    /// context.describe_function("sq", square)?;
    /// assert_eq!(context.eval("{D[sq[3 x], x], N[sq[1/2]]}")?.to_string(), "{18 x, 0.25}");
    /// # Ok::<(), mathilda::Error>(())
    /// ```
    pub fn describe_function(&mut self, name: &str, description: FunctionDescription) -> Result<()> {
        if let Some(unfit) = description.c_name.as_deref().filter(|name| !c_names::is_identifier(name)) {
            return Err(Error::argument(format!(
                "{} is not an identifier of C",
                brief(&Expr::string(unfit))
            )));
        }
        let (symbol, count) =
            (crate::syntax::spelling::unknown_function(name), description.derivatives.len());
        let rule = |(at, slope): (usize, &Expr)| Rule::new(&first_derivative(&symbol, at, count), slope);
        let rules = Arc::new(description.derivatives.iter().enumerate().map(rule).collect());
        self.definitions.edit(&symbol, |definition| {
            definition.derivatives = rules;
            definition.description = Some(Arc::new(description));
        });
        self.has_descriptions = true;
        Ok(())
    }

    fn description(&self, head: &Expr) -> Option<&FunctionDescription> {
        self.definitions.get(head)?.description.as_deref()
    }

    /// The value of `Derivative[...][f][...]` by a definition of just that derivative.
    pub(super) fn defined_derivative(&mut self, call: &Expr) -> Result<Option<Expr>> {
        let definition = differentiated(call).and_then(|function| self.definitions.get(function));
        let Some(rules) = definition.map(|definition| definition.derivatives.clone()) else {
            return Ok(None);
        };
        if let Some(value) = self.first_match(&rules, call)? {
            return Ok(Some(value));
        }
        Ok(self
            .first_match(&rules, &call.head())?
            .map(|function| Expr::call(function, call.args().iter().cloned())))
    }

    /// For a call on real numbers, of which one is a double.
    pub(super) fn value_on_doubles(&self, call: &Expr) -> Option<Expr> {
        let function = self.description(call.call_head()?)?.on_doubles.as_ref()?;
        let args: Vec<f64> =
            call.args().iter().map(|arg| arg.number().and(arg.to_f64())).collect::<Option<_>>()?;
        let value = (call.precision()? == Precision::Machine)
            .then(|| limits::with_host_stack(|| function.call(&args)))?;
        (!value.is_nan()).then(|| value.into())
    }

    /// The functions in a formula that have values on doubles.
    pub(super) fn functions_on_doubles(&self, expr: &Expr) -> Vec<(Expr, OnDoubles)> {
        let calls = if self.has_descriptions { expr.find_all(Expr::is_unknown_call) } else { Vec::new() };
        let mut heads: Vec<Expr> = calls.iter().map(Expr::head).collect();
        heads.dedup();
        heads
            .into_iter()
            .filter_map(|head| Some((head.clone(), self.description(&head)?.on_doubles.clone()?)))
            .collect()
    }

    /// With the heads that the host has named for a form.
    pub(super) fn renamed_for(&self, expr: &Expr, form: Form) -> Result<Expr> {
        fn renamed(
            context: &Context,
            expr: &Expr,
            form: Form,
            memo: &mut Memo<Result<Expr>>,
        ) -> Result<Expr> {
            let given = context
                .description(expr)
                .and_then(|found| if form == Form::C { found.c_name.as_ref() } else { found.tex.as_ref() });
            match given {
                Some(text) => Ok(verbatim(text)),
                None => memo.of(expr, |memo| map_parts(expr, |part| renamed(context, part, form, memo))),
            }
        }
        if !self.has_descriptions || !matches!(form, Form::C | Form::TeX) {
            return Ok(expr.clone());
        }
        renamed(self, expr, form, &mut Memo::for_building(expr))
    }

    pub(super) fn printed(&self, expr: &Expr, form: Form) -> Result<String> {
        output::print_with(expr, form, &|expr, form| self.renamed_for(expr, form))
    }
}
