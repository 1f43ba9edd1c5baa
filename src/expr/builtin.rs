//! The names that the language reserves.

macro_rules! builtins {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(clippy::upper_case_acronyms, reason = "the variants are the names in the language")]
        pub(crate) enum B { $($name),* }

        impl B {
            pub const ALL: &[B] = &[$(B::$name),*];

            pub fn name(self) -> &'static str {
                static NAMES: &[&str] = &[$(stringify!($name)),*];
                NAMES[self as usize]
            }

            pub fn from_name(name: &str) -> Option<Self> {
                match name { $(stringify!($name) => Some(B::$name),)* _ => None }
            }
        }
    };
}

builtins! {
    Plus Times Power Sqrt Exp Subtract Minus Divide Rational Complex Integer Real String Symbol List
    DirectedInfinity Indeterminate Overflow E Pi Degree GoldenRatio EulerGamma Catalan
    Log Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Coth Sech Csch
    ArcSin ArcCos ArcTan ArcCot ArcSec ArcCsc ArcSinh ArcCosh ArcTanh ArcCoth ArcSech ArcCsch
    CubeRoot Abs Sign Re Im Conjugate Arg Floor Ceiling Min Max Factorial Gamma Binomial PolyGamma
    N D Derivative Rationalize Chop Mod Quotient GCD LCM
    True False Null None Automatic All And Or Not Implies Xor
    Equal Unequal Less LessEqual Greater GreaterEqual Inequality SameQ UnsameQ
    Element Integers Rationals Reals Complexes
    Rule RuleDelayed Blank BlankSequence BlankNullSequence Pattern Optional Condition PatternTest
    Alternatives Except HoldPattern Function Slot SlotSequence Sequence Hold Evaluate ReleaseHold
    Set SetDelayed Unset Clear ClearAll CompoundExpression Out
    Attributes SetAttributes ClearAttributes Flat HoldAll HoldFirst HoldRest Listable NumericFunction
    OneIdentity Orderless Protected
    Head Length LeafCount Depth Part First Last Rest Most Join Flatten Sort Reverse Select Identity
    Map Apply Count Cases FreeQ MatchQ MemberQ Nest Fold
    ReplaceAll ReplaceRepeated Replace If With Table Do Range Total Sum Product
    IntegerQ NumberQ NumericQ EvenQ OddQ AtomQ ListQ TrueQ Positive Negative NonNegative NonPositive
    Together Cancel Expand ExpandAll ExpandNumerator ExpandDenominator Numerator Denominator
    Factor FactorSquareFree FactorTerms FactorList Apart Collect PowerExpand
    Coefficient CoefficientList Exponent Variables PolynomialQ PolynomialGCD PolynomialLCM
    PolynomialQuotient PolynomialRemainder PolynomialExtendedGCD Resultant Discriminant
    Extension Modulus Trig GaussianIntegers
    TrigExpand TrigReduce TrigFactor TrigToExp ExpToTrig
    Simplify FullSimplify SimplifySteps CheckEqual Proven Refuted Unknown Refine Assuming Assumptions
    ComplexityFunction TransformationFunctions ExcludedForms TimeConstraint TimeConstrained
    InputForm FullForm TeXForm CForm ToString
}

impl B {
    pub fn is_constant(self) -> bool {
        matches!(self, B::E | B::Pi | B::Degree | B::GoldenRatio | B::EulerGamma | B::Catalan)
    }

    /// A mathematical function with a numeric value; these stand together in the list above.
    pub fn is_function(self) -> bool {
        (B::Log as usize..=B::PolyGamma as usize).contains(&(self as usize))
    }

    pub fn is_arithmetic(self) -> bool {
        matches!(self, B::Plus | B::Times | B::Power)
    }

    pub fn is_mathematical(self) -> bool {
        self.is_arithmetic() || self.is_function() || matches!(self, B::Sqrt | B::Exp)
    }

    /// Whether this is a mathematical function that takes so many arguments.
    #[inline]
    pub fn accepts(self, count: usize) -> bool {
        match self {
            B::Plus | B::Times | B::Min | B::Max => true,
            B::Power | B::Binomial => count == 2,
            B::Log | B::ArcTan | B::PolyGamma => count == 1 || count == 2,
            _ => count == 1 && self.is_mathematical(),
        }
    }

    pub fn is_circular(self) -> bool {
        matches!(self, B::Sin | B::Cos | B::Tan | B::Cot | B::Sec | B::Csc)
    }

    pub fn is_hyperbolic(self) -> bool {
        matches!(self, B::Sinh | B::Cosh | B::Tanh | B::Coth | B::Sech | B::Csch)
    }

    pub fn is_trigonometric(self) -> bool {
        self.is_circular() || self.is_hyperbolic()
    }

    pub fn is_inverse_trigonometric(self) -> bool {
        (B::ArcSin as usize..=B::ArcCsch as usize).contains(&(self as usize))
    }

    /// For `Sec`, the `Cos` of which it is the reciprocal; for `ArcSec`, the `ArcCos` that it is of one.
    pub fn reciprocal_partner(self) -> Option<B> {
        Some(match self {
            B::Cot => B::Tan,
            B::Sec => B::Cos,
            B::Csc => B::Sin,
            B::Coth => B::Tanh,
            B::Sech => B::Cosh,
            B::Csch => B::Sinh,
            B::ArcCot => B::ArcTan,
            B::ArcSec => B::ArcCos,
            B::ArcCsc => B::ArcSin,
            B::ArcCoth => B::ArcTanh,
            B::ArcSech => B::ArcCosh,
            B::ArcCsch => B::ArcSinh,
            _ => return None,
        })
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, B::Equal | B::Unequal | B::Less | B::LessEqual | B::Greater | B::GreaterEqual)
    }

    pub fn is_logical(self) -> bool {
        matches!(self, B::And | B::Or | B::Not | B::Implies | B::Xor)
    }

    /// Heads whose arguments the algebraic functions treat one by one.
    pub fn is_container(self) -> bool {
        self.is_comparison() || self.is_logical() || matches!(self, B::List | B::Inequality)
    }
}
