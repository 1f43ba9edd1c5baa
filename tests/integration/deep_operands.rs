//! The mathematical functions reserve no stack for their operands, so each recursion in them must grow it.

use crate::support::numeric_functions;
use mathilda::{Context, ErrorKind, Expr};

/// The least that docs/limits.md asks of a host's thread.
const SMALL_STACK: usize = 256 << 10;

const DEEP_OPERANDS: &str = "{
    Nest[Sin[#] + y &, x, 3000], Nest[y (1 + #) &, x, 3000], Nest[x^# &, y, 6000], Nest[#^y &, x, 6000],
    Nest[Sqrt[y #] &, x, 3000], Nest[Abs[1 + #] &, x, 3000], Nest[Log, x, 6000], Nest[Sqrt[2 + #] &, Pi, 1500]}";

fn on_a_small_stack(work: fn(&mut Context)) {
    let thread = std::thread::Builder::new().stack_size(SMALL_STACK);
    thread.spawn(move || work(&mut Context::new())).unwrap().join().unwrap();
}

#[test]
fn each_function_takes_deep_operands() {
    on_a_small_stack(|context| {
        let operands = context.eval(DEEP_OPERANDS).unwrap();
        for name in numeric_functions() {
            let function = Expr::symbol(&name).unwrap();
            for deep in operands.args() {
                for args in [vec![deep.clone()], vec![deep.clone(), 2.into()], vec![2.into(), deep.clone()]] {
                    if let Err(error) = context.call(&function, &args) {
                        assert_eq!(error.kind(), ErrorKind::Limit, "{function}: {error}");
                    }
                }
            }
        }
    });
}

#[test]
fn nested_sums_and_roots_open_level_after_level() {
    on_a_small_stack(|context| {
        // With s[k] = x + 3 s[k - 1], each 3 s[k] - 2 s[k] is opened, and gives the next 3 s[k - 1].
        let sums = "s = NestList[x + 3 # &, a + b, 600]; {3 Last[s], Total[-2 s]}";
        let operands = context.eval(sums).unwrap();
        let sum = context.add(&operands.args()[0], &operands.args()[1]).unwrap();
        assert_eq!(sum.to_string(), "a + b + 600 x");

        // With r[k] = Sqrt[y r[k - 1]], each r[k]^2 is opened, and gives a second r[k - 1].
        let roots = "r = NestList[Sqrt[y #] &, x, 600]; {Last[r], Times @@ r}";
        let operands = context.eval(roots).unwrap();
        let product = context.multiply(&operands.args()[0], &operands.args()[1]).unwrap();
        assert_eq!(product.to_string(), "x^2 y^600");
    });
}
