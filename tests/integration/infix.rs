//! Infix text, as a host reads it from its users' files.

use super::support::mathilda;
use mathilda::{Context, Form};

#[test]
fn other_systems_spellings_mean_what_they_mean_there() {
    let mut context = Context::new();
    for (text, meaning) in [
        ("-x**2^y/a/b", "-x^(2^y)/(a b)"),
        ("2^-x*y", "y/2^x"),
        ("1e-3*t + .5", "0.001 t + 0.5"),
        ("[ln(x), pow(x, 3), \\\n atan2(y, x)]", "{Log[x], x^3, ArcTan[x, y]}"),
        ("Piecewise((a, x < 0), (b, True))", "Piecewise[{{a, x < 0}}, b]"),
        ("polylog(2, z) - Li2(z) + exp(I*pi)", "-1"),
    ] {
        let read = context.parse_infix(text, None).unwrap();
        assert_eq!(read, context.eval(meaning).unwrap(), "{text}");
        assert_eq!(context.parse_infix(&read.to_text(Form::Infix).unwrap(), None).unwrap(), read, "{text}");
    }
}

#[test]
fn text_assigns_nothing() {
    let mut context = Context::new();
    context.eval("kept = 1").unwrap();
    for text in ["Set(x, 2)", "Clear(kept)", "x = 2", "x := 2", "ToExpression('x = 2')"] {
        let _ = context.parse_infix(text, None);
        assert_eq!(context.eval("{x, kept}").unwrap().to_string(), "{x, 1}", "{text}");
    }
}

#[test]
fn an_error_has_its_place() {
    let mut context = Context::new();
    for text in ["a +\n  b", "a +\n  f(a)", "a +\n  )"] {
        let message = context.parse_infix(text, Some(&["a"])).unwrap_err().to_string();
        assert!(message.contains("line 2, column 3"), "{message}");
    }
    assert!(context.parse_infix(&"(".repeat(1_000_000), None).is_err());
}

#[test]
fn the_command_has_the_operations() {
    assert_eq!(mathilda(&["--infix", "-e", "cancel((k_on**2 - 1)/(k_on - 1))"]).success(), "1 + k_on");
}
