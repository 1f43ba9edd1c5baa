use super::B;
use super::sharing::{are_equal_graphs, distinct_nodes};
use super::symbol::{Symbol, compare_names};
use crate::limits::{self, Shape, with_stack};
use crate::number::Number;
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use triomphe::ThinArc;

/// An immutable expression. Clones share their structure, and can cross threads.
///
/// Equality, hashing and order are structural, and the same in every process.
#[derive(Clone)]
pub struct Expr(Repr);

pub(crate) type Args = SmallVec<[Expr; 4]>;

pub(crate) const ZERO: Expr = Expr(Repr::Number(Number::Int(0)));
pub(crate) const ONE: Expr = Expr(Repr::Number(Number::Int(1)));
pub(crate) const MINUS_ONE: Expr = Expr(Repr::Number(Number::Int(-1)));
pub(crate) const HALF: Expr = Expr(Repr::Number(Number::Frac(1, 2)));
pub(crate) const E: Expr = Expr(Repr::Builtin(B::E));
pub(crate) const PI: Expr = Expr(Repr::Builtin(B::Pi));
pub(crate) const TRUE: Expr = Expr(Repr::Builtin(B::True));
pub(crate) const FALSE: Expr = Expr(Repr::Builtin(B::False));
pub(crate) const NULL: Expr = Expr(Repr::Builtin(B::Null));
pub(crate) const INDETERMINATE: Expr = Expr(Repr::Builtin(B::Indeterminate));

#[derive(Clone)]
enum Repr {
    Number(Number),
    Builtin(B),
    Symbol(Arc<Symbol>),
    Text(Arc<String>),
    Call(Call),
}

