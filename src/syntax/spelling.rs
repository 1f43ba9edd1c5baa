//! Variables of any spelling. A character that a name cannot have is written as its code: `k_on` is `k$5f$on`.

use super::canonical_name;
use crate::expr::{B, Expr};
use std::borrow::Cow;

const EMPTY: &str = "$$";

fn is_free(name: &str) -> bool {
    !name.contains('$') && canonical_name(name).as_deref() == Some(name) && Expr::named(name).is_user_symbol()
}

/// A name of letters and digits has its first character escaped, and any other each that is not one.
fn escaped(name: &str) -> String {
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric());
    let character = |(at, c): (usize, char)| {
        let is_kept = if at == 0 { !is_plain && c.is_ascii_alphabetic() } else { c.is_ascii_alphanumeric() };
        if is_kept { c.to_string() } else { format!("${:x}$", c as u32) }
    };
    if name.is_empty() { EMPTY.into() } else { name.chars().enumerate().map(character).collect() }
}

/// A symbol with no meaning of its own, for any text.
pub(crate) fn variable(name: &str) -> Expr {
    if is_free(name) { Expr::named(name) } else { Expr::named(&escaped(name)) }
}

/// The same for a head, which must not be that of any builtin.
pub(crate) fn unknown_function(name: &str) -> Expr {
    if B::from_name(name).is_some() { Expr::named(&escaped(name)) } else { variable(name) }
}

fn unescaped(symbol: &str) -> Option<String> {
    let piece = |(at, piece): (usize, &str)| match at % 2 {
        0 => Some(piece.to_owned()),
        _ => char::from_u32(u32::from_str_radix(piece, 16).ok()?).map(String::from),
    };
    if symbol == EMPTY { Some(String::new()) } else { symbol.split('$').enumerate().map(piece).collect() }
}

/// The text that a symbol's name was made from.
pub(crate) fn spelling(symbol: &str) -> Cow<'_, str> {
    if !symbol.contains('$') {
        return symbol.into();
    }
    let is_source = |name: &String| unknown_function(name).symbol_name() == Some(symbol);
    unescaped(symbol).filter(is_source).map_or(symbol.into(), Cow::Owned)
}
