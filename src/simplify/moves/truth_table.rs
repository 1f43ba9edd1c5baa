//! Boolean minimisation by prime implicants.

use super::logic::{connect, not, unchained};
use crate::assume::{Facts, negation};
use crate::expr::{B, Expr, FALSE, TRUE};
use crate::limits::{self, Result};
use std::collections::BTreeSet;

const MAX_ATOMS: usize = 10;
/// The most combinations of true, false and undefined atoms on which a form is checked.
const MAX_PARTIAL_ROWS: usize = 10_000;

/// The rows on which the atoms in `mask` have the bits of `values`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cube {
    mask: usize,
    values: usize,
}

impl Cube {
    fn covers(self, row: usize) -> bool {
        row & self.mask == self.values
    }
}

fn is_connective(statement: &Expr) -> bool {
    match (statement.builtin_head(), statement.args().len()) {
        (Some(B::Not), count) => count == 1,
        (Some(B::Implies), count) => count == 2,
        (head, _) => head.is_some_and(B::is_logical),
    }
}

/// The truth of the statement on each row, where bit `k` of a row is the truth of atom `k`.
fn column(statement: &Expr, atoms: &[Expr]) -> Result<Vec<bool>> {
    let rows = 0..1usize << atoms.len();
    if !is_connective(statement) {
        let negated = atoms.iter().position(|atom| negation(statement).as_ref() == Some(atom));
        let bit = atoms.iter().position(|atom| atom == statement).or(negated);
        return Ok(rows
            .map(|row| bit.map_or(*statement == TRUE, |bit| (row >> bit & 1 == 1) != negated.is_some()))
            .collect());
    }
    let columns = statement
        .args()
        .iter()
        .map(|part| limits::nested(|| column(part, atoms)))
        .collect::<Result<Vec<_>>>()?;
    let count = |row: usize| columns.iter().filter(|column| column[row]).count();
    Ok(rows
        .map(|row| match statement.builtin_head() {
            Some(B::And) => count(row) == columns.len(),
            Some(B::Or) => count(row) > 0,
            Some(B::Xor) => count(row) % 2 == 1,
            Some(B::Not) => count(row) == 0,
            _ => !columns[0][row] || columns[1][row],
        })
        .collect())
}

/// The truth of a statement whose atoms may be undefined. An operand that decides guards the others.
fn partial_truth(statement: &Expr, atoms: &[Expr], values: &[Option<bool>]) -> Option<bool> {
    if !is_connective(statement) {
        if let Some(at) = atoms.iter().position(|atom| atom == statement) {
            return values[at];
        }
        let negated = atoms.iter().position(|atom| negation(statement).as_ref() == Some(atom));
        return negated.map_or(Some(*statement == TRUE), |at| values[at].map(|holds| !holds));
    }
    let mut parts: Vec<Option<bool>> = statement
        .descend(|| statement.args().iter().map(|part| partial_truth(part, atoms, values)).collect());
    let head = statement.builtin_head()?;
    if matches!(head, B::Not | B::Implies) {
        parts[0] = parts[0].map(|holds| !holds);
    }
    if head == B::Xor {
        return parts.into_iter().try_fold(false, |odd, part| Some(odd != part?));
    }
    let decisive = head != B::And;
    if parts.contains(&Some(decisive)) {
        Some(decisive)
    } else {
        (!parts.contains(&None)).then_some(!decisive)
    }
}

/// Drops the forms that have no value for some atoms at which the statement has one.
fn keep_guards(forms: &mut Vec<Expr>, statement: &Expr, atoms: &[Expr], facts: &mut Facts) -> Result<()> {
    let mut choices = Vec::new();
    for atom in atoms {
        choices.push(if facts.is_defined_beside(statement, &TRUE, atom)? { 2 } else { 3 });
    }
    let rows: usize = choices.iter().product();
    if rows > MAX_PARTIAL_ROWS {
        forms.clear();
    }
    for mut row in (0..rows).filter(|_| choices.contains(&3)) {
        let mut values = Vec::new();
        for count in &choices {
            values.push([Some(false), Some(true), None][row % count]);
            row /= count;
        }
        if !forms.is_empty() && values.contains(&None) && partial_truth(statement, atoms, &values).is_some() {
            limits::spend(statement.size())?;
            forms.retain(|form| partial_truth(form, atoms, &values).is_some());
        }
    }
    Ok(())
}

