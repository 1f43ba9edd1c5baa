//! Splits text into tokens.

use super::{Source, characters};
use crate::expr::{B, Expr};
use crate::limits::{Error, Result, warn};
use crate::number::{Number, Precision, parse_integer};
use rustc_hash::FxHashMap;

#[derive(Clone, PartialEq)]
pub(super) enum Token {
    /// A number, name, string, slot or pattern: whatever needs no more parsing.
    Atom(Expr),
    Mark(&'static str),
    Superscript(Expr),
    End,
}

pub(super) struct Lexer<'a> {
    pub source: &'a Source<'a>,
    text: &'a str,
    at: usize,
    pub token: Token,
    pub start: usize,
    pub after_space: bool,
    pub after_newline: bool,
    /// By their bytes, which fit a number for all but long names.
    names: FxHashMap<(u64, Option<&'a str>), Expr>,
    advice_left: u32,
}

const OTHER_ENCODING: &str = "expected text in UTF-8 or UTF-16, found a byte of another encoding";

/// The marks that begin with a byte, longest first.
fn marks(byte: u8) -> &'static [&'static str] {
    match byte {
        b'+' => &["++", "+=", "+"],
        b'-' => &["->", "-=", "-"],
        b'*' => &["**", "*=", "*"],
        b'/' => &["//.", "//", "/.", "/@", "/;", "/=", "/"],
        b'^' => &["^"],
        b'(' => &["("],
        b')' => &[")"],
        b'[' => &["[[", "["],
        b']' => &["]"],
        b'{' => &["{"],
        b'}' => &["}"],
        b',' => &[","],
        b'.' => &["."],
        b';' => &[";;", ";"],
        b'=' => &["===", "=!=", "==", "=.", "="],
        b'!' => &["!=", "!!", "!"],
        b'<' => &["<=", "<>", "<"],
        b'>' => &[">=", ">"],
        b'&' => &["&&", "&"],
        b'|' => &["||", "|"],
        b':' => &[":=", ":>", ":"],
        b'@' => &["@@@", "@@", "@"],
        b'?' => &["?"],
        b'\'' => &["'"],
        _ => &[],
    }
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Source<'a>) -> Self {
        let text = source.text();
        let at = if text.starts_with("#!") { text.find(['\n', '\r']).unwrap_or(text.len()) } else { 0 };
        let (token, names) = (Token::End, FxHashMap::with_capacity_and_hasher(7, Default::default()));
        Self {
            source,
            text,
            at,
            token,
            start: at,
            after_space: false,
            after_newline: false,
            names,
            advice_left: 20,
        }
    }

    pub fn token_text(&self) -> &'a str {
        &self.text[self.start..self.at]
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Whether the text goes straight on with a mark that binds no more tightly than a product.
    #[inline]
    pub fn at_end_of_factor(&self) -> bool {
        let skip = usize::from(self.byte(0) == b' ');
        matches!(self.byte(skip), b'*' | b'+' | b'-' | b')' | b']' | b',')
            || self.byte(skip) == b'/' && self.byte(skip + 1) != b'@'
    }

    /// Warns about input that is valid but probably not what was meant.
    pub fn advise(&mut self, message: &str) {
        if let Some(left) = self.advice_left.checked_sub(1) {
            self.advice_left = left;
            warn(format!("{}: {message}", self.source.position(self.start)));
        }
    }

    fn error(&self, message: &str) -> Error {
        self.source.error(self.start, message)
    }

    fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    fn take_while(&mut self, test: impl Fn(u8) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.bytes().position(|byte| !test(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn take(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    /// Moves to the next token, and returns the one that was current.
    pub fn advance(&mut self) -> Result<Token> {
        if matches!(self.byte(0), b')'..=b'[' | b']'..=b'~') {
            (self.start, self.after_space, self.after_newline) = (self.at, false, false);
        } else {
            self.skip_blanks()?;
        }
        let next = match self.byte(0) {
            _ if self.at == self.text.len() => Token::End,
            b'0'..=b'9' => Token::Atom(self.small_integer().map_or_else(|| self.number(), Ok)?),
            b'.' if self.byte(1).is_ascii_digit() => Token::Atom(self.number()?),
            b'a'..=b'z' | b'A'..=b'Z' | b'$' | b'_' => {
                Token::Atom(self.known_name().map_or_else(|| self.name_or_pattern(), Ok)?)
            }
            b'"' => Token::Atom(self.string()?),
            b'#' => Token::Atom(self.slot()?),
            b'%' => Token::Atom(self.history()?),
            byte => match self.mark(byte) {
                Some(mark) => Token::Mark(mark),
                None => self.special_character()?,
            },
        };
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// The short cut for a whole factor `*name` or `*name^digits`, at the token `*`. It moves past them all.
    #[inline]
    pub fn power_after_star(&mut self) -> Result<Option<(Expr, Option<Expr>)>> {
        if !matches!(self.token, Token::Mark("*")) || !self.byte(0).is_ascii_alphabetic() {
            return Ok(None);
        }
        let from = self.at;
        let factor = self.known_name().map(|name| (name, self.small_exponent()));
        if factor.is_none() || !self.at_end_of_factor() {
            self.at = from;
            return Ok(None);
        }
        crate::limits::tick()?;
        self.advance().map(|_| factor)
    }

    /// `^digits` before a single mark. A doubled one, such as `++`, may belong to the power.
    #[inline]
    fn small_exponent(&mut self) -> Option<Expr> {
        if self.byte(0) != b'^' || !self.byte(1).is_ascii_digit() {
            return None;
        }
        let from = self.at;
        self.at += 1;
        let exponent = self.small_integer().filter(|_| self.byte(0) != b' ' && self.byte(0) != self.byte(1));
        if exponent.is_none() {
            self.at = from;
        }
        exponent
    }

    /// The short cut for a name that has occurred before, and is not part of anything longer.
    #[inline(always)]
    fn known_name(&mut self) -> Option<Expr> {
        let (mut packed, mut length) = (0, 0);
        while self.byte(length).is_ascii_alphanumeric() {
            (packed, length) = (packed << 8 | u64::from(self.byte(length)), length + 1);
        }
        let ends = length <= 8 && !matches!(self.byte(length), b'_' | b'$' | b'\\' | 128..);
        let name = ends.then(|| self.names.get(&(packed, None)))??.clone();
        self.at += length;
        Some(name)
    }

    /// The short cut for digits that fit a word, and are not part of anything longer.
    #[inline]
    fn small_integer(&mut self) -> Option<Expr> {
        let (mut value, mut length) = (0, 0);
        while self.byte(length).is_ascii_digit() && length < 18 {
            (value, length) = (10 * value + i64::from(self.byte(length) - b'0'), length + 1);
        }
        let ends =
            matches!(self.byte(length), b' ' | b')'..=b'-' | b'/' | b']') && self.byte(length + 1) != b'^';
        self.at += if ends { length } else { 0 };
        ends.then(|| Expr::int(value))
    }

    #[inline]
    fn mark(&mut self, byte: u8) -> Option<&'static str> {
        let rest = &self.text.as_bytes()[self.at..];
        // In `x/.5` the point belongs to the number.
        let fits = |mark: &&str| {
            mark.len() == 1
                || rest.starts_with(mark.as_bytes())
                    && !(mark.ends_with('.') && rest.get(mark.len()).is_some_and(u8::is_ascii_digit))
        };
        let alone = !matches!(self.byte(1), b'!'..=b'\'' | b'*'..=b'/' | b':'..=b'@' | b'[' | b'|');
        let mark = if alone { marks(byte).last().copied() } else { marks(byte).iter().copied().find(fits) }?;
        self.at += mark.len();
        Some(mark)
    }

    fn skip_blanks(&mut self) -> Result<()> {
        let from = self.at;
        self.after_newline = false;
        loop {
            self.start = self.at;
            match self.byte(0) {
                b' ' => self.at += 1,
                b'(' if self.byte(1) == b'*' => self.skip_comment()?,
                b'!'..=b'[' | b']'..=b'~' => break,
                _ => match characters::first(self.rest()).filter(|found| characters::is_space(found.0)) {
                    Some((c, length)) => {
                        self.after_newline |= matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}');
                        self.at += length;
                    }
                    None => break,
                },
            }
        }
        self.after_space = self.at > from;
        Ok(())
    }

    fn skip_comment(&mut self) -> Result<()> {
        let mut open = 0usize;
        loop {
            let step = match (self.byte(0), self.byte(1)) {
                _ if self.at >= self.text.len() => {
                    return Err(self.error("expected `*)` to close this comment").at_end_of_input());
                }
                (b'(', b'*') => 1,
                (b'*', b')') => -1,
                _ => 0,
            };
            self.at += if step == 0 { 1 } else { 2 };
            open = open.saturating_add_signed(step);
            if open == 0 {
                return Ok(());
            }
        }
    }

    fn digits_and_fraction(&mut self) -> &'a str {
        let from = self.at;
        self.take_while(|byte| byte.is_ascii_digit());
        if self.byte(0) == b'.' && self.byte(1) != b'.' {
            self.at += 1;
            self.take_while(|byte| byte.is_ascii_digit());
        }
        &self.text[from..self.at]
    }

    fn number(&mut self) -> Result<Expr> {
        let mantissa = self.digits_and_fraction();
        let is_decimal = mantissa.contains('.');
        if !is_decimal && !matches!(self.byte(0), b'`' | b'e' | b'E' | b'_') && self.byte(1) != b'^' {
            return Ok(parse_integer(mantissa)?.into());
        }
        if matches!(self.byte(0), b'.' | b'_') || self.rest().starts_with("^^") {
            return Err(self.error("expected a decimal number such as 1000 or 2.5"));
        }
        let marks = self.take_while(|byte| byte == b'`').len();
        let marked: Option<f64> = if marks > 0 { self.digits_and_fraction().parse().ok() } else { None };
        let exponent = self.exponent(mantissa)?;
        if marks == 0 && !is_decimal {
            return Ok((&parse_integer(mantissa)? * &Number::from(10).pow(&exponent)).into());
        }
        let text = format!("{mantissa}e{}", exponent.to_f64().clamp(-1e15, 1e15));
        let precision = match (marks, marked) {
            (0, _) => Precision::of_literal(mantissa)?,
            (1, None) => Precision::Machine,
            (1, Some(digits)) => Precision::from_digits(digits)?,
            (2, Some(accuracy)) => {
                let magnitude =
                    Number::parse_real(text.clone(), Precision::Machine)?.log2() * std::f64::consts::LOG10_2;
                Precision::from_digits(accuracy + if magnitude.is_finite() { magnitude } else { 0.0 })?
            }
            _ => return Err(self.error("expected digits after the precision mark")),
        };
        Ok(Number::parse_real(text, precision)?.into())
    }

    fn exponent(&mut self, mantissa: &str) -> Result<Number> {
        let is_marked = self.take("*^");
        let from = self.at;
        if !is_marked && !self.take("e") && !self.take("E") {
            return Ok(Number::ZERO);
        }
        let digits_from = self.at;
        let _ = self.take("-") || self.take("+");
        let has_digits = !self.take_while(|byte| byte.is_ascii_digit()).is_empty();
        let digits = &self.text[digits_from..self.at];
        match (is_marked, has_digits) {
            (true, true) => return parse_integer(digits),
            (true, false) => return Err(self.error("expected an exponent after `*^`")),
            (false, true) => {
                let (written, point) = (self.token_text(), if mantissa.contains('.') { "" } else { "." });
                self.advise(&format!(
                    "{written} is read as a product; the number is written {mantissa}{point}*^{digits}"
                ));
            }
            (false, false) => {}
        }
        self.at = from;
        Ok(Number::ZERO)
    }

    fn name(&mut self) -> Option<Expr> {
        let from = self.at;
        if self.byte(0).is_ascii_digit() {
            return None;
        }
        let ascii = self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'$');
        let mut name = String::new();
        while let Some((c, length)) = (self.byte(0) == b'\\' || self.byte(0) > 127 || !name.is_empty())
            .then(|| characters::first(self.rest()).filter(|found| characters::continues_name(found.0)))
            .flatten()
        {
            name.push(c);
            self.at += length;
        }
        if !name.is_empty() {
            return characters::canonical_name(&(ascii.to_owned() + &name)).map(|name| Expr::named(&name));
        }
        let key = (
            ascii.bytes().fold(0, |packed, byte| packed << 8 | u64::from(byte)),
            (ascii.len() > 8).then_some(ascii),
        );
        if ascii == "pi" && !self.names.contains_key(&key) {
            self.advise("pi is an ordinary symbol; the constant is written Pi");
        }
        (self.at > from).then(|| self.names.entry(key).or_insert_with(|| Expr::named(ascii)).clone())
    }

    fn name_or_pattern(&mut self) -> Result<Expr> {
        let name = match self.name() {
            Some(name) if self.byte(0) != b'_' => return Ok(name),
            name => name,
        };
        let blanks = self.take_while(|byte| byte == b'_').len();
        let kind = match blanks {
            1 => B::Blank,
            2 => B::BlankSequence,
            3 => B::BlankNullSequence,
            _ => return Err(self.error("expected a name, or one to three underscores")),
        };
        let head = self.name();
        if self.byte(0).is_ascii_digit() && head.is_none() || self.byte(0) == b'_' {
            self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            let (written, joined) = (self.token_text(), self.token_text().replace('_', ""));
            return Err(self.error(&format!(
                "expected a name without `_`, which marks a pattern: write {joined} for {written}"
            )));
        }
        let optional = blanks == 1 && head.is_none() && !self.byte(1).is_ascii_digit() && self.take(".");
        let blank = Expr::call(kind, head);
        let pattern = name.map_or(blank.clone(), |name| Expr::call(B::Pattern, [name, blank]));
        Ok(if optional { Expr::call(B::Optional, [pattern]) } else { pattern })
    }

    fn string(&mut self) -> Result<Expr> {
        let mut text = String::new();
        self.at += 1;
        loop {
            let Some((c, mut length)) = characters::first(self.rest()) else {
                return Err(self.error("expected `\"` to close this string").at_end_of_input());
            };
            match (c, length, self.byte(1)) {
                ('"', 1, _) => break,
                ('\r', 1, b'\n') => {}
                ('\u{fffd}', 3, _) => return Err(self.source.error(self.at, OTHER_ENCODING)),
                ('\\', 1, escape) => {
                    let known = b"\"\\ntr".iter().zip("\"\\\n\t\r".chars()).find(|pair| *pair.0 == escape);
                    let expected = "expected one of \\\" \\\\ \\n \\t \\r \\:hhhh \\[Name]";
                    text.push(known.ok_or_else(|| self.source.error(self.at, expected))?.1);
                    length = 2;
                }
                _ => text.push(c),
            }
            self.at += length;
        }
        self.at += 1;
        Ok(Expr::string(text))
    }

    fn index_or(&mut self, default: i64) -> Result<Expr> {
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        if digits.is_empty() { Ok(default.into()) } else { parse_integer(digits).map(Expr::from) }
    }

    fn slot(&mut self) -> Result<Expr> {
        self.at += 1;
        let head = if self.take("#") { B::SlotSequence } else { B::Slot };
        Ok(Expr::settled(head, [self.index_or(1)?]))
    }

    fn history(&mut self) -> Result<Expr> {
        let back = self.take_while(|byte| byte == b'%').len() as i64;
        Ok(Expr::call(B::Out, [self.index_or(-back)?]))
    }

    fn special_character(&mut self) -> Result<Token> {
        let (c, length) = characters::first(self.rest()).unwrap_or_default();
        if characters::starts_name(c) {
            return self.name_or_pattern().map(Token::Atom);
        }
        if characters::superscript(c).is_some() {
            let raised = || self.rest().chars().map_while(|c| Some((c, characters::superscript(c)?)));
            let digits: String = raised().map(|pair| pair.1).collect();
            self.at += raised().map(|pair| pair.0.len_utf8()).sum::<usize>();
            let exponent =
                parse_integer(&digits).map_err(|_| self.error("expected raised digits as an exponent"))?;
            return Ok(Token::Superscript(exponent.into()));
        }
        self.at += length;
        let constant = characters::constant_name(c).map(|name| Token::Atom(Expr::named(name)));
        characters::spelled(c).map(Token::Mark).or(constant).ok_or_else(|| {
            self.error(&match c {
                '\\' => "expected a known character name such as \\[Alpha] after the backslash".into(),
                '“' | '”' | '„' => "expected a straight quotation mark, \"".into(),
                '\u{fffd}' => OTHER_ENCODING.into(),
                _ => format!(
                    "expected an expression or an operator, found `{}` (U+{:04X})",
                    c.escape_debug(),
                    c as u32
                ),
            })
        })
    }
}
