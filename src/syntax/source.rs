//! Source text with its line continuations removed, and positions in the text as it was given.

use crate::limits::{Error, ErrorKind};
use std::borrow::Cow;

pub(crate) struct Source<'a> {
    original: &'a str,
    joined: Cow<'a, str>,
    /// Where in the joined text a continuation was removed, and its length.
    removed: Vec<(usize, usize)>,
}

pub(crate) fn line_ends(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        let original = text.trim_start_matches('\u{feff}');
        let mut source = Self { original, joined: original.into(), removed: Vec::new() };
        if original.contains('\\') {
            source.join_lines();
        }
        source
    }

    fn join_lines(&mut self) {
        let (mut joined, mut rest) = (String::new(), self.original);
        while let Some((before, after)) = rest.split_once('\\') {
            joined.push_str(before);
            if let Some(next_line) = ["\r\n", "\n", "\r"].iter().find_map(|end| after.strip_prefix(end)) {
                // Mathematica indents the rest of a number that it has broken.
                let indented = next_line.trim_start_matches(' ');
                let digit = |c: char| c.is_ascii_digit();
                rest =
                    if joined.ends_with(digit) && indented.starts_with(digit) { indented } else { next_line };
                self.removed.push((joined.len(), 1 + after.len() - rest.len()));
            } else {
                let escaped = usize::from(after.starts_with('\\'));
                joined.push('\\');
                joined.push_str(&after[..escaped]);
                rest = &after[escaped..];
            }
        }
        self.joined = (joined + rest).into();
    }

    pub fn text(&self) -> &str {
        &self.joined
    }

    /// The text as it was given, up to an offset in the joined text.
    pub fn before(&self, offset: usize) -> &'a str {
        let shift: usize = self.removed.iter().take_while(|cut| cut.0 <= offset).map(|cut| cut.1).sum();
        &self.original[..offset + shift]
    }

    /// "line L, column C", counted in characters from 1.
    pub fn position(&self, offset: usize) -> String {
        let before = self.before(offset);
        let line = 1 + line_ends(before);
        let column = 1 + before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        format!("line {line}, column {column}")
    }

    pub fn error(&self, offset: usize, message: &str) -> Error {
        Error::new(ErrorKind::Syntax, format!("syntax error at {}: {message}", self.position(offset)))
    }
}
