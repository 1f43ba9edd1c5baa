//! Characters beyond ASCII, and their `\[Name]` spellings.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// From U+03B1 on; the capitals stand 0x20 lower.
pub(crate) const GREEK: [&str; 25] = [
    "Alpha",
    "Beta",
    "Gamma",
    "Delta",
    "Epsilon",
    "Zeta",
    "Eta",
    "Theta",
    "Iota",
    "Kappa",
    "Lambda",
    "Mu",
    "Nu",
    "Xi",
    "Omicron",
    "Pi",
    "Rho",
    "FinalSigma",
    "Sigma",
    "Tau",
    "Upsilon",
    "Phi",
    "Chi",
    "Psi",
    "Omega",
];

const NAMED: [(&str, char); 36] = [
    ("CurlyEpsilon", 'ε'),
    ("CurlyTheta", 'ϑ'),
    ("CurlyPhi", 'φ'),
    ("CurlyRho", 'ϱ'),
    ("CurlyKappa", 'ϰ'),
    ("Micro", 'μ'),
    ("HBar", 'ℏ'),
    ("ScriptL", 'ℓ'),
    ("Infinity", '∞'),
    ("Degree", '°'),
    ("ImaginaryI", 'ⅈ'),
    ("ExponentialE", 'ⅇ'),
    ("Times", '×'),
    ("CenterDot", '·'),
    ("Divide", '÷'),
    ("Minus", '−'),
    ("Sqrt", '√'),
    ("LessEqual", '≤'),
    ("GreaterEqual", '≥'),
    ("NotEqual", '≠'),
    ("Equal", '\u{f431}'),
    ("Rule", '→'),
    ("RightArrow", '→'),
    ("RuleDelayed", '\u{f51f}'),
    ("Element", '∈'),
    ("And", '∧'),
    ("Or", '∨'),
    ("Not", '¬'),
    ("Implies", '⇒'),
    ("InvisibleTimes", '\u{2062}'),
    ("NonBreakingSpace", '\u{a0}'),
    ("ThinSpace", '\u{2009}'),
    ("InvisibleSpace", '\u{200b}'),
    ("IndentingNewLine", '\n'),
    ("SZ", 'ß'),
    ("OSlash", 'ø'),
];

const ACCENTS: [(&str, char); 8] = [
    ("Grave", '\u{300}'),
    ("Acute", '\u{301}'),
    ("Hat", '\u{302}'),
    ("Tilde", '\u{303}'),
    ("DoubleDot", '\u{308}'),
    ("Ring", '\u{30a}'),
    ("Hacek", '\u{30c}'),
    ("Cedilla", '\u{327}'),
];

fn by_name(name: &str) -> Option<char> {
    if let Some(small) = name.strip_prefix("Capital").filter(|rest| !rest.starts_with("Capital")) {
        return by_name(small).filter(|c| c.is_lowercase())?.to_uppercase().next();
    }
    let accented = || {
        let (letter, accent) = name.split_at_checked(1)?;
        let mark = ACCENTS.iter().find(|entry| entry.0 == accent)?.1;
        unicode_normalization::char::compose(letter.chars().next()?.to_ascii_lowercase(), mark)
    };
    let greek =
        GREEK.iter().position(|&letter| letter == name).and_then(|at| char::from_u32(0x3b1 + at as u32));
    greek.or_else(|| NAMED.iter().find(|entry| entry.0 == name).map(|entry| entry.1)).or_else(accented)
}

/// The first character and its length in the text, reading `\[Name]` and `\:hhhh` as one.
pub(super) fn first(text: &str) -> Option<(char, usize)> {
    let escape = || match text.as_bytes() {
        [b'\\', b'[', rest @ ..] => {
            let end = rest.iter().take(40).position(|&byte| byte == b']')?;
            Some((by_name(&text[2..2 + end])?, end + 3))
        }
        [b'\\', b':', ..] => Some((char::from_u32(u32::from_str_radix(text.get(2..6)?, 16).ok()?)?, 6)),
        _ => None,
    };
    escape().or_else(|| text.chars().next().map(|c| (c, c.len_utf8())))
}

/// The ASCII that a mathematical character stands for.
pub(super) fn spelled(c: char) -> Option<&'static str> {
    Some(match c {
        '−' | '–' | '‐' | '‑' => "-",
        '×' | '·' | '⋅' | '∙' | '∗' | '\u{2062}' => "*",
        '÷' | '∕' | '⁄' => "/",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '\u{f431}' => "==",
        '→' | '\u{f522}' => "->",
        '⧴' | '\u{f51f}' => ":>",
        '∧' => "&&",
        '∨' => "||",
        '¬' => "¬",
        '′' => "'",
        '∈' => "∈",
        '⇒' => "⇒",
        '√' => "√",
        _ => return None,
    })
}

pub(super) fn constant_name(c: char) -> Option<&'static str> {
    Some(match c {
        'π' => "Pi",
        '∞' => "Infinity",
        '°' => "Degree",
        'ⅈ' | '\u{f74e}' => "I",
        'ⅇ' | '\u{f74d}' => "E",
        _ => return None,
    })
}

pub(super) fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".chars().zip("0123456789-+".chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}

pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{200e}' | '\u{200f}' | '\u{1a}')
}

pub(super) fn starts_name(c: char) -> bool {
    // Modifier letters such as a raised n would hide an exponent in a name. U+0374 normalises to one.
    let raised =
        matches!(c, '\u{2b0}'..='\u{2ff}' | '\u{374}' | '\u{1d2c}'..='\u{1dbf}' | '\u{2070}'..='\u{207f}');
    c == '$' || c.is_alphabetic() && constant_name(c).is_none() && !raised && !is_combining_mark(c)
}

pub(super) fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || is_combining_mark(c) || ('₀'..='₉').contains(&c)
}

/// One spelling for names that look alike, or `None` if the text is not a name.
pub(crate) fn canonical_name(name: &str) -> Option<String> {
    let mut letters = name.chars();
    let first = letters.next()?;
    if let (Some(constant), "") = (constant_name(first), letters.as_str()) {
        return Some(constant.into());
    }
    let unify = |c| match c {
        '\u{b5}' => 'μ',
        'ϵ' => 'ε',
        'ϕ' => 'φ',
        _ => c,
    };
    (starts_name(first) && letters.all(continues_name)).then(|| name.chars().map(unify).nfc().collect())
}

#[test]
fn the_one_spelling_of_a_name_is_its_own() {
    let written =
        (char::MIN..=char::MAX).flat_map(|c| [format!("{c}"), format!("a{c}"), format!("{c}\u{301}")]);
    let unstable: Vec<String> = written
        .filter(|text| canonical_name(text).is_some_and(|name| canonical_name(&name) != Some(name)))
        .collect();
    assert!(unstable.is_empty(), "{unstable:?}");
    assert_eq!(canonical_name("ϵ\u{301}").as_deref(), Some("έ"));
}