#[derive(Clone, Copy)]
pub(crate) enum View<'a> {
    Number(&'a Number),
    Symbol(&'a str),
    Text(&'a str),
    Call(&'a Expr, &'a [Expr]),
}

/// One allocation holds the count of references, the header and the arguments.
#[derive(Clone)]
struct Call(ThinArc<Header, Expr>);

impl std::ops::Deref for Call {
    type Target = Header;

    #[inline]
    fn deref(&self) -> &Header {
        &self.0.header.header
    }
}

impl Call {
    #[inline]
    fn args(&self) -> &[Expr] {
        &self.0.slice
    }

    #[inline]
    fn is_same(&self, other: &Self) -> bool {
        self.0.as_ptr() == other.0.as_ptr()
    }
}

struct Header {
    head: Expr,
    /// `None` also for a call such as `Sin[]`, which is then as opaque as one of an unknown function.
    builtin: Option<B>,
    hash: u64,
    size: u32,
    depth: u32,
    /// One bit per user symbol, chosen by its hash: a filter with no false negatives.
    symbols: u32,
    flags: u8,
}

/// Evaluation leaves the expression alone unless one of its symbols has a definition.
const SETTLED: u8 = 1;
/// Numbers and named constants, joined by arithmetic and mathematical functions.
const CONSTANT: u8 = 2;
const EXACT: u8 = 4;
/// Free of infinities, `Indeterminate` and `Overflow[]`.
const FINITE: u8 = 8;
const ALL_FLAGS: u8 = SETTLED | CONSTANT | EXACT | FINITE;

/// Recursions on anything shallower fit in the smallest stack that is supported.
const SHALLOW: u32 = 24;

/// Up to this size, going through a part twice costs less than remembering it.
pub(super) const SMALL_TREE: u32 = 256;

pub(super) fn mix(state: u64, value: u64) -> u64 {
    let wide = u128::from(state ^ value ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
    wide as u64 ^ (wide >> 64) as u64
}

/// Inlined, these tests can be moved before that of the variant, which valgrind reports in the host.
#[inline(never)]
fn builtin_flags(builtin: B) -> u8 {
    match builtin {
        B::Indeterminate => SETTLED | EXACT,
        _ if builtin.is_constant() => ALL_FLAGS,
        _ => ALL_FLAGS & !CONSTANT,
    }
}

/// Whether an inexact number may still have to spread to the constants beside it.
fn may_spread_inexactness(head: Option<B>, args: &[Expr]) -> bool {
    match head {
        Some(B::Plus | B::Times) => args.iter().any(|arg| arg.is_constant() && !arg.is_number()),
        Some(head) => head.is_mathematical() && args.iter().all(Expr::is_constant),
        None => false,
    }
}

fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = rustc_hash::FxHasher::default();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Expr {
    pub(crate) const fn int(n: i64) -> Self {
        Self(Repr::Number(Number::Int(n)))
    }

    /// The name of a builtin. One that yields its name is a symbol like the user's, with a meaning.
    #[inline]
    pub(crate) fn builtin(symbol: B) -> Self {
        if symbol.yields() {
            Self::new_symbol(symbol.name(), Some(symbol))
        } else {
            Self(Repr::Builtin(symbol))
        }
    }

    fn new_symbol(name: &str, meaning: Option<B>) -> Self {
        Self(Repr::Symbol(Arc::new(Symbol::new(name, meaning))))
    }

    /// An equal symbol that has no builtin meaning, so that its calls are those of an unknown function.
    pub(crate) fn without_meaning(&self) -> Self {
        match &self.0 {
            Repr::Symbol(symbol) if symbol.meaning.is_some() => Self::new_symbol(&symbol.name, None),
            _ => self.clone(),
        }
    }

    /// What a name stands for, with no check of its spelling.
    pub(crate) fn named(name: &str) -> Self {
        if !name.starts_with(|first: char| first.is_ascii_uppercase()) {
            return Self::new_symbol(name, None);
        }
        match (name, B::from_name(name)) {
            (_, Some(builtin)) => Self::builtin(builtin),
            ("I", _) => Number::i().into(),
            ("Infinity", _) => Self::infinity(Self::int(1)),
            ("ComplexInfinity", _) => Self::complex_infinity(),
            _ => Self::new_symbol(name, None),
        }
    }

    /// A string. It is data, and is never read as input.
    pub fn string(text: impl Into<String>) -> Self {
        Self(Repr::Text(Arc::new(text.into())))
    }

    /// A call exactly as given.
    pub(crate) fn call(head: impl Into<Self>, args: impl IntoIterator<Item = Self>) -> Self {
        Self::node(head.into(), args.into_iter().collect(), false)
    }

    /// A call that evaluation would not change, given that it would not change the arguments.
    pub(crate) fn settled(head: impl Into<Self>, args: impl IntoIterator<Item = Self>) -> Self {
        Self::node(head.into(), args.into_iter().collect(), true)
    }

    #[inline]
    pub(crate) fn node(head: Self, mut args: Args, settled: bool) -> Self {
        Self::draining(head, &mut args, settled)
    }

    /// `args.push(self.clone())` for inner loops. That writes the clone in parts and at once reads it whole, which
    /// stalls the processor.
    #[inline]
    pub(crate) fn push_onto(&self, args: &mut Args) {
        match &self.0 {
            Repr::Symbol(symbol) => args.push(Self(Repr::Symbol(symbol.clone()))),
            Repr::Call(call) => args.push(Self(Repr::Call(call.clone()))),
            _ => args.push(self.clone()),
        }
    }

    /// `node`, from a buffer that is left empty for the next one.
    pub(crate) fn draining(head: Self, args: &mut Args, settled: bool) -> Self {
        let mut flags = head.flags() & !CONSTANT;
        let builtin = head.as_builtin().filter(|b| b.accepts(args.len()) || !b.is_mathematical());
        match builtin {
            Some(B::DirectedInfinity | B::Overflow) => flags &= !FINITE,
            Some(b) if b.is_arithmetic() || b.is_function() => flags |= CONSTANT,
            _ => {}
        }
        let (mut hash, mut size, mut depth) = (head.hash_code(), head.size(), head.depth());
        let (mut symbols, mut new_nodes) = (head.symbol_filter(), 1);
        for arg in args.iter() {
            let (arg_hash, arg_size, arg_depth, arg_symbols, arg_flags) = match &arg.0 {
                Repr::Call(call) => (call.hash, call.size.into(), call.depth, call.symbols, call.flags),
                Repr::Symbol(symbol) => (symbol.hash, 1, 0, symbol.filter, ALL_FLAGS & !CONSTANT),
                Repr::Number(Number::Int(n)) => (mix(*n as u64, 0), 1, 0, 0, ALL_FLAGS),
                _ => (arg.hash_code(), arg.size(), 0, 0, arg.flags()),
            };
            hash = mix(hash.rotate_left(23), arg_hash);
            size += arg_size;
            new_nodes += if arg_depth == 0 { arg_size } else { 1 };
            depth = depth.max(arg_depth);
            symbols |= arg_symbols;
            flags &= arg_flags;
        }
        if builtin == Some(B::Root) && super::root::read(args).is_some() {
            flags |= CONSTANT;
        }
        let shape = Shape { depth: depth + 1, tree_size: size, new_nodes };
        if size > 1
            && !limits::shape_allowed(shape, || distinct_nodes([&head].into_iter().chain(args.iter())))
        {
            args.clear();
            return Self::overflow();
        }
        if !settled || flags & EXACT == 0 && may_spread_inexactness(builtin, args) {
            flags &= !SETTLED;
        }
        let size = size.min(u32::MAX.into());
        let header =
            Header { head, builtin, hash: mix(hash, 3), size: size as u32, depth: depth + 1, symbols, flags };
        Self(Repr::Call(Call(ThinArc::from_header_and_iter(header, args.drain(..)))))
    }

    #[inline]
    pub(crate) fn view(&self) -> View<'_> {
        match &self.0 {
            Repr::Number(number) => View::Number(number),
            Repr::Builtin(builtin) => View::Symbol(builtin.name()),
            Repr::Symbol(symbol) => View::Symbol(&symbol.name),
            Repr::Text(text) => View::Text(text),
            Repr::Call(call) => View::Call(&call.head, call.args()),
        }
    }

    #[inline]
    pub(crate) fn number(&self) -> Option<&Number> {
        if let Repr::Number(number) = &self.0 { Some(number) } else { None }
    }

    #[inline]
    pub(crate) fn as_builtin(&self) -> Option<B> {
        match &self.0 {
            Repr::Builtin(builtin) => Some(*builtin),
            Repr::Symbol(symbol) => symbol.meaning,
            _ => None,
        }
    }

    /// Whether this is a call that means nothing to the library, such as `f[x]` or `a[1][t]`.
    pub(crate) fn is_unknown_call(&self) -> bool {
        match &self.0 {
            Repr::Call(call) => {
                call.builtin.is_none_or(|head| head == B::Subscript)
                    && !matches!(call.head.0, Repr::Builtin(_))
            }
            _ => false,
        }
    }

    #[inline]
    pub(crate) fn is_user_symbol(&self) -> bool {
        matches!(self.0, Repr::Symbol(_))
    }

    #[inline]
    pub(crate) fn call_head(&self) -> Option<&Self> {
        if let Repr::Call(call) = &self.0 { Some(&call.head) } else { None }
    }

    #[inline]
    pub(crate) fn builtin_head(&self) -> Option<B> {
        if let Repr::Call(call) = &self.0 { call.builtin } else { None }
    }

    /// The arguments of a call; none for an atom.
    #[inline]
    pub fn args(&self) -> &[Self] {
        if let Repr::Call(call) = &self.0 { call.args() } else { &[] }
    }

    #[inline]
    pub(crate) fn hash_code(&self) -> u64 {
        match &self.0 {
            Repr::Number(Number::Int(n)) => mix(*n as u64, 0),
            Repr::Number(number) => hash_of(number),
            Repr::Builtin(builtin) => mix(*builtin as u64, 1 << 40),
            Repr::Symbol(symbol) => symbol.hash,
            Repr::Text(text) => hash_of(text),
            Repr::Call(call) => call.hash,
        }
    }

    /// Nodes in the tree, up to 2^32 - 1, with a long number or string counted by its memory.
    #[inline]
    pub(crate) fn size(&self) -> u64 {
        match &self.0 {
            Repr::Call(call) => call.size.into(),
            Repr::Number(Number::Int(_)) | Repr::Builtin(_) | Repr::Symbol(_) => 1,
            Repr::Number(number) => 1 + number.bits() / 256,
            Repr::Text(text) => 1 + text.len() as u64 / 32,
        }
    }

    #[inline]
    pub(crate) fn depth(&self) -> u32 {
        if let Repr::Call(call) = &self.0 { call.depth } else { 0 }
    }

    #[inline]
    pub(crate) fn symbol_filter(&self) -> u32 {
        match &self.0 {
            Repr::Call(call) => call.symbols,
            Repr::Symbol(symbol) => symbol.filter,
            _ => 0,
        }
    }

    #[inline]
    fn flags(&self) -> u8 {
        match &self.0 {
            Repr::Call(call) => call.flags,
            Repr::Number(number) if number.is_exact() => ALL_FLAGS,
            Repr::Number(_) => ALL_FLAGS & !EXACT,
            Repr::Builtin(builtin) => builtin_flags(*builtin),
            _ => ALL_FLAGS & !CONSTANT,
        }
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.flags() & SETTLED != 0
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.flags() & CONSTANT != 0
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.flags() & EXACT != 0
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.flags() & FINITE != 0
    }

    /// Whether the two are one object or equal atoms: a cheap test that nothing has changed.
    #[inline]
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Call(a), Repr::Call(b)) => a.is_same(b),
            _ => self == other,
        }
    }

    /// The address of a call that has several owners. Only such a one can be reached twice in a traversal.
    #[inline]
    pub(super) fn shared_address(&self) -> Option<usize> {
        match &self.0 {
            Repr::Call(call) if ThinArc::strong_count(&call.0) > 1 => Some(call.0.as_ptr().addr()),
            _ => None,
        }
    }

    /// Runs one level of a recursion through this expression, on a larger stack if it is deep.
    #[inline]
    pub(crate) fn descend<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.depth() <= SHALLOW { work() } else { with_stack(0, work) }
    }

    #[inline]
    pub(super) fn compare_symbols(&self, other: &Self) -> Option<Ordering> {
        match (&self.0, &other.0) {
            (Repr::Symbol(a), Repr::Symbol(b)) if a.prefix != b.prefix => Some(a.prefix.cmp(&b.prefix)),
            (Repr::Symbol(a), Repr::Symbol(b)) if Arc::ptr_eq(a, b) => Some(Ordering::Equal),
            (Repr::Builtin(a), Repr::Builtin(b)) if a == b => Some(Ordering::Equal),
            (Repr::Call(_), _) | (_, Repr::Call(_)) => None,
            _ => Some(compare_names(self.symbol_name()?, other.symbol_name()?)),
        }
    }
}

