//! Random formulas, as text.

use fastrand::Rng;

/// Picks one of the words.
pub(super) fn pick<'a>(rng: &mut Rng, words: &'a str) -> &'a str {
    rng.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
}

/// What a formula is made of. A word that is repeated is more likely.
pub(super) struct Grammar {
    pub atoms: &'static str,
    pub exponents: &'static str,
    pub functions: &'static str,
}

pub(super) const RATIONAL: Grammar = Grammar {
    atoms: "x x y y z 1 2 3 (-2) (1/2) (x+1) (x-y) (x^2-1) I",
    exponents: "2 2 3 -1 -1 -2",
    functions: "Exp Sin",
};

pub(super) const ALGEBRAIC: Grammar = Grammar {
    atoms: "x x x y 1 2 (-3) (x+1) (x-1) I Sqrt[2] Sqrt[3] Sqrt[6] 2^(1/3) Sqrt[x] (-1)^(1/3)",
    exponents: "2 2 3 -1 -1 -2 1/2 -1/2 1/3 3/2 y",
    functions: "Sqrt Sqrt Exp",
};

pub(super) const TRIGONOMETRIC: Grammar = Grammar {
    atoms: "Sin[x] Cos[x] Sin[x] Cos[x] Tan[x] Sec[x] Cot[x] Csc[y] Sin[2x] Cos[3x] Sin[y] Cos[x+y] Sin[x/2] Cos[x+Pi/3] \
            Sinh[x] Cosh[x] Tanh[2x] Sech[x] Coth[y] E^x E^(I*x) ArcTan[x] ArcCosh[x] ArcSec[y] Cos[2ArcTan[x,y]] 1 2 z",
    exponents: "2 2 -1",
    functions: "",
};

const WITH_CUTS: &str = "Sqrt Sqrt Sqrt Sqrt Log Log Log Exp Exp Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Coth Sech Csch ArcSin \
    ArcCos ArcTan ArcCot ArcSec ArcCsc ArcSinh ArcCosh ArcTanh ArcCoth ArcSech ArcCsch Abs Sign Re Im Conjugate Arg";

pub(super) const GENERAL: Grammar = Grammar {
    atoms: "x x x x y y 1 2 3 (-1) (-2) (1/2) I Pi (-x) (x+1) (1-x) (1/x) (x^2)",
    exponents: "2 2 3 -1 -2 1/2 1/2 -1/2 1/3 3/2 2/3 y",
    functions: WITH_CUTS,
};

pub(super) const CONSTANT: Grammar = Grammar {
    atoms: "1 2 3 5 (-1) (-2) (1/2) (-1/3) I (-I) Pi (Pi/3) (Pi/5) (2Pi/7) Sqrt[2] Sqrt[3] (1+I) ((-1)^(1/3)) E",
    exponents: "2 3 -1 1/2 1/2 -1/2 1/3 2/3",
    functions: WITH_CUTS,
};

pub(super) const RATIONAL_ANGLES: Grammar = Grammar {
    atoms: "Sin[Pi/7] Cos[Pi/7] Cos[2Pi/7] Tan[Pi/20] Sin[Pi/24] Cos[Pi/9] Sin[Degree] Cos[89Degree] Tan[44Degree] \
            Sin[x] Cos[x] Sin[x+Pi/7] Cos[x+Pi/20] (-1)^(1/15) (-1)^(3/8) Sqrt[2] Sqrt[3] Sqrt[5] Sqrt[7] I 1 2",
    exponents: "2 -1",
    functions: "",
};

pub(super) const PIECEWISE: Grammar = Grammar {
    atoms: "x y 1 Abs[x] Abs[y] Abs[x-y] Max[x,y] Min[x,y] Max[x,0] Min[-x,0] Floor[x] Ceiling[y] x^3 y^3 x^n y^n \
            Sqrt[1+Sin[2x]] Sqrt[1-Cos[y]] Sqrt[1-Sin[x]] Sin[x] Cos[x] x^Log[y] y^Log[x] Sin[y] Cos[y] Tan[x] Tan[y] \
            Cosh[x] Cosh[y] ArcTan[x] ArcCos[x/4] ArcCos[y/4] E^x 2^y (1/2)^x (1/2) (Pi/4) (-1)^n I^n E^(I*Pi*n) Mod[n^2+n,4]",
    exponents: "2 -1",
    functions: "",
};

pub(super) const FACTORIALS: Grammar = Grammar {
    atoms: "x! (x+1)! (x-1)! Gamma[x] Gamma[x+2] Gamma[1-x] Binomial[x,y] Binomial[x+1,y] Binomial[x,y+1] y! (x-y)! x (x+1) y 2",
    exponents: "2 -1",
    functions: "",
};

pub(super) const REAL: Grammar = Grammar {
    atoms: "x x x y y z n 1 2 (-1) (1/2) Pi (x-y) (x+1) (n*Pi) (-x)",
    exponents: "2 2 2 3 -1 1/2 1/2 -1/2 1/3 n",
    functions: "Sqrt Sqrt Abs Abs Sign Log Log Exp Sin Cos Tan Sinh Cosh ArcSin ArcCos ArcTan ArcCot ArcCosh ArcTanh Floor \
                Ceiling Re Im Arg Conjugate",
};

impl Grammar {
    pub fn formula(&self, rng: &mut Rng, depth: u32) -> String {
        self.reusing(rng, depth, &mut Vec::new())
    }

    /// Parts recur, since that is what gives a simplifier something to cancel.
    fn reusing(&self, rng: &mut Rng, depth: u32, earlier: &mut Vec<String>) -> String {
        if !earlier.is_empty() && rng.u8(..4) == 0 {
            return earlier[rng.usize(..earlier.len())].clone();
        }
        if depth == 0 || rng.u8(..10) == 0 {
            return pick(rng, self.atoms).into();
        }
        let inner = self.reusing(rng, depth - 1, earlier);
        let formula = match rng.u8(..if self.functions.is_empty() { 7 } else { 10 }) {
            0..6 => {
                format!("({inner} {} {})", pick(rng, "+ + - - * * /"), self.reusing(rng, depth - 1, earlier))
            }
            6 | 7 => format!("(({inner})^({}))", pick(rng, self.exponents)),
            _ => format!("{}[{inner}]", pick(rng, self.functions)),
        };
        earlier.push(formula.clone());
        formula
    }
}

/// A polynomial in `x`, `y` and `z` with a leading term in `x`, whose coefficients have the given numbers in them.
pub(super) fn polynomial(rng: &mut Rng, terms: usize, numbers: &str) -> String {
    let mut term = |_| {
        let (integer, number) = (rng.i32(1..6) * if rng.bool() { 1 } else { -1 }, pick(rng, numbers));
        format!("({integer}) {number} x^{} y^{} z^{}", rng.u8(..2), rng.u8(..3), rng.u8(..2))
    };
    format!("(x^2 + {})", (0..terms).map(&mut term).collect::<Vec<_>>().join(" + "))
}
