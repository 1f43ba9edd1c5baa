//! Scripts as people save and type them.

use crate::support::script;

const CLEAN: &str = "(* café *)\nf[α_] := α^2 - 1;\nCancel[f[é]/(é - 1)]\n\"naïve\"\n";
const EXPECTED: &str = "1 + é\n\"naïve\"";

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let (marked, windows) = (format!("\u{feff}{CLEAN}"), CLEAN.replace('\n', "\r\n"));
    let variants: [Vec<u8>; 12] = [
        CLEAN.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        windows.clone().into(),
        CLEAN.replace('\n', "\r").into(),
        [b"(* caf\xe9 \x93quoted\x94 *)\n", CLEAN.as_bytes()].concat(),
        CLEAN.replace(' ', "\u{a0}").into(),
        format!("#!/usr/bin/env mathilda\n{CLEAN}").into(),
        CLEAN.replace("[é]", "[e\u{301}]").into(),
        CLEAN.replace(" - ", " -\n   ").replace("Cancel[", "Cancel[\n").into(),
    ];
    for bytes in variants {
        let run = script(&bytes);
        assert_eq!(
            (run.out.as_str(), run.err.as_str()),
            (EXPECTED, ""),
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn pasted_mathematics_reads_as_its_plain_spelling() {
    for (pasted, plain) in [
        ("a − 2 × b · c", "a - 2 b c"),
        ("{a ≤ b, a ≥ b, a ≠ b, a → b}", "{a <= b, a >= b, a != b, a -> b}"),
        ("Sin[π/6] + 1/∞", "1/2"),
        ("x² y⁻¹ + 2x¹⁰", "x^2/y + 2 x^10"),
        ("\\[Alpha] + α + \\[CapitalOmega] \\[Pi]", "2 α + Ω Pi"),
        ("123\\\n456 + ab\\\r\ncd", "123456 + abcd"),
    ] {
        let run = script(pasted);
        assert_eq!((run.out, run.err), (script(plain).success(), String::new()), "{pasted}");
    }
}

#[test]
fn habits_from_other_systems_get_the_right_spelling() {
    for (habit, spelling) in [
        ("sin(x)", "Sin[...]"),
        ("Sqrt(2)", "Sqrt[...]"),
        ("f(x, y)", "f[x, y]"),
        ("x**2", "x^2"),
        ("1e-3", "1.*^-3"),
        ("2.5E+7", "2.5*^+7"),
        ("simplify[x + x]", "Simplify"),
        ("ln[x]", "Log"),
        ("x_1 + 1", "x1"),
        ("x_a + 1", "xa"),
        ("2 pi", "Pi"),
    ] {
        assert!(script(habit).err.contains(spelling), "{habit}: {:?}", script(habit));
    }
}

#[test]
fn an_accent_cannot_begin_a_name() {
    assert_eq!(script("\u{654}\u{354}R").code, Some(1));
}

#[test]
fn a_legacy_code_page_outside_a_comment_is_not_guessed() {
    for source in [&b"caf\xe9 + 1"[..], b"\"caf\xe9\""] {
        let run = script(source);
        assert!(run.code == Some(1) && run.err.contains("UTF-8"), "{run:?}");
    }
}
