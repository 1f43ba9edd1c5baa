//! Substitution of values for names, which captures none of them.

use crate::expr::{Args, B, Expr, Memo};
use crate::limits::{self, Result};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

/// Up to this many are searched one by one.
const FEW_BINDINGS: usize = 16;

pub(super) type Bindings = Vec<(Expr, Expr)>;

pub(super) fn spliced(args: &[Expr]) -> Args {
    args.iter().flat_map(|arg| arg.operands(B::Sequence)).cloned().collect()
}

/// Maps over the head and the arguments, and leaves the result unevaluated.
pub(super) fn map_parts(expr: &Expr, mut change: impl FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
    let Some(head) = expr.call_head() else { return Ok(expr.clone()) };
    let new_head = if head.is_atom() { change(head)? } else { limits::nested(|| change(head))? };
    Ok(match expr.changed_args(&mut change)? {
        None if new_head.is_same(head) => expr.clone(),
        args => Expr::node(new_head, args.unwrap_or_else(|| expr.args().into()), false),
    })
}

/// The name in a local declaration, `x` or `x = value`.
fn declared_name(local: &Expr) -> &Expr {
    local.args().first().unwrap_or(local)
}

/// The part of a call in which its pattern variables are declared, if it is a rule, a definition or a test.
fn declaring_patterns(expr: &Expr) -> &[Expr] {
    match (expr.builtin_head(), expr.args()) {
        (Some(B::Rule | B::RuleDelayed | B::Set | B::SetDelayed | B::Condition), args @ [_, _]) => &args[..1],
        _ => &[],
    }
}

/// Whether the arguments after the first are patterns that stand by themselves.
fn takes_patterns(head: B) -> bool {
    matches!(head, B::MatchQ | B::FreeQ | B::MemberQ | B::Cases | B::Count | B::Switch)
}

fn pattern_names(patterns: &[Expr]) -> Vec<&Expr> {
    fn collect<'a>(pattern: &'a Expr, names: &mut Vec<&'a Expr>) {
        match (pattern.builtin_head(), pattern.args()) {
            (Some(B::Pattern), [name, inner]) => {
                names.push(name);
                pattern.descend(|| collect(inner, names));
            }
            // The patterns in a test are its own.
            (Some(B::Condition | B::PatternTest), [inner, _]) => pattern.descend(|| collect(inner, names)),
            _ if pattern.is_settled() || !pattern.is_small_tree() && limits::failed() => {}
            (_, args) => pattern.descend(|| {
                pattern.call_head().into_iter().chain(args).for_each(|part| collect(part, names))
            }),
        }
    }
    let mut names = Vec::new();
    for pattern in patterns.iter().filter(|pattern| pattern.has_call(|head| head == B::Pattern)) {
        collect(pattern, &mut names);
    }
    names
}

/// The names that a `Function`, a `With` or a `Module` binds.
fn local_names(expr: &Expr) -> Vec<&Expr> {
    match (expr.builtin_head(), expr.args()) {
        (Some(B::Function), [parameters, _]) => parameters.operands(B::List).iter().collect(),
        (Some(B::With | B::Module), [locals, _]) => locals.args().iter().map(declared_name).collect(),
        _ => Vec::new(),
    }
}

/// The symbols anywhere in some expressions, heads included.
fn symbols_in<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Result<FxHashSet<&'a Expr>> {
    let (mut symbols, mut pending) = (FxHashSet::default(), Vec::from_iter(exprs));
    let mut seen = FxHashSet::default();
    while let Some(expr) = pending.pop() {
        limits::tick()?;
        if expr.is_user_symbol() {
            symbols.insert(expr);
        } else if expr.symbol_filter() != 0 && (expr.is_small_tree() || seen.insert(expr)) {
            pending.extend(expr.parts());
        }
    }
    Ok(symbols)
}

/// A set of symbols to look for.
pub(super) struct Names<'a> {
    symbols: FxHashSet<&'a Expr>,
    filter: u32,
}

impl<'a> Names<'a> {
    pub fn new(symbols: impl IntoIterator<Item = &'a Expr>) -> Self {
        let symbols = FxHashSet::from_iter(symbols);
        Self { filter: symbols.iter().fold(0, |filter, symbol| filter | symbol.symbol_filter()), symbols }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Expr> {
        self.symbols.iter().copied()
    }

    pub fn occur_in(&self, expr: &Expr) -> bool {
        expr.any_within(&|part| part.symbol_filter() & self.filter != 0, &|part| self.symbols.contains(part))
    }
}

/// Replaces free names. A local name hides a binding, and is renamed if it would capture a value.
pub(super) fn instantiate(expr: &Expr, bindings: &[(Expr, Expr)]) -> Result<Expr> {
    Substitution::new(bindings).apply(expr)
}

/// Replaces names wherever they stand, local or not.
pub(super) fn renamed(expr: &Expr, bindings: &[(Expr, Expr)]) -> Result<Expr> {
    match bindings.iter().find(|(name, _)| name == expr) {
        Some((_, value)) => Ok(value.clone()),
        None => map_parts(expr, |part| renamed(part, bindings)),
    }
}

struct Substitution<'a> {
    bindings: &'a [(Expr, Expr)],
    /// The same by name, if they are many.
    table: Option<FxHashMap<&'a Expr, &'a Expr>>,
    filter: u32,
    known: RefCell<Option<Memo<Expr>>>,
}

