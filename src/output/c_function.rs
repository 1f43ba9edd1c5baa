//! A whole C99 source with one function over doubles, which is also C++.

use super::c_form::{self, Operand};
use super::c_names;
use crate::code::{self, Graph, Id, Node, Operation};
use crate::expr::Expr;
use crate::functions::numeric;
use crate::limits::{self, Error, Result};
use crate::number::Precision;
use crate::syntax::{brief, operators};
use rustc_hash::FxHashSet;

/// How every such source begins.
pub(crate) const OPENING: &str = "#include <math.h>\n";
/// Branches are indented no further than so many levels, which keeps the text linear in their depth.
const MAX_INDENT: usize = 16;

pub(crate) fn source(name: &str, variables: &[Expr], formulas: &Expr, effort: u64) -> Result<String> {
    if !c_names::is_free_for_a_function(name) {
        let name = brief(&Expr::string(name));
        return Err(Error::argument(format!(
            "{name} is not an identifier that C and C++ leave free for a function"
        )));
    }
    if formulas.any(&c_form::needs_complex) {
        return Err(Error::argument(
            "the function is over real doubles, and a formula passes through complex numbers; ComplexExpand gives real and imaginary parts",
        ));
    }
    let calls = formulas
        .find_all(|part| part.call_head().and_then(Expr::symbol_name).and_then(super::as_verbatim).is_some());
    let mut foreign: Vec<Expr> = calls.iter().map(Expr::head).collect();
    foreign.dedup();
    let program = code::program(formulas, variables, &foreign, effort)?;
    let mut writer = Writer {
        program: &program,
        foreign: &foreign,
        names: vec![None; program.len()],
        text: String::new(),
        temporaries: 0,
    };
    writer.read_inputs(formulas, variables);
    writer.compute(&program.outputs, 1)?;
    // Outputs are written last, so the two arrays may be one.
    for (place, &output) in program.outputs.iter().enumerate() {
        writer.line(1, &format!("out[{place}] = {};", writer.operand(output)?.0));
    }
    if program.outputs.is_empty() {
        writer.line(1, "(void)out;");
    }
    let signature = format!("void {name}(const double *in, double *out)");
    Ok(format!(
        "{OPENING}\n{}#ifdef __cplusplus\nextern \"C\"\n#endif\n{signature};\n\n{signature} {{\n{}}}",
        declarations(&calls),
        writer.text
    ))
}

/// For the functions of the host that C's library does not have.
fn declarations(calls: &[Expr]) -> String {
    let declaration = |call: &Expr| {
        let name = c_names::function(call.call_head()?.symbol_name()?);
        let parameters = vec!["double"; call.args().len()].join(", ");
        c_names::is_free_for_a_function(&name)
            .then(|| format!("#ifdef __cplusplus\nextern \"C\"\n#endif\ndouble {name}({parameters});\n"))
    };
    let mut all: Vec<String> = calls.iter().filter_map(declaration).collect();
    all.dedup();
    all.concat()
}

struct Writer<'a> {
    program: &'a Graph,
    foreign: &'a [Expr],
    /// Of the values that are in scope.
    names: Vec<Option<String>>,
    text: String,
    temporaries: usize,
}

