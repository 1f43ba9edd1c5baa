//! Well-known functions of the Wolfram Language that this library lacks.

use once_cell::sync::Lazy;
use rustc_hash::FxHashSet;

const MISSING: &str = "\
Abort AbsoluteTiming Accumulate Accuracy AiryAi AiryAiPrime AiryBi AiryBiPrime AllTrue AnyTrue AppellF1 ArgMax ArgMin \
ArrayFlatten ArrayReshape Assert Association Asymptotic BellB BetaRegularized Between BitAnd BitOr BitXor BooleanConvert \
BooleanMinimize Catch CatalanNumber Characters Check CholeskyDecomposition CoefficientArrays CoefficientRules Column \
Compile Composition ConditionalExpression ContinuedFraction ContourPlot Convolve CoprimeQ Curl \
Cyclotomic CylindricalDecomposition DSolve DSolveValue Decompose Delete Diagonal Differences DigitCount DiracDelta \
DiscreteDelta Distribute Div Divisible DivisorSigma Divisors Dt Echo Eliminate \
EllipticTheta Equivalent EulerE EulerPhi Exists ExtendedGCD Export Extract FactorInteger FactorialPower Fibonacci \
FindFit FindInstance FindMaximum FindMinimum FindRoot Fit FixedPointList FoldList ForAll Fourier FourierSeries \
FourierTransform FractionalPart FromDigits FunctionDomain FunctionRange GammaRegularized Gather GatherBy GegenbauerC Get \
Grad Grid GroupBy HankelH1 HankelH2 HarmonicNumber HarmonicPolyLog HeavisideTheta HoldComplete HoldForm \
HurwitzZeta Hypergeometric0F1 Hypergeometric1F1 HypergeometricPFQ HypergeometricU Import Inactive Inner Insert \
IntegerDigits IntegerExponent IntegerLength IntegerPart IntegerPartitions Integrate InterpolatingPolynomial \
Interpolation Intersection Interval InverseErf InverseErfc InverseFourier InverseFourierTransform InverseFunction \
InverseLaplaceTransform InverseZTransform IrreduciblePolynomialQ JacobiAmplitude JacobiCN JacobiDN JacobiP JacobiSN \
JacobiSymbol JordanDecomposition Keys KroneckerProduct LUDecomposition LaplaceTransform Laplacian LeastSquares LegendreQ \
LerchPhi Level LeviCivitaTensor ListLinePlot ListPlot LogPlot LogicalExpand LogisticSigmoid Lookup LucasL Manipulate \
MapAll MapAt MapIndexed MatrixForm MatrixLog MatrixQ Maximize Mean Median MeijerG Message \
Minimize Minors MoebiusMu MonomialList Multinomial NDSolve NDSolveValue NIntegrate NMaximize NMinimize NProduct NRoots \
NSolve NSum Nand Needs NestWhile NestWhileList NextPrime NoneTrue Nor Normalize NumberForm Options OptionValue \
Ordering Orthogonalize PadLeft PadRight PadeApproximant ParallelMap ParallelTable ParametricPlot PartitionsP PauliMatrix \
Permanent Permutations Pick Plot Plot3D PolynomialMod PolynomialQuotientRemainder PolynomialReduce PossibleZeroQ \
PowerMod Precision Prime PrimePi PrimeQ Protect PseudoInverse QRDecomposition Quantity QuotientRemainder RSolve \
RandomChoice RandomComplex RandomInteger RandomReal ReIm RealAbs RealDigits RealSign Reap Reduce Remove ReplaceList \
ReplacePart Rescale Resolve Riffle RootApproximant RootSum Roots RotateLeft RotateRight RotationMatrix \
Row Scan SeedRandom SetOptions SetPrecision Show Signature SingularValueDecomposition SingularValueList SolveAlways \
SolveValues Sow SparseArray SphericalBesselJ SphericalBesselY SphericalHarmonicY Split StandardDeviation StirlingS1 \
StirlingS2 StringLength StringQ StringReplace StringSplit StringTake StruveH Subdivide Subfactorial Subsets \
SymmetricReduction TableForm Tally TensorContract TensorProduct Through Throw Timing ToRadicals ToRules TraditionalForm \
Tuples Unevaluated Unique UnitBox UnitConvert UnitVector Unitize Unprotect ValueQ Values Variance VectorAngle VectorQ \
WeierstrassP WhittakerM WhittakerW Wronskian ZTransform";

pub(super) fn is_missing(name: &str) -> bool {
    static NAMES: Lazy<FxHashSet<&str>> = Lazy::new(|| MISSING.split(' ').collect());
    name.len() > 1 && name.starts_with(|first: char| first.is_ascii_uppercase()) && NAMES.contains(name)
}

#[test]
fn no_builtin_is_listed() {
    let listed: Vec<_> = crate::expr::B::ALL.iter().filter(|builtin| is_missing(builtin.name())).collect();
    assert!(listed.is_empty(), "{listed:?}");
}