/// Prime implicants that cover the rows: the essential ones, then greedily.
fn cover(mut rows: Vec<usize>, atoms: usize) -> Result<Vec<Cube>> {
    let mut layer: BTreeSet<Cube> =
        rows.iter().map(|&values| Cube { mask: (1 << atoms) - 1, values }).collect();
    let mut primes = Vec::new();
    while !layer.is_empty() {
        let mut wider = BTreeSet::new();
        for cube in &layer {
            limits::tick()?;
            let joins = |bit: &usize| {
                cube.mask & bit != 0 && layer.contains(&Cube { values: cube.values ^ bit, ..*cube })
            };
            let merged: Vec<Cube> = (0..atoms)
                .map(|at| 1 << at)
                .filter(joins)
                .map(|bit| Cube { mask: cube.mask & !bit, values: cube.values & !bit })
                .collect();
            if merged.is_empty() {
                primes.push(*cube);
            }
            wider.extend(merged);
        }
        layer = wider;
    }
    let mut chosen = Vec::new();
    while let Some(&scarcest) =
        rows.iter().min_by_key(|&&row| primes.iter().filter(|prime| prime.covers(row)).count())
    {
        limits::poll()?;
        let gain =
            |prime: &&Cube| (rows.iter().filter(|&&row| prime.covers(row)).count(), prime.mask.count_zeros());
        let Some(&best) = primes.iter().filter(|prime| prime.covers(scarcest)).max_by_key(gain) else {
            break;
        };
        rows.retain(|&row| !best.covers(row));
        chosen.push(best);
    }
    chosen.sort_by_key(|cube| (cube.mask.trailing_zeros(), *cube));
    Ok(chosen)
}

/// The cubes joined by `outer`, with the literal that most of them share taken out.
fn written(cubes: &[Cube], atoms: &[Expr], outer: B, negated: bool) -> Expr {
    let inner = if outer == B::Or { B::And } else { B::Or };
    let literal = |at: usize, value: bool| if value == negated { not(&atoms[at]) } else { atoms[at].clone() };
    let has = |cube: &Cube, at: usize, value: bool| {
        cube.mask >> at & 1 == 1 && (cube.values >> at & 1 == 1) == value
    };
    let literals = || (0..atoms.len()).flat_map(|at| [(at, true), (at, false)]);
    let count = |&(at, value): &(usize, bool)| cubes.iter().filter(|cube| has(cube, at, value)).count();
    let Some((at, value)) = literals().rev().max_by_key(count).filter(|shared| count(shared) > 1) else {
        let term = |cube: &Cube| {
            connect(
                inner,
                literals().filter(|&(at, value)| has(cube, at, value)).map(|(at, value)| literal(at, value)),
            )
        };
        return connect(outer, cubes.iter().map(term));
    };
    let (with, without): (Vec<Cube>, Vec<Cube>) = cubes.iter().partition(|cube| has(cube, at, value));
    let rest: Vec<Cube> = with
        .iter()
        .map(|cube| Cube { mask: cube.mask & !(1 << at), values: cube.values & !(1 << at) })
        .collect();
    connect(
        outer,
        [
            connect(inner, [literal(at, value), written(&rest, atoms, outer, negated)]),
            written(&without, atoms, outer, negated),
        ],
    )
}

/// Disjunctive and conjunctive forms of the statement, the negations of those of its negation, and `Xor`.
pub(super) fn minimal_forms(statement: &Expr, facts: &mut Facts) -> Result<Vec<Expr>> {
    let statement = statement.replace(&mut |part| Ok((!is_connective(part)).then(|| unchained(part))))?;
    let mut atoms: Vec<Expr> = Vec::new();
    statement.walk(&mut |part| {
        let is_new = || {
            atoms.len() <= MAX_ATOMS
                && *part != TRUE
                && *part != FALSE
                && !atoms.iter().any(|atom| atom == part || negation(part).as_ref() == Some(atom))
        };
        if !is_connective(part) && is_new() {
            atoms.push(part.clone());
        }
        is_connective(part)
    });
    if !is_connective(&statement) || atoms.len() > MAX_ATOMS {
        return Ok(Vec::new());
    }
    let truth = column(&statement, &atoms)?;
    let rows = |value: bool| (0..truth.len()).filter(|&row| truth[row] == value).collect::<Vec<_>>();
    let (ones, zeros) = (cover(rows(true), atoms.len())?, cover(rows(false), atoms.len())?);
    let mut forms = vec![
        written(&ones, &atoms, B::Or, false),
        written(&zeros, &atoms, B::And, true),
        not(&written(&zeros, &atoms, B::Or, false)),
        not(&written(&ones, &atoms, B::And, true)),
    ];
    if atoms.len() > 1 && (0..truth.len()).all(|row| (truth[row] != truth[0]) == (row.count_ones() % 2 == 1))
    {
        let mut sorted = atoms.clone();
        crate::expr::sort(&mut sorted);
        let parity = Expr::call(B::Xor, sorted);
        forms.push(if truth[0] { not(&parity) } else { parity });
    }
    keep_guards(&mut forms, &statement, &atoms, facts)?;
    Ok(forms)
}
