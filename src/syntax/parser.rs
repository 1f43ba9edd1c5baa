//! Precedence climbing. Sums, products and other chains are loops, so only real nesting recurses.

use super::lexer::{Lexer, Token};
use super::operators::{self as op, Grouping, Infix};
use super::{Source, function_spelling};
use crate::expr::{Args, B, Expr, MINUS_ONE, NULL, ONE};
use crate::limits::{self, Error, Result};
use crate::number::Number;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

pub(crate) struct Parser<'a> {
    lexer: Lexer<'a>,
    started: bool,
    /// The offset of the last top-level expression.
    pub statement_start: usize,
    depth: u64,
    open_brackets: usize,
    /// One node for each `x^k`.
    powers: FxHashMap<(Expr, i64), Expr>,
}

/// Reads a whole text. Several top-level expressions become one `CompoundExpression`.
pub(crate) fn parse(text: &str) -> Result<Expr> {
    let source = Source::new(text);
    let mut parser = Parser::new(&source);
    let mut statements = Args::new();
    while let Some(statement) = parser.statement()? {
        statements.push(statement);
    }
    Ok(if statements.len() > 1 {
        Expr::call(B::CompoundExpression, statements)
    } else {
        statements.pop().unwrap_or(NULL)
    })
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source<'a>) -> Self {
        Self {
            lexer: Lexer::new(source),
            started: false,
            statement_start: 0,
            depth: 0,
            open_brackets: 0,
            powers: FxHashMap::default(),
        }
    }

    /// The next top-level expression. A line break ends one that is complete.
    pub fn statement(&mut self) -> Result<Option<Expr>> {
        if !std::mem::replace(&mut self.started, true) {
            self.lexer.advance()?;
        } else if self.is("+") || self.is("-") && self.lexer.rest().starts_with(' ') {
            self.lexer.advise(
                "this line starts a new expression; to continue the last one, end that line with the sign",
            );
        }
        if self.lexer.token == Token::End {
            return Ok(None);
        }
        self.statement_start = self.lexer.start;
        let statement = self.expression(0)?;
        if self.lexer.token != Token::End && !self.lexer.after_newline {
            return Err(self.expected("an operator or the end of the line"));
        }
        Ok(Some(statement))
    }

    #[inline]
    fn mark(&self) -> &'static str {
        if let Token::Mark(mark) = self.lexer.token { mark } else { "" }
    }

    #[inline]
    fn is(&self, mark: &str) -> bool {
        self.mark() == mark
    }

    fn take(&mut self, mark: &str) -> Result<bool> {
        if self.is(mark) { self.lexer.advance().map(|_| true) } else { Ok(false) }
    }

    fn expected(&self, wanted: &str) -> Error {
        let at = |message: &str| self.lexer.source.error(self.lexer.start, message);
        let hint = match self.mark() {
            "**" => "; a power is written x^2, or read the text as InfixForm",
            "," if wanted.contains(')') => "; a function takes square brackets, as in f[x, y]",
            _ => "",
        };
        if self.lexer.token == Token::End {
            return at(&format!("expected {wanted}, found the end of the input")).at_end_of_input();
        }
        let found: String =
            self.lexer.token_text().chars().take_while(|c| !c.is_control()).take(20).collect();
        at(&format!("expected {wanted}, found `{found}`{hint}"))
    }

    /// Whether a line break has ended the statement before a token that could begin the next.
    #[inline]
    fn line_ended(&self) -> bool {
        self.lexer.after_newline && self.open_brackets == 0
    }

    #[inline]
    fn at_operand(&self) -> bool {
        matches!(self.lexer.token, Token::Atom(_)) || matches!(self.mark(), "(" | "{" | "√")
    }

    fn expression(&mut self, floor: u16) -> Result<Expr> {
        // Each level of an expression takes at most three levels here.
        self.depth += 1;
        if self.depth > 16 && self.depth > 3 * limits::current().depth {
            return Err(Error::limit(format!(
                "the input passes the depth limit of {}",
                limits::current().depth
            )));
        }
        let parsed = if self.depth.is_multiple_of(8) {
            limits::nested(|| self.climb(floor))
        } else {
            self.climb(floor)
        };
        self.depth -= 1;
        parsed
    }

    /// `expression` for a floor of a product or above, with a short cut for a lone atom.
    #[inline]
    fn factor(&mut self, floor: u16) -> Result<Expr> {
        if !matches!(self.lexer.token, Token::Atom(_)) || !self.lexer.at_end_of_factor() {
            return self.expression(floor);
        }
        limits::tick()?;
        if let Token::Atom(atom) = self.lexer.advance()? { Ok(atom) } else { Ok(NULL) }
    }

    fn climb(&mut self, floor: u16) -> Result<Expr> {
        let mut left = match self.mark() {
            "-" | "+" => self.product(Args::new(), floor < op::PRODUCT)?,
            "!" | "¬" | "!!" => {
                let twice = self.lexer.advance()? == Token::Mark("!!");
                let negated = Expr::call(B::Not, [self.expression(op::NOT - 1)?]);
                if twice { Expr::call(B::Not, [negated]) } else { negated }
            }
            ";;" => self.span(ONE)?,
            "++" => self
                .lexer
                .advance()
                .and_then(|_| Ok(Expr::call(B::PreIncrement, [self.expression(op::PREFIX_CALL)?])))?,
            _ => self.primary()?,
        };
        loop {
            limits::tick()?;
            let fresh = !self.line_ended();
            left = match self.mark() {
                "^" if floor < op::POWER => {
                    self.lexer.advance()?;
                    let exponent = self.factor(op::POWER - 1)?;
                    self.power(left, exponent)
                }
                "-" if fresh && self.at_decrement() => {
                    self.lexer.advance()?;
                    self.lexer.advance().map(|_| Expr::call(B::Decrement, [left]))?
                }
                "*" | "/" if floor < op::PRODUCT => self.product(smallvec![left], true)?,
                "+" | "-" if floor < op::SUM && fresh => self.sum(left)?,
                "^" | "*" | "/" | "+" | "-" | ")" | "]" | "}" | "," => return Ok(left),
                _ if self.at_operand() && floor < op::PRODUCT && fresh => {
                    self.product(smallvec![left], true)?
                }
                _ => match self.suffix(&left, floor)? {
                    Some(extended) => extended,
                    None => return Ok(left),
                },
            };
        }
    }

    /// `a--b` is a difference, so `--` counts only where no operand can follow.
    fn at_decrement(&self) -> bool {
        let after = self.lexer.rest().strip_prefix('-').map(str::trim_start);
        after.is_some_and(|after| after.is_empty() || after.starts_with([';', ',', ')', ']', '}']))
    }

    fn primary(&mut self) -> Result<Expr> {
        match self.mark() {
            "(" => {
                self.open()?;
                let inner = self.expression(0)?;
                self.close(")", "`)`").map(|()| inner)
            }
            "{" => Ok(Expr::call(B::List, self.items("}")?)),
            "√" => {
                self.lexer.advance()?;
                Ok(Expr::call(B::Sqrt, [self.expression(op::POWER - 1)?]))
            }
            _ if matches!(self.lexer.token, Token::Atom(_)) => {
                let Token::Atom(atom) = self.lexer.advance()? else { return Ok(NULL) };
                if self.is("(") && !self.line_ended() {
                    self.advise_on_round_call(&atom);
                }
                Ok(atom)
            }
            _ => Err(self.expected("an expression")),
        }
    }

    fn advise_on_round_call(&mut self, head: &Expr) {
        let Some(name) = head.symbol_name() else { return };
        let inside = self.lexer.rest().trim_start_matches(char::is_alphanumeric);
        let looks_like_call =
            !self.lexer.after_space && (inside.starts_with(')') || matches!(name, "N" | "D"));
        // `gamma (a + b)` is the usual way to write a product.
        let known = function_spelling(name)
            .filter(|builtin| !self.lexer.after_space || builtin.name() == name || inside.starts_with(')'));
        if let Some(function) = known.map(B::name).or(looks_like_call.then_some(name)) {
            self.lexer
                .advise(&format!("{name}(...) is read as a product; a call is written {function}[...], or read the text as InfixForm"));
        }
    }

    fn open(&mut self) -> Result<()> {
        self.open_brackets += 1;
        self.lexer.advance().map(drop)
    }

    fn close(&mut self, mark: &str, wanted: &str) -> Result<()> {
        self.open_brackets -= 1;
        if self.take(mark)? { Ok(()) } else { Err(self.expected(wanted)) }
    }

    fn items(&mut self, closer: &str) -> Result<Args> {
        self.open()?;
        let mut items = Args::new();
        while !self.is(closer) || !items.is_empty() {
            items.push(self.expression(0)?);
            if !self.take(",")? {
                break;
            }
        }
        self.close(closer, if closer == "}" { "`,` or `}`" } else { "`,` or `]`" }).map(|()| items)
    }

    fn sum(&mut self, first: Expr) -> Result<Expr> {
        let mut terms: Args = smallvec![first];
        while matches!(self.mark(), "+" | "-") && !self.line_ended() {
            terms.push(self.product(Args::new(), true)?);
        }
        Ok(Expr::node(B::Plus.into(), terms, false))
    }

    /// Continues a product. With no factors so far it begins with signs, which join its coefficient.
    fn product(&mut self, mut factors: Args, many: bool) -> Result<Expr> {
        if factors.is_empty() {
            let mut negative = false;
            while matches!(self.mark(), "+" | "-") {
                negative ^= self.is("-");
                self.lexer.advance()?;
            }
            let first = self.factor(op::PRODUCT)?;
            match first.number() {
                Some(number) if negative && number.sign().is_ge() => factors.push((-number).into()),
                _ if negative => factors.extend([MINUS_ONE, first]),
                _ => factors.push(first),
            }
        }
        while many && (matches!(self.mark(), "*" | "/") || self.at_operand() && !self.line_ended()) {
            if let Some((name, exponent)) = self.lexer.power_after_star()? {
                factors.push(match exponent {
                    Some(exponent) => self.power(name, exponent),
                    None => name,
                });
                continue;
            }
            let divides = !self.take("*")? && self.take("/")?;
            let factor = self.factor(op::PRODUCT)?;
            factors.push(if divides { self.power(factor, MINUS_ONE) } else { factor });
        }
        if factors.len() == 1 {
            return Ok(factors.swap_remove(0));
        }
        let settled = is_monomial_in_order(&factors);
        Ok(Expr::node(B::Times.into(), factors, settled))
    }

    fn power(&mut self, base: Expr, exponent: Expr) -> Expr {
        match exponent.as_i64() {
            Some(-1) if base.is_user_symbol() => Expr::settled(B::Power, [base, exponent]),
            Some(n) if base.is_user_symbol() && n != 0 && n != 1 => {
                let shared = self.powers.entry((base, n));
                shared
                    .or_insert_with_key(|(base, _)| Expr::settled(B::Power, [base.clone(), exponent]))
                    .clone()
            }
            _ => Expr::call(B::Power, [base, exponent]),
        }
    }

    /// Applies the current token to `left`, if it is an operator that binds above `floor`.
    fn suffix(&mut self, left: &Expr, floor: u16) -> Result<Option<Expr>> {
        let fresh = !self.line_ended();
        let mark = self.mark();
        let precedence = match mark {
            "" if matches!(self.lexer.token, Token::Superscript(_)) => op::FACTORIAL,
            "" => return Ok(None),
            "[" if fresh => return Ok(Some(literal_or_call(left, self.items("]")?))),
            "[[" if fresh => {
                self.open_brackets += 1;
                let indices = self.items("]")?;
                self.close("]", "`]]`")?;
                return Ok(Some(Expr::call(B::Part, std::iter::once(left.clone()).chain(indices))));
            }
            "!" | "!!" if fresh => op::FACTORIAL,
            "++" if fresh => op::PRIME,
            "'" => op::PRIME,
            "&" => op::FUNCTION,
            "=." => op::POSTFIX_CALL,
            "//" => op::POSTFIX_CALL,
            "@" => op::PREFIX_CALL,
            "@@@" => op::MAP,
            ":" => op::PATTERN,
            ";;" if floor < op::SPAN => return self.span(left.clone()).map(Some),
            ";" if floor < op::COMPOUND => return self.compound(left.clone()).map(Some),
            _ => {
                return op::by_mark(mark)
                    .filter(|infix| infix.precedence > floor)
                    .map(|infix| self.infix(left, infix))
                    .transpose();
            }
        };
        if precedence <= floor {
            return Ok(None);
        }
        let left = left.clone();
        Ok(Some(match (self.lexer.advance()?, mark) {
            (Token::Superscript(exponent), _) => self.power(left, exponent),
            (_, "!") => Expr::call(B::Factorial, [left]),
            (_, "!!") => Expr::call(B::Factorial2, [left]),
            (_, "++") => Expr::call(B::Increment, [left]),
            (_, "&") => Expr::call(B::Function, [left]),
            (_, "=.") => Expr::call(B::Unset, [left]),
            (_, "'") => {
                let mut order = 1;
                while self.take("'")? {
                    order += 1;
                }
                Expr::call(Expr::call(B::Derivative, [order.into()]), [left])
            }
            (_, "//") => Expr::call(self.expression(precedence)?, [left]),
            (_, "@") => Expr::call(left, [self.expression(precedence - 1)?]),
            (_, "@@@") => Expr::call(B::Apply, [left, self.expression(precedence - 1)?, Expr::list([ONE])]),
            _ => {
                let head = if left.symbol_name().is_some() { B::Pattern } else { B::Optional };
                Expr::call(head, [left, self.expression(precedence)?])
            }
        }))
    }

    fn infix(&mut self, left: &Expr, infix: &Infix) -> Result<Expr> {
        let (mut operands, mut heads): (Args, Vec<B>) = (smallvec![left.clone()], Vec::new());
        let chains = |next: &&Infix| {
            next.head == infix.head && infix.grouping == Grouping::Flat
                || next.precedence == op::RELATION && infix.precedence == op::RELATION
        };
        let mut next = Some(infix);
        while let Some(operator) = next {
            self.lexer.advance()?;
            heads.push(operator.head);
            operands.push(self.expression(infix.precedence - u16::from(infix.grouping == Grouping::Right))?);
            next = op::by_mark(self.mark()).filter(chains);
        }
        if heads.iter().all(|&head| head == infix.head) {
            return Ok(Expr::call(infix.head, operands));
        }
        let links = heads
            .into_iter()
            .zip(operands.into_iter().skip(1))
            .flat_map(|(head, right)| [head.into(), right]);
        Ok(Expr::call(B::Inequality, std::iter::once(left.clone()).chain(links)))
    }

    /// `first ;; last ;; step`, in which an end that is left out is All.
    fn span(&mut self, first: Expr) -> Result<Expr> {
        let mut parts: Args = smallvec![first];
        while parts.len() < 3 && self.take(";;")? {
            let is_given = (self.at_operand() || matches!(self.mark(), "-" | "+")) && !self.line_ended();
            parts.push(if is_given { self.expression(op::SPAN)? } else { B::All.into() });
        }
        Ok(Expr::call(B::Span, parts))
    }

    fn compound(&mut self, first: Expr) -> Result<Expr> {
        let mut steps: Args = smallvec![first];
        while self.take(";")? {
            let begins = self.at_operand() || matches!(self.mark(), "-" | "+" | "!" | "!!" | "¬" | "++");
            steps.push(if begins && !self.line_ended() { self.expression(op::COMPOUND)? } else { NULL });
        }
        Ok(Expr::call(B::CompoundExpression, steps))
    }
}

/// Whether a product is an integer times powers of distinct symbols, in canonical order as written.
fn is_monomial_in_order(factors: &[Expr]) -> bool {
    let powers = match factors[0].as_i64() {
        Some(0 | 1) => return false,
        Some(_) => &factors[1..],
        None => factors,
    };
    let base = |factor| Expr::base_exponent(factor).0;
    powers.iter().all(|factor| factor.is_settled() && base(factor).is_user_symbol())
        && powers.windows(2).all(|pair| base(&pair[0]) < base(&pair[1]))
}

/// The full forms of numbers and infinities are those atoms, also where nothing is evaluated.
fn literal_or_call(head: &Expr, args: Args) -> Expr {
    let parts = match &args[..] {
        [a, b] => a.number().filter(|n| n.is_real()).zip(b.number().filter(|n| n.is_real())),
        _ => None,
    };
    match (head.as_builtin(), parts) {
        (Some(B::Rational), Some((p, q))) if p.is_integer() && q.is_integer() && !q.is_zero() => {
            (p / q).into()
        }
        (Some(B::Complex), Some((re, im))) => Number::complex(re.clone(), im.clone()).into(),
        _ => Expr::node(head.clone(), args, false),
    }
}