impl<'a> Substitution<'a> {
    fn new(bindings: &'a [(Expr, Expr)]) -> Self {
        let table = (bindings.len() > FEW_BINDINGS)
            .then(|| bindings.iter().rev().map(|(name, value)| (name, value)).collect());
        Self {
            bindings,
            table,
            known: RefCell::new(None),

            filter: bindings.iter().fold(0, |filter, (name, _)| filter | name.symbol_filter()),
        }
    }

    fn value(&self, name: &Expr) -> Option<&'a Expr> {
        match &self.table {
            Some(table) => table.get(name).copied(),
            None => self.bindings.iter().find(|(bound, _)| bound == name).map(|(_, value)| value),
        }
    }

    fn apply(&self, expr: &Expr) -> Result<Expr> {
        if expr.symbol_filter() & self.filter == 0 {
            return Ok(expr.clone());
        }
        if expr.is_atom() {
            return Ok(self.value(expr).unwrap_or(expr).clone());
        }
        if expr.is_small_tree() {
            return self.in_call(expr);
        }
        if let Some(known) = self.known.borrow_mut().get_or_insert_with(|| Memo::for_building(expr)).get(expr)
        {
            return Ok(known.clone());
        }
        let replaced = self.in_call(expr)?;
        if let Some(known) = self.known.borrow_mut().as_mut() {
            known.insert(expr, &replaced);
        }
        Ok(replaced)
    }

    fn in_call(&self, expr: &Expr) -> Result<Expr> {
        let locals = local_names(expr);
        if !locals.is_empty() {
            return self.in_local_scope(expr, &locals);
        }
        if !expr.head_is(takes_patterns) {
            return self.in_pattern_scope(expr, declaring_patterns(expr));
        }
        let argument = |arg: &Expr| {
            let is_whole_pattern =
                declaring_patterns(arg).is_empty() && arg.has_call(|head| head == B::Condition);
            if is_whole_pattern {
                self.in_pattern_scope(arg, std::slice::from_ref(arg))
            } else {
                self.apply(arg)
            }
        };
        map_parts(expr, argument).map(splice_sequences)
    }

    /// The bindings that reach into a scope, and new names for the locals that would capture one of their values.
    fn entering(&self, scope: &Expr, locals: &[&Expr]) -> Result<Bindings> {
        let hidden = Names::new(locals.iter().copied());
        let mut inner: Bindings =
            self.bindings.iter().filter(|(name, _)| !hidden.occur_in(name)).cloned().collect();
        if !inner.iter().any(|(_, value)| hidden.occur_in(value)) {
            return Ok(inner);
        }
        let present = symbols_in([scope])?;
        inner.retain(|(name, _)| present.contains(name));
        let mut arriving: FxHashSet<Expr> =
            symbols_in(inner.iter().map(|(_, value)| value))?.into_iter().cloned().collect();
        let mut renamed = FxHashSet::default();
        let captors: Vec<&Expr> = locals
            .iter()
            .copied()
            .filter(|local| arriving.contains(local) && renamed.insert(*local))
            .collect();
        for local in captors {
            let mut name = local.symbol_name().unwrap_or_default().to_owned();
            while arriving.contains(&Expr::named(&name)) || present.contains(&Expr::named(&name)) {
                name.push('$');
            }
            arriving.insert(Expr::named(&name));
            inner.push((local.clone(), Expr::named(&name)));
        }
        Ok(inner)
    }

    /// The first values of a With or a Module are outside its scope.
    fn in_local_scope(&self, scope: &Expr, locals: &[&Expr]) -> Result<Expr> {
        let bindings = self.entering(scope, locals)?;
        let inner = Substitution::new(&bindings);
        let declarations = match scope.is(B::Function) {
            true => inner.apply(&scope.args()[0])?,
            false => scope.args()[0].map_raw(|local| match local.args() {
                [name, value] => Ok(Expr::call(local.head(), [inner.apply(name)?, self.apply(value)?])),
                _ => inner.apply(local),
            })?,
        };
        Ok(Expr::call(scope.head(), [declarations, limits::nested(|| inner.apply(&scope.args()[1]))?]))
    }

    /// A pattern variable that is bound to a symbol takes that name, if the scope does not have it. So a function can
    /// be told what to call the variable of a definition.
    fn in_pattern_scope(&self, scope: &Expr, patterns: &[Expr]) -> Result<Expr> {
        let mut locals = pattern_names(patterns);
        locals.retain(|name| {
            !self.value(name).is_some_and(|value| value.is_user_symbol() && !scope.contains(value))
        });
        if locals.is_empty() {
            return map_parts(scope, |part| self.apply(part)).map(splice_sequences);
        }
        let bindings = self.entering(scope, &locals)?;
        let inner = Substitution::new(&bindings);
        map_parts(scope, |part| inner.apply(part)).map(splice_sequences)
    }
}

pub(super) fn splice_sequences(expr: Expr) -> Expr {
    if expr.args().iter().any(|arg| arg.is(B::Sequence)) {
        Expr::node(expr.head(), spliced(expr.args()), false)
    } else {
        expr
    }
}
