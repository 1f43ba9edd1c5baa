//! Precedence climbing over infix text. It builds only mathematics, unless it is given operations.

use super::functions::{SINGLETONS, constant, known_call, piecewise};
use super::lexer::{Lexer, Token};
use crate::expr::{B, Expr, MINUS_ONE};
use crate::limits::{self, Error, Result};
use crate::syntax::Source;
use crate::syntax::spelling::{unknown_function, variable};
use rustc_hash::{FxHashMap, FxHashSet};

const OR: u8 = 1;
const AND: u8 = 2;
const RELATION: u8 = 3;
const SUM: u8 = 4;
const PRODUCT: u8 = 5;
const POWER: u8 = 6;
/// Constants elsewhere, and variables here.
const DOUBTFUL_NAMES: [&str; 6] = ["oo", "zoo", "nan", "infinity", "EulerGamma", "M_PI"];

/// The call that a name and its arguments stand for, if the name is that of an operation.
type Operations = fn(&str, &[Expr]) -> Option<Expr>;

#[derive(Default)]
pub(crate) struct Vocabulary<'a> {
    /// If given, the only names beside the constants and the known functions. They hide those constants.
    pub names: Option<FxHashSet<&'a str>>,
    pub operations: Option<Operations>,
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    vocabulary: &'a Vocabulary<'a>,
    symbols: FxHashMap<&'a str, Expr>,
    depth: u64,
    /// A line ends a complete formula only while this is 0.
    open_brackets: usize,
}

/// One formula, which may span lines and end in a semicolon.
pub(crate) fn read(text: &str, vocabulary: &Vocabulary) -> Result<Expr> {
    let source = Source::new(text);
    let mut reader = Reader::new(&source, vocabulary, 1)?;
    let formula = reader.formula()?;
    if !reader.take(";")? {
        reader.take(":")?;
    }
    if reader.lexer.token == Token::End {
        Ok(formula)
    } else {
        Err(reader.expected("an operator or the end"))
    }
}

/// A formula for each line.
pub(crate) fn read_lines(text: &str, vocabulary: &Vocabulary) -> Result<Vec<Expr>> {
    let source = Source::new(text);
    let (mut reader, mut formulas) = (Reader::new(&source, vocabulary, 0)?, Vec::new());
    while reader.lexer.token != Token::End {
        formulas.push(reader.formula()?);
        if !reader.take(";")? && reader.lexer.token != Token::End && !reader.lexer.after_newline {
            return Err(reader.expected("an operator or the end of the line"));
        }
    }
    Ok(formulas)
}

fn negated(expr: Expr) -> Expr {
    expr.number().map_or_else(|| Expr::call(B::Times, [MINUS_ONE, expr.clone()]), |number| (-number).into())
}

fn operator(mark: &str) -> Option<(u8, B)> {
    Some(match mark {
        "+" | "-" => (SUM, B::Plus),
        "*" | "/" => (PRODUCT, B::Times),
        "^" | "**" => (POWER, B::Power),
        "==" | "=" => (RELATION, B::Equal),
        "!=" | "<>" => (RELATION, B::Unequal),
        "<" => (RELATION, B::Less),
        "<=" => (RELATION, B::LessEqual),
        ">" => (RELATION, B::Greater),
        ">=" => (RELATION, B::GreaterEqual),
        "&" | "&&" | "and" => (AND, B::And),
        "|" | "||" | "or" => (OR, B::Or),
        _ => return None,
    })
}

impl<'a> Reader<'a> {
    fn new(source: &'a Source<'a>, vocabulary: &'a Vocabulary<'a>, open_brackets: usize) -> Result<Self> {
        Ok(Self {
            lexer: Lexer::new(source)?,
            vocabulary,
            symbols: FxHashMap::default(),
            depth: 0,
            open_brackets,
        })
    }

