//! The operators, as both the parser and the printer know them.

use crate::expr::B;

pub(crate) const COMPOUND: u16 = 10;
pub(crate) const POSTFIX_CALL: u16 = 70;
pub(crate) const FUNCTION: u16 = 90;
pub(crate) const PATTERN: u16 = 150;
pub(crate) const NOT: u16 = 230;
pub(crate) const RELATION: u16 = 290;
pub(crate) const SPAN: u16 = 305;
pub(crate) const SUM: u16 = 310;
pub(crate) const PRODUCT: u16 = 400;
pub(crate) const POWER: u16 = 590;
pub(crate) const FACTORIAL: u16 = 610;
pub(crate) const MAP: u16 = 620;
pub(crate) const PREFIX_CALL: u16 = 640;
pub(crate) const PRIME: u16 = 670;
pub(crate) const ATOM: u16 = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grouping {
    Left,
    Right,
    Flat,
}

pub(crate) struct Infix {
    pub mark: &'static str,
    pub head: B,
    pub precedence: u16,
    pub grouping: Grouping,
}

const fn infix(mark: &'static str, head: B, precedence: u16, grouping: Grouping) -> Infix {
    Infix { mark, head, precedence, grouping }
}

pub(crate) static INFIX: [Infix; 29] = [
    infix("+=", B::AddTo, 100, Grouping::Right),
    infix("-=", B::SubtractFrom, 100, Grouping::Right),
    infix("*=", B::TimesBy, 100, Grouping::Right),
    infix("/=", B::DivideBy, 100, Grouping::Right),
    infix("<>", B::StringJoin, 600, Grouping::Flat),
    infix("=", B::Set, 40, Grouping::Right),
    infix(":=", B::SetDelayed, 40, Grouping::Right),
    infix("/.", B::ReplaceAll, 110, Grouping::Left),
    infix("//.", B::ReplaceRepeated, 110, Grouping::Left),
    infix("->", B::Rule, 120, Grouping::Right),
    infix(":>", B::RuleDelayed, 120, Grouping::Right),
    infix("/;", B::Condition, 130, Grouping::Left),
    infix("|", B::Alternatives, 160, Grouping::Flat),
    infix("⇒", B::Implies, 200, Grouping::Right),
    infix("||", B::Or, 215, Grouping::Flat),
    infix("&&", B::And, 225, Grouping::Flat),
    infix("∈", B::Element, 250, Grouping::Left),
    infix("===", B::SameQ, 280, Grouping::Flat),
    infix("=!=", B::UnsameQ, 280, Grouping::Flat),
    infix("==", B::Equal, RELATION, Grouping::Flat),
    infix("!=", B::Unequal, RELATION, Grouping::Flat),
    infix("<", B::Less, RELATION, Grouping::Flat),
    infix("<=", B::LessEqual, RELATION, Grouping::Flat),
    infix(">", B::Greater, RELATION, Grouping::Flat),
    infix(">=", B::GreaterEqual, RELATION, Grouping::Flat),
    infix(".", B::Dot, 490, Grouping::Flat),
    infix("/@", B::Map, MAP, Grouping::Right),
    infix("@@", B::Apply, MAP, Grouping::Right),
    infix("?", B::PatternTest, 680, Grouping::Left),
];

pub(crate) fn by_mark(mark: &str) -> Option<&'static Infix> {
    INFIX.iter().find(|operator| operator.mark == mark)
}

/// Operators beyond ASCII are read but not written, and so are those for names that printed as calls in syntax 1.
pub(crate) fn by_head(head: B) -> Option<&'static Infix> {
    INFIX.iter().find(|operator| {
        operator.head == head && operator.mark.is_ascii() && (!head.yields() || head == B::Dot)
    })
}
