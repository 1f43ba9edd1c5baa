//! Disguises a small formula with true identities, and asks Simplify for it back.

use super::formulas::{Grammar, pick};
use super::shape::Shape;
use super::{eval, trials};
use fastrand::Rng;
use mathilda::oracle::complexity;

const SMALL: Grammar = Grammar {
    atoms: "x x y a 1 2 3 (x+1) (x-y) Sin[x] Cos[x] Tan[x] Sin[2x] Cos[x+y] Sinh[y] E^x Log[x] Sqrt[x] Sqrt[2]",
    exponents: "2 2 3 -1",
    functions: "",
};

/// Each stands for its `#`, with `@` for a variable.
const DISGUISES: [&str; 18] = [
    "Expand[#]",
    "Together[#]",
    "Apart[#]",
    "TrigExpand[#]",
    "TrigReduce[#]",
    "TrigToExp[#]",
    "# (Sin[@]^2 + Cos[@]^2)",
    "Expand[# (Sin[@]^2 + Cos[@]^2)]",
    "Expand[# (Cosh[@]^2 - Sinh[@]^2)]",
    "# (Sec[@]^2 - Tan[@]^2)",
    "# + Sin[2 @] - 2 Sin[@] Cos[@]",
    "# + (@ + 1)^2 - @^2 - 2 @ - 1",
    "# + 1/(@ - 1) - 1/(@ + 1) - 2/(@^2 - 1)",
    "Expand[# (@ + 2)]/(@ + 2)",
    "Expand[Numerator[#] (@^2 + 1)]/Expand[Denominator[#] (@^2 + 1)]",
    "# (Sqrt[3 + 2 Sqrt[2]] - Sqrt[2])",
    "# + Log[6] - Log[2] - Log[3]",
    "# Gamma[@ + 1]/(@ Gamma[@])",
];

fn disguised(rng: &mut Rng, formula: &str) -> String {
    let disguise = DISGUISES[rng.usize(..DISGUISES.len())];
    disguise.replace('@', pick(rng, "x y t")).replace('#', &format!("({formula})"))
}

#[test]
fn simplify_undoes_disguises() {
    let (mut count, mut misses) = (0, Vec::new());
    for mut rng in trials(200) {
        let start = std::iter::repeat_with(|| eval(&SMALL.formula(&mut rng, 2)).unwrap());
        let start = { start }.find(|start| start.is_finite() && !start.is_atom()).unwrap();
        let scrambled = (0..rng.u8(2..4)).fold(start.to_string(), |formula, _| disguised(&mut rng, &formula));
        let result = eval(&format!("Simplify[{scrambled}]")).unwrap();
        count += 1;
        if complexity(&result) > complexity(&start) {
            misses.push(format!("{scrambled} gave {result}"));
        }
    }
    println!("{} of {count} came back\n{}", count - misses.len(), misses.join("\n"));
    assert!(misses.len() * 20 <= count);
}
