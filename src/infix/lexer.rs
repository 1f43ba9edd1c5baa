//! The tokens of infix text.

use crate::limits::{self, Result};
use crate::number::{Number, Precision, parse_integer};
use crate::syntax::Source;

/// Longest first.
const MARKS: [&str; 29] = [
    "**", "==", "!=", "<>", "<=", ">=", "&&", "||", "+", "-", "*", "/", "^", "(", ")", "[", "]", ",", "<",
    ">", "=", "!", "&", "|", "~", "?", ":", ";", ".",
];

#[derive(Clone, PartialEq)]
pub(super) enum Token<'a> {
    Number(Number),
    Name(&'a str),
    Quoted(String),
    Mark(&'static str),
    End,
}

pub(super) struct Lexer<'a> {
    pub source: &'a Source<'a>,
    pub token: Token<'a>,
    pub start: usize,
    pub end: usize,
    pub after_newline: bool,
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// The number at the start of a text, and its length.
fn number(text: &str) -> Result<(Number, usize)> {
    let whole = digits(text);
    let mantissa = text[whole..].strip_prefix('.').map_or(whole, |fraction| whole + 1 + digits(fraction));
    let exponent =
        text[mantissa..].strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    let length = exponent
        .filter(|rest| digits(rest) > 0)
        .map_or(mantissa, |rest| text.len() - rest.len() + digits(rest));
    if length == whole {
        return Ok((parse_integer(&text[..whole])?, whole));
    }
    let (before, after) = text[..mantissa].split_once('.').unwrap_or((&text[..mantissa], ""));
    let written =
        format!("0{before}.{}{}", if after.is_empty() { "0" } else { after }, &text[mantissa..length]);
    let real = Number::parse_real(written, Precision::of_literal(&text[..mantissa])?)?;
    // C marks the width of a real.
    let suffix =
        text[length..].strip_prefix(['f', 'F', 'l', 'L']).filter(|rest| !rest.starts_with(continues_name));
    Ok((real, length + usize::from(suffix.is_some())))
}

/// The text in quotes at the start, with Python's escapes of quotes and code points, and its length.
fn quoted(text: &str) -> Option<(String, usize)> {
    let (mut characters, mut content) = (text.chars(), String::new());
    let quote = characters.next()?;
    loop {
        content.push(match characters.next()? {
            c if c == quote => return Some((content, text.len() - characters.as_str().len())),
            '\\' => match characters.next()? {
                'U' => char::from_u32(
                    u32::from_str_radix(&characters.by_ref().take(8).collect::<String>(), 16).ok()?,
                )?,
                c => c,
            },
            c => c,
        });
    }
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Source<'a>) -> Result<Self> {
        let mut lexer = Self { source, token: Token::End, start: 0, end: 0, after_newline: false };
        lexer.advance().map(|_| lexer)
    }

    /// Moves to the next token, and returns the one that was current.
    pub fn advance(&mut self) -> Result<Token<'a>> {
        limits::tick()?;
        let text = &self.source.text()[self.end..];
        let rest = text.trim_start();
        self.after_newline = text[..text.len() - rest.len()].contains(['\n', '\r']);
        self.start = self.end + text.len() - rest.len();
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some(first) if first.is_ascii_digit() || first == '.' && digits(&rest[1..]) > 0 => {
                number(rest).map(|(number, length)| (Token::Number(number), length))?
            }
            // Maxima's constants start with a percent sign.
            Some(first)
                if first.is_alphabetic()
                    || first == '_'
                    || first == '%' && rest[1..].starts_with(char::is_alphabetic) =>
            {
                let length = rest.len() - rest[first.len_utf8()..].trim_start_matches(continues_name).len();
                (Token::Name(&rest[..length]), length)
            }
            Some('\'' | '"') => {
                let (content, length) =
                    quoted(rest).ok_or_else(|| self.source.error(self.start, "a quote is not closed"))?;
                (Token::Quoted(content), length)
            }
            Some(other) => match MARKS.iter().find(|mark| rest.starts_with(**mark)) {
                Some(mark) => (Token::Mark(mark), mark.len()),
                None => {
                    return Err(self
                        .source
                        .error(self.start, &format!("{other:?} has no meaning in a formula")));
                }
            },
        };
        self.end = self.start + length;
        Ok(std::mem::replace(&mut self.token, token))
    }
}
