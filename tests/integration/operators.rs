//! The arithmetic methods take a short way past the evaluator, which must end where the evaluator does.

use mathilda::{Context, Expr, Result};

type Method = fn(&mut Context, &Expr, &Expr) -> Result<Expr>;

const METHODS: [(&str, Method); 5] = [
    ("Plus", Context::add),
    ("Subtract", Context::subtract),
    ("Times", Context::multiply),
    ("Divide", Context::divide),
    ("Power", Context::power),
];

const OPERANDS: &str = "0 1 -2 1/3 0. 2.5 1.5`30 I Pi E Sqrt[2] x -x 1/x x+1 Pi+x 0.5+x Sin[x] Log[x] f[x] defined 2*defined \
{1,x} {} Sequence[x,2] Evaluate[x] Hold[x] Infinity ComplexInfinity Indeterminate \"text\" x>0 Piecewise[{{1,x>0}}] \
Series[Exp[x],{x,0,1}]";

#[test]
fn methods_agree_with_calls() {
    let mut context = Context::new();
    let mut operands = Vec::new();
    for source in OPERANDS.split(' ') {
        operands.extend([context.parse(source).unwrap(), context.eval(source).unwrap()]);
    }
    context.eval("defined = x + 2").unwrap();
    for (name, method) in METHODS {
        let head = Expr::symbol(name).unwrap();
        for a in &operands {
            for b in &operands {
                let expected = context.call(&head, &[a.clone(), b.clone()]).unwrap();
                let warnings = context.warnings().to_vec();
                assert_eq!(method(&mut context, a, b).unwrap(), expected, "{name}[{a}, {b}]");
                assert_eq!(context.warnings(), warnings, "{name}[{a}, {b}]");
            }
        }
    }
}
