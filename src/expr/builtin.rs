//! The names that the language gives a meaning.

/// Who has a name when the user wants it too.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Claim {
    /// The builtin. This list is closed.
    Reserved,
    /// The user: the name works as a variable, and a definition under it hides the builtin.
    Yielding,
}

/// The least and the most arguments of a mathematical function.
type Counts = Option<(usize, usize)>;

const OTHER: Counts = None;
const ANY: usize = usize::MAX;

const fn functions(least: usize, most: usize) -> Counts {
    Some((least, most))
}

struct Declaration {
    name: &'static str,
    claim: Claim,
    counts: Counts,
}

macro_rules! builtins {
    ($($claim:ident $counts:expr => [$($name:ident)*])*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(clippy::upper_case_acronyms, clippy::enum_variant_names, reason = "the variants are the names in the language")]
        pub(crate) enum B { $($($name,)*)* }

        static DECLARATIONS: &[Declaration] =
            &[$($(Declaration { name: stringify!($name), claim: Claim::$claim, counts: $counts },)*)*];

        impl B {
            pub const ALL: &[B] = &[$($(B::$name,)*)*];

            pub fn from_name(name: &str) -> Option<Self> {
                match name { $($(stringify!($name) => Some(B::$name),)*)* _ => None }
            }
        }
    };
}

builtins! {
    Reserved OTHER => [
        Plus Times Power Sqrt Exp Subtract Minus Divide Rational Complex Integer Real String Symbol List
        DirectedInfinity Indeterminate Overflow E Pi Degree GoldenRatio EulerGamma Catalan
        N D Derivative Rationalize Chop GCD LCM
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
    ]
    Reserved functions(1, 1) => [
        Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Coth Sech Csch
        ArcSin ArcCos ArcCot ArcSec ArcCsc ArcSinh ArcCosh ArcTanh ArcCoth ArcSech ArcCsch
        CubeRoot Abs Sign Re Im Conjugate Arg Floor Ceiling Factorial
    ]
    Reserved functions(1, 2) => [Log ArcTan PolyGamma Gamma]
    Reserved functions(2, 2) => [Binomial Mod Quotient]
    Reserved functions(0, ANY) => [Min Max]
    Yielding OTHER => [
        Module Block Which Switch Print Subscript FunctionExpand MultivariateApart
        Dot Span Transpose Dimensions IdentityMatrix DiagonalMatrix Tr Cross Outer MatrixPower Det Inverse LinearSolve
        RowReduce NullSpace MatrixRank CharacteristicPolynomial Solve Series SeriesData SeriesCoefficient Normal
        Piecewise PiecewiseExpand Boole Clip ComplexExpand CFunction StraightLineProgram HornerForm Effort
        PositiveIntegers NonNegativeIntegers NegativeIntegers NonPositiveIntegers
        PositiveRationals NonNegativeRationals NegativeRationals NonPositiveRationals
        PositiveReals NonNegativeReals NegativeReals NonPositiveReals
    ]
    Yielding functions(1, 1) => [
        Log2 Log10 Sinc Ramp UnitStep Erf Erfc Erfi FresnelS FresnelC LogGamma Zeta ProductLog EllipticK
        ExpIntegralEi LogIntegral SinIntegral CosIntegral SinhIntegral CoshIntegral
    ]
    Yielding functions(1, 2) => [Round KroneckerDelta EllipticE]
    Yielding functions(2, 2) => [
        Surd Beta Pochhammer PolyLog ExpIntegralE BesselJ BesselY BesselI BesselK EllipticF
    ]
    Yielding functions(2, 3) => [EllipticPi]
    Yielding functions(4, 4) => [Hypergeometric2F1]
    Yielding OTHER => [
        Method O InverseSeries Limit Direction Residue
        Append AppendTo Prepend PrependTo Take Drop Union Complement DeleteCases DeleteDuplicates Position
        Partition Thread MapThread Array ConstantArray SortBy NestList FixedPoint OperationCount Dispatch While For Return
        Break Continue Quiet AddTo SubtractFrom TimesBy DivideBy Increment Decrement PreIncrement StringJoin
        InfixForm ToExpression Factorial2 BernoulliB ChebyshevT ChebyshevU LegendreP HermiteH LaguerreL
    ]
    Yielding functions(1, 1) => [StieltjesGamma]
    Yielding OTHER => [
        Root RootReduce MinimalPolynomial GroebnerBasis MonomialOrder Lexicographic DegreeLexicographic
        DegreeReverseLexicographic Eigenvalues Eigenvectors Eigensystem MatrixExp Norm ConjugateTranspose
    ]
}

impl B {
    pub fn name(self) -> &'static str {
        DECLARATIONS[self as usize].name
    }

    /// Whether the user may have the name for a variable or a function.
    #[inline]
    pub fn yields(self) -> bool {
        DECLARATIONS[self as usize].claim == Claim::Yielding
    }

    pub fn is_constant(self) -> bool {
        matches!(self, B::E | B::Pi | B::Degree | B::GoldenRatio | B::EulerGamma | B::Catalan)
    }

    /// A mathematical function with a numeric value, which has rows in the function table.
    #[inline]
    pub fn is_function(self) -> bool {
        DECLARATIONS[self as usize].counts.is_some()
    }

    pub fn is_arithmetic(self) -> bool {
        matches!(self, B::Plus | B::Times | B::Power)
    }

    pub fn is_mathematical(self) -> bool {
        self.is_arithmetic() || self.is_function() || matches!(self, B::Sqrt | B::Exp)
    }

    /// The least and the most arguments, if this is a mathematical function.
    #[inline]
    pub fn counts(self) -> Option<(usize, usize)> {
        match self {
            B::Plus | B::Times => Some((0, ANY)),
            B::Power => Some((2, 2)),
            B::Sqrt | B::Exp => Some((1, 1)),
            _ => DECLARATIONS[self as usize].counts,
        }
    }

    /// Whether this is a mathematical function that takes so many arguments.
    #[inline]
    pub fn accepts(self, count: usize) -> bool {
        self.counts().is_some_and(|(least, most)| (least..=most).contains(&count))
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

    pub fn is_inverse_circular(self) -> bool {
        matches!(self, B::ArcSin | B::ArcCos | B::ArcTan | B::ArcCot | B::ArcSec | B::ArcCsc)
    }

    pub fn is_inverse_trigonometric(self) -> bool {
        self.is_inverse_circular()
            || matches!(self, B::ArcSinh | B::ArcCosh | B::ArcTanh | B::ArcCoth | B::ArcSech | B::ArcCsch)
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

    /// A comparison that needs real sides.
    pub fn is_order(self) -> bool {
        matches!(self, B::Less | B::LessEqual | B::Greater | B::GreaterEqual)
    }

    pub fn is_logical(self) -> bool {
        matches!(self, B::And | B::Or | B::Not | B::Implies | B::Xor)
    }

    /// Heads whose arguments the algebraic functions treat one by one.
    pub fn is_container(self) -> bool {
        self.is_comparison() || self.is_logical() || matches!(self, B::List | B::Inequality)
    }
}