    /// The current token as an operator, unless a line break has ended the formula.
    fn mark(&self) -> &'a str {
        match self.lexer.token {
            _ if self.lexer.after_newline && self.open_brackets == 0 => "",
            Token::Mark(mark) => mark,
            Token::Name(word @ ("and" | "or")) => word,
            _ => "",
        }
    }

    fn take(&mut self, mark: &str) -> Result<bool> {
        if self.mark() == mark { self.lexer.advance().map(|_| true) } else { Ok(false) }
    }

    fn expected(&self, wanted: &str) -> Error {
        let Lexer { source, start, end, .. } = self.lexer;
        if self.lexer.token == Token::End {
            return source
                .error(start, &format!("expected {wanted}, found the end of the input"))
                .at_end_of_input();
        }
        let found: String =
            source.text()[start..end].chars().take_while(|c| !c.is_control()).take(20).collect();
        source.error(start, &format!("expected {wanted}, found `{found}`"))
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<Expr>) -> Result<Expr> {
        // Each level of an expression takes at most four levels here.
        self.depth += 1;
        if self.depth > 16 && self.depth > 4 * limits::current().depth {
            return Err(Error::limit(format!(
                "the input passes the depth limit of {}",
                limits::current().depth
            )));
        }
        let parsed = if self.depth.is_multiple_of(4) { limits::nested(|| read(self)) } else { read(self) };
        self.depth -= 1;
        parsed
    }

    /// With C's `test ? a : b`.
    fn formula(&mut self) -> Result<Expr> {
        let first = self.above(0)?;
        if !self.take("?")? {
            return Ok(first);
        }
        let chosen = self.nested(Self::formula)?;
        if !self.take(":")? {
            return Err(self.expected("`:`"));
        }
        Ok(piecewise(vec![Expr::call(B::List, [chosen, first])], self.nested(Self::formula)?))
    }

    /// An operand with the operators after it that bind above a floor.
    fn above(&mut self, floor: u8) -> Result<Expr> {
        self.nested(|reader| {
            let mut left = reader.signed()?;
            while let Some((level, head)) = operator(reader.mark()).filter(|(level, _)| *level > floor) {
                left = reader.chain(left, level, head)?;
            }
            Ok(left)
        })
    }

    fn chain(&mut self, first: Expr, level: u8, head: B) -> Result<Expr> {
        let mut operands = vec![first];
        while let Some((_, link)) = operator(self.mark()).filter(|(found, _)| *found == level) {
            let mark = self.mark();
            self.lexer.advance()?;
            let next = self.above(if level == POWER { PRODUCT } else { level })?;
            match mark {
                "-" => operands.push(negated(next)),
                "/" => operands.push(Expr::call(B::Power, [next, MINUS_ONE])),
                _ if level == RELATION => operands.extend([link.into(), next]),
                _ => operands.push(next),
            }
        }
        Ok(match &operands[..] {
            [left, _, right] if level == RELATION => Expr::call(head, [left.clone(), right.clone()]),
            _ => Expr::call(if level == RELATION { B::Inequality } else { head }, operands),
        })
    }

    fn signed(&mut self) -> Result<Expr> {
        let (prefix, floor): (fn(Expr) -> Expr, u8) = match self.lexer.token {
            Token::Mark("-") => (negated, PRODUCT),
            Token::Mark("+") => (|operand| operand, PRODUCT),
            Token::Mark("!" | "~") => (|operand| Expr::call(B::Not, [operand]), PRODUCT),
            Token::Name("not") => (|operand| Expr::call(B::Not, [operand]), AND),
            _ => {
                let mut operand = self.primary()?;
                while self.take("!")? {
                    operand =
                        Expr::call(if self.take("!")? { B::Factorial2 } else { B::Factorial }, [operand]);
                }
                return Ok(operand);
            }
        };
        self.lexer.advance()?;
        self.above(floor).map(prefix)
    }

    /// What stands between the current bracket and its closer, and whether a comma does.
    fn items(&mut self, closer: &'static str) -> Result<(Vec<Expr>, bool)> {
        self.open_brackets += 1;
        self.lexer.advance()?;
        let (mut items, mut has_comma) = (Vec::new(), false);
        while self.mark() != closer {
            items.push(self.formula()?);
            if !self.take(",")? {
                break;
            }
            has_comma = true;
        }
        if self.mark() != closer {
            return Err(self.expected(&format!("an operator, `,` or `{closer}`")));
        }
        self.open_brackets -= 1;
        self.lexer.advance().map(|_| (items, has_comma))
    }

    fn primary(&mut self) -> Result<Expr> {
        let start = self.lexer.start;
        match self.lexer.token.clone() {
            Token::Number(number) => self.lexer.advance().map(|_| number.into()),
            Token::Name(name) => self.lexer.advance().and_then(|_| self.named(name, start)),
            Token::Mark("[") => Ok(Expr::call(B::List, self.items("]")?.0)),
            Token::Mark("(") => match self.items(")")? {
                (mut items, false) if items.len() == 1 => Ok(items.swap_remove(0)),
                (items, _) => Ok(Expr::call(B::List, items)),
            },
            _ => Err(self.expected("a formula")),
        }
    }

    fn check_allowed(&self, name: &str, start: usize) -> Result<()> {
        if self.vocabulary.names.as_ref().is_none_or(|names| names.contains(name)) {
            return Ok(());
        }
        let shown: String = name.chars().take(40).flat_map(char::escape_debug).collect();
        Err(self.lexer.source.error(start, &format!("`{shown}` is not among the allowed names")))
    }

    fn is_listed(&self, name: &str) -> bool {
        self.vocabulary.names.as_ref().is_some_and(|names| names.contains(name))
    }

    fn named(&mut self, name: &'a str, start: usize) -> Result<Expr> {
        match (name, self.mark()) {
            ("S", ".") => self.singleton(),
            ("Symbol" | "Function", "(") => self.spelled_out(name, start),
            (_, "(") => {
                let (args, _) = self.items(")")?;
                self.call(name, args, start)
            }
            (_, "[") => {
                self.check_allowed(name, start)?;
                Ok(Expr::call(unknown_function(name), self.items("]")?.0))
            }
            _ => self.bare(name, start),
        }
    }

    fn bare(&mut self, name: &'a str, start: usize) -> Result<Expr> {
        if let Some(known) = self.symbols.get(name) {
            return Ok(known.clone());
        }
        let value = constant(name).filter(|_| !self.is_listed(name));
        // `True` ends a Piecewise, which knows it by this spelling.
        if value.is_none() && name != "True" {
            self.check_allowed(name, start)?;
        }
        if DOUBTFUL_NAMES.contains(&name) && !self.is_listed(name) {
            limits::warn(format!(
                "{name} is read as a variable; constants are written as pi, S.Infinity or S.EulerGamma"
            ));
        }
        Ok(self.symbols.entry(name).or_insert(value.unwrap_or_else(|| variable(name))).clone())
    }

    fn call(&mut self, name: &str, args: Vec<Expr>, start: usize) -> Result<Expr> {
        if let Some(operation) = self.vocabulary.operations.and_then(|operations| operations(name, &args)) {
            return Ok(operation);
        }
        if let Some(known) = known_call(name, &args).map_err(|why| self.lexer.source.error(start, &why))? {
            return Ok(known);
        }
        self.check_allowed(name, start)?;
        Ok(Expr::call(unknown_function(name), args))
    }

    /// As `S.Infinity`.
    fn singleton(&mut self) -> Result<Expr> {
        self.lexer.advance()?;
        let found = SINGLETONS.iter().find(|(theirs, _)| self.lexer.token == Token::Name(theirs));
        let (_, ours) = found.ok_or_else(|| self.expected("the name of a constant"))?;
        self.lexer.advance().map(|_| Expr::named(ours))
    }

    /// `Symbol('name')`, or `Function('name')(x)`.
    fn spelled_out(&mut self, kind: &str, start: usize) -> Result<Expr> {
        self.lexer.advance()?;
        let Token::Quoted(name) = self.lexer.token.clone() else {
            return Err(self.expected("a name in quotes"));
        };
        self.check_allowed(&name, start)?;
        self.lexer.advance()?;
        if !self.take(")")? {
            return Err(self.expected("`)`"));
        }
        match (kind, self.mark()) {
            ("Symbol", _) => Ok(variable(&name)),
            (_, "(") => Ok(Expr::call(unknown_function(&name), self.items(")")?.0)),
            _ => Err(self.expected("arguments")),
        }
    }
}
