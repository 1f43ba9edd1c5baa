//! Entries of the manual, and the names that a misspelled one is near.

use mathilda::Expr;

const PAGES: &[(&str, &str)] = &[
    ("functions.md", include_str!("../../../docs/functions.md")),
    ("simplify.md", include_str!("../../../docs/simplify.md")),
    ("equations.md", include_str!("../../../docs/equations.md")),
    ("matrices.md", include_str!("../../../docs/matrices.md")),
    ("series.md", include_str!("../../../docs/series.md")),
    ("code.md", include_str!("../../../docs/code.md")),
    ("language.md", include_str!("../../../docs/language.md")),
];
const EXAMPLE_MARK: &str = "  ==>  ";
const MAX_EXAMPLES: usize = 3;
/// A near miss has at most one slip in so many letters.
const LETTERS_PER_SLIP: usize = 4;

/// Whether the text has the name as a whole word, with `next` after it.
fn has(text: &str, name: &str, next: &str) -> bool {
    text.match_indices(name).any(|(at, _)| {
        let after = &text[at + name.len()..];
        !text[..at].ends_with(char::is_alphanumeric)
            && !after.starts_with(char::is_alphanumeric)
            && after.starts_with(next)
    })
}

/// The rows of a page's tables, and its paragraphs.
fn passages(page: &str) -> Vec<String> {
    let prose = page.split("```").step_by(2).flat_map(|part| part.split("\n\n")).map(str::trim);
    let split = |block: &str| match block.chars().next() {
        Some('|') => block
            .lines()
            .map(|row| row.trim_matches(['|', ' ']).replacen(" | ", "\n", 1).replace("\\|", "|"))
            .collect(),
        Some('#') | None => Vec::new(),
        _ => vec![block.to_owned()],
    };
    prose.flat_map(split).collect()
}

/// How far a passage is from being about the name: best is one that opens with a call of it.
fn remoteness(passage: &str, name: &str) -> Option<u8> {
    let opening = passage.lines().next().filter(|line| line.starts_with('`')).unwrap_or_default();
    let quoted = passage.split('`').skip(1).step_by(2).collect::<Vec<_>>().join(" ");
    let tests =
        [has(opening, name, "["), has(opening, name, ""), has(&quoted, name, "["), has(passage, name, "")];
    (0..).zip(tests).find(|test| test.1).map(|test| test.0)
}

fn manual_entry(name: &str) -> Option<String> {
    let all = PAGES
        .iter()
        .flat_map(|&(title, page)| passages(page).into_iter().map(move |passage| (title, passage)));
    let found = all.filter_map(|(title, passage)| Some((remoteness(&passage, name)?, title, passage)));
    let lines = PAGES.iter().flat_map(|page| page.1.lines());
    let examples =
        lines.filter(|line| line.split_once(EXAMPLE_MARK).is_some_and(|(input, _)| has(input, name, "")));
    let mut examples: Vec<&str> = examples.collect();
    examples.sort_by_key(|example| !example.starts_with(name));
    let examples: String =
        examples.iter().take(MAX_EXAMPLES).map(|example| format!("\n  {example}")).collect();
    match found.min_by_key(|found| found.0) {
        Some((_, title, passage)) => {
            Some(format!("{}{examples}\nMore in docs/{title}", passage.replace('`', "")))
        }
        None => (!examples.is_empty()).then(|| format!("{name}, as in{examples}")),
    }
}

fn nearest<'a>(name: &str, known: &'a [String]) -> Option<&'a String> {
    let lower_case = name.to_lowercase();
    let slips = |other: &&String| strsim::osa_distance(&lower_case, &other.to_lowercase());
    known.iter().min_by_key(slips).filter(|other| slips(other) <= name.len() / LETTERS_PER_SLIP)
}

/// The answer to `?name`.
pub fn entry(name: &str, known: &[String]) -> String {
    if known.iter().any(|other| other == name) {
        let is_builtin = mathilda::Context::new().names().iter().any(|other| other == name);
        return is_builtin
            .then(|| manual_entry(name))
            .flatten()
            .unwrap_or_else(|| format!("{name} is defined in this session"));
    }
    match nearest(name, known) {
        Some(meant) => format!("There is no {name}. Did you mean {meant}?"),
        None => "There is no such name. Write ?Name, and press Tab to complete it".into(),
    }
}

/// For a result that is a call of an unknown name which is near a known one.
pub fn suggestion(value: &Expr, known: &[String]) -> Option<String> {
    let head = value.head();
    let name = head
        .symbol_name()
        .filter(|name| !value.args().is_empty() && !known.iter().any(|other| other == name))?;
    nearest(name, known).map(|meant| format!("{name} has no definition. Did you mean {meant}?"))
}

#[test]
fn every_builtin_has_an_entry() {
    let mut missing = mathilda::Context::new().names();
    missing.retain(|name| manual_entry(name).is_none());
    assert!(missing.is_empty(), "{missing:?}");
}