impl From<Number> for Expr {
    #[inline]
    fn from(number: Number) -> Self {
        match number {
            _ if number.is_exact() => Self(Repr::Number(number)),
            _ if number.is_finite() => Self(Repr::Number(number.rounded_to_digits())),
            Number::Machine(value) if value.is_nan() => INDETERMINATE,
            _ => {
                limits::warn("a real number overflowed".into());
                Self::overflow()
            }
        }
    }
}

impl From<&Number> for Expr {
    fn from(number: &Number) -> Self {
        number.clone().into()
    }
}

impl From<B> for Expr {
    fn from(builtin: B) -> Self {
        Self::builtin(builtin)
    }
}

impl From<i64> for Expr {
    fn from(n: i64) -> Self {
        Self::int(n)
    }
}

impl From<bool> for Expr {
    fn from(truth: bool) -> Self {
        Self::builtin(if truth { B::True } else { B::False })
    }
}

/// An infinite double gives `Infinity` or `-Infinity`, and NaN gives `Indeterminate`.
impl From<f64> for Expr {
    fn from(value: f64) -> Self {
        if value.is_infinite() {
            Self::infinity(Self::int(value.signum() as i64))
        } else {
            Number::from(value).into()
        }
    }
}

impl PartialEq for Expr {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Number(a), Repr::Number(b)) => a == b,
            (Repr::Builtin(a), Repr::Builtin(b)) => a == b,
            (Repr::Symbol(a), Repr::Symbol(b)) => Arc::ptr_eq(a, b) || a.hash == b.hash && a.name == b.name,
            (Repr::Text(a), Repr::Text(b)) => a == b,
            (Repr::Call(a), Repr::Call(b)) => {
                if a.is_same(b) || a.hash != b.hash {
                    a.is_same(b)
                } else if a.size > SMALL_TREE {
                    are_equal_graphs(self, other)
                } else {
                    self.descend(|| a.head == b.head && a.args() == b.args())
                }
            }
            _ => false,
        }
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash_code());
    }
}

impl Drop for Call {
    #[inline]
    fn drop(&mut self) {
        if self.depth > SHALLOW || self.args().len() > limits::MANY {
            self.drop_large();
        }
    }
}

impl Call {
    #[cold]
    fn drop_large(&mut self) {
        let empty = Header { head: ZERO, builtin: None, hash: 0, size: 0, depth: 0, symbols: 0, flags: 0 };
        if ThinArc::strong_count(&self.0) == 1 {
            let owned =
                std::mem::replace(&mut self.0, ThinArc::from_header_and_iter(empty, std::iter::empty()));
            with_stack(0, || limits::release(owned.slice.len(), owned));
        }
    }
}
