//! Spellings that people bring from other systems.

use crate::expr::B;

const ALIASES: [(&str, B); 11] = [
    ("ln", B::Log),
    ("Ln", B::Log),
    ("diff", B::D),
    ("cbrt", B::CubeRoot),
    ("fabs", B::Abs),
    ("ceil", B::Ceiling),
    ("pow", B::Power),
    ("conj", B::Conjugate),
    ("sgn", B::Sign),
    ("subs", B::ReplaceAll),
    ("atan2", B::ArcTan),
];

/// The builtin function that a name was probably meant to be.
pub(crate) fn function_spelling(name: &str) -> Option<B> {
    if let Some(alias) = ALIASES.iter().find(|alias| alias.0 == name) {
        return Some(alias.1);
    }
    let matches = |builtin: &&B| {
        let short = builtin.name().strip_prefix("Arc").zip(name.strip_prefix('a'));
        builtin.name().eq_ignore_ascii_case(name)
            || short.is_some_and(|(rest, spelling)| rest.eq_ignore_ascii_case(spelling))
    };
    (name.len() > 2).then(|| B::ALL.iter().find(matches))?.copied().filter(|builtin| !builtin.is_constant())
}

/// The warning for a call of a name that has no definition, if the user may have expected one.
pub(crate) fn advice_on_unknown_function(name: &str) -> Option<String> {
    if super::missing::is_missing(name) {
        return Some(format!(
            "{name} is a Wolfram Language function that Mathilda does not have; it stays unevaluated"
        ));
    }
    function_spelling(name)
        .map(|meant| format!("{name} has no definition; the builtin is written {}", meant.name()))
}