impl Writer<'_> {
    fn line(&mut self, level: usize, line: &str) {
        self.text.extend([&"    ".repeat(level.min(MAX_INDENT)), line, "\n"]);
    }

    fn read_inputs(&mut self, formulas: &Expr, variables: &[Expr]) {
        let (uses, mut taken) = (self.program.uses(), c_form::called_functions(formulas));
        taken.extend(["in", "out"].map(String::from));
        taken.extend(self.foreign.iter().filter_map(Expr::symbol_name).map(c_names::function));
        for id in (0..uses.len()).filter(|&id| uses[id] > 0) {
            if let Node::Input(place) = self.program[id] {
                let spelled = variables[place].symbol_name().map(|name| c_names::variable(name, &taken));
                let name = spelled.unwrap_or_else(|| format!("in_{place}"));
                self.line(1, &format!("const double {name} = in[{place}];"));
                self.names[id] = Some(name);
            }
        }
        if self.text.is_empty() {
            self.line(1, "(void)in;");
        }
    }

    /// The values that need a statement before the roots can be named. Branches are left to their `if`.
    fn missing(&self, roots: &[Id]) -> Vec<Id> {
        let (mut pending, mut seen, mut missing) = (roots.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(id) = pending.pop() {
            let Node::Call(operation, operands) = &self.program[id] else { continue };
            if self.names[id].is_none() && seen.insert(id) {
                pending.extend(if *operation == Operation::Select { &operands[..1] } else { operands });
                if !matches!(operation, Operation::Test(_)) {
                    missing.push(id);
                }
            }
        }
        missing.sort_unstable();
        missing
    }

    /// Writes the statements for the roots, and returns what they brought into scope.
    fn compute(&mut self, roots: &[Id], level: usize) -> Result<Vec<Id>> {
        let (program, missing) = (self.program, self.missing(roots));
        for &id in &missing {
            limits::tick()?;
            limits::check_text(self.text.len())?;
            self.temporaries += 1;
            let name = format!("t_{}", self.temporaries);
            match &program[id] {
                Node::Call(Operation::Select, _) => limits::nested(|| self.choose(&name, id, level))?,
                Node::Call(operation, operands) => self.assign(&name, *operation, operands, level)?,
                _ => {}
            }
            self.names[id] = Some(name);
        }
        Ok(missing)
    }

    fn assign(&mut self, name: &str, operation: Operation, ids: &[Id], level: usize) -> Result<()> {
        let operands = ids.iter().map(|&id| self.operand(id)).collect::<Result<Vec<_>>>()?;
        let written = |slots: &[Expr]| match operation {
            Operation::Foreign(function) => Expr::call(self.foreign[function].clone(), slots.iter().cloned()),
            _ => operation.written(slots),
        };
        let (value, _) = c_form::call_on(written, &operands)?;
        self.line(level, &format!("const double {name} = {value};"));
        Ok(())
    }

    /// One chain of `if` and `else`, for as long as the next condition needs no statement.
    fn choose(&mut self, name: &str, first: Id, level: usize) -> Result<()> {
        self.line(level, &format!("double {name};"));
        let (program, mut rest, mut opening) = (self.program, first, "if");
        while let Node::Call(Operation::Select, operands) = &program[rest]
            && self.missing(&[rest]) == [rest]
        {
            self.line(level, &format!("{opening} ({}) {{", self.operand(operands[0])?.0));
            self.branch(name, operands[1], level + 1)?;
            (rest, opening) = (operands[2], "} else if");
        }
        self.line(level, "} else {");
        self.branch(name, rest, level + 1)?;
        self.line(level, "}");
        Ok(())
    }

    fn branch(&mut self, name: &str, value: Id, level: usize) -> Result<()> {
        let local = self.compute(&[value], level)?;
        self.line(level, &format!("{name} = {};", self.operand(value)?.0));
        local.into_iter().for_each(|id| self.names[id] = None);
        Ok(())
    }

    /// A name, a literal or a condition.
    fn operand(&self, id: Id) -> Result<Operand> {
        match &self.program[id] {
            Node::Constant(constant) => literal(constant),
            Node::Call(test @ Operation::Test(_), ids) => limits::nested(|| {
                let operands = ids.iter().map(|&id| self.operand(id)).collect::<Result<Vec<_>>>()?;
                c_form::call_on(|slots| test.written(slots), &operands)
            }),
            _ => {
                Ok((self.names[id].clone().expect("an operand is computed before its user"), operators::ATOM))
            }
        }
    }
}

fn literal(constant: &Expr) -> Result<Operand> {
    let value = if constant.is_number() { constant.clone() } else { numeric(constant, Precision::Machine)? };
    if value.number().map_or(!value.is_exceptional(), |number| !number.is_real()) {
        return Err(Error::argument(format!("{} has no real value", brief(constant))));
    }
    c_form::call_on(|_| value, &[])
}
