//! Well-known functions of the Wolfram Language that this library lacks.

use once_cell::sync::Lazy;
use rustc_hash::FxHashSet;

const MISSING: &str = "\
Abort AbsoluteTiming Accumulate Accuracy AddTo AiryAi AiryAiPrime AiryBi AiryBiPrime AllTrue AnyTrue AppellF1 Append \
AppendTo ArgMax ArgMin Array ArrayFlatten ArrayReshape Assert Association Asymptotic BellB BernoulliB BetaRegularized \
Between BitAnd BitOr BitXor BooleanConvert BooleanMinimize Break Catch CatalanNumber Characters ChebyshevT ChebyshevU Check \
CholeskyDecomposition CoefficientArrays CoefficientRules Column Compile Complement Composition ConditionalExpression \
ConjugateTranspose ConstantArray Continue ContinuedFraction ContourPlot Convolve CoprimeQ Curl Cyclotomic \
CylindricalDecomposition DSolve DSolveValue Decompose Decrement Delete DeleteCases DeleteDuplicates Diagonal Differences \
DigitCount DiracDelta DiscreteDelta Distribute Div Divisible DivisorSigma Divisors Drop Dt Echo Eigensystem \
Eigenvalues Eigenvectors Eliminate EllipticTheta Equivalent EulerE EulerPhi Exists ExtendedGCD Export Extract FactorInteger \
Factorial2 FactorialPower Fibonacci FindFit FindInstance FindMaximum FindMinimum FindRoot Fit FixedPoint FixedPointList \
FoldList For ForAll Fourier FourierSeries FourierTransform FractionalPart FromDigits FunctionDomain FunctionRange \
GammaRegularized Gather GatherBy GegenbauerC Get Grad Grid GroebnerBasis GroupBy HankelH1 HankelH2 HarmonicNumber \
HarmonicPolyLog HeavisideTheta HermiteH HoldComplete HoldForm HurwitzZeta Hypergeometric0F1 Hypergeometric1F1 \
HypergeometricPFQ HypergeometricU Import Inactive Increment Inner Insert IntegerDigits IntegerExponent IntegerLength \
IntegerPart IntegerPartitions Integrate InterpolatingPolynomial Interpolation Intersection Interval InverseErf \
InverseErfc InverseFourier InverseFourierTransform InverseFunction InverseLaplaceTransform \
InverseZTransform IrreduciblePolynomialQ JacobiAmplitude JacobiCN JacobiDN JacobiP JacobiSN JacobiSymbol \
JordanDecomposition Keys KroneckerProduct LUDecomposition LaguerreL LaplaceTransform Laplacian LeastSquares LegendreP \
LegendreQ LerchPhi Level LeviCivitaTensor ListLinePlot ListPlot LogPlot LogicalExpand LogisticSigmoid Lookup LucasL \
Manipulate MapAll MapAt MapIndexed MapThread MatrixExp MatrixForm MatrixLog MatrixQ Maximize Mean Median MeijerG Message \
MinimalPolynomial Minimize Minors MoebiusMu MonomialList Multinomial NDSolve NDSolveValue NIntegrate NMaximize NMinimize \
NProduct NRoots NSolve NSum Nand Needs NestList NestWhile NestWhileList NextPrime NoneTrue Nor Norm Normalize NumberForm \
Options OptionValue Ordering Orthogonalize PadLeft PadRight PadeApproximant ParallelMap ParallelTable ParametricPlot \
Partition PartitionsP PauliMatrix Permanent Permutations Pick Plot Plot3D PolynomialMod PolynomialQuotientRemainder \
PolynomialReduce Position PossibleZeroQ PowerMod Precision Prepend PrependTo Prime PrimePi PrimeQ Protect PseudoInverse \
QRDecomposition Quantity Quiet QuotientRemainder RSolve RandomChoice RandomComplex RandomInteger RandomReal ReIm RealAbs \
RealDigits RealSign Reap Reduce Remove ReplaceList ReplacePart Rescale Resolve Return Riffle Root RootApproximant \
RootReduce RootSum Roots RotateLeft RotateRight RotationMatrix Row Scan SeedRandom SetOptions SetPrecision Show Signature \
SingularValueDecomposition SingularValueList SolveAlways SolveValues SortBy Sow SparseArray SphericalBesselJ \
SphericalBesselY SphericalHarmonicY Split StandardDeviation StirlingS1 StirlingS2 StringJoin StringLength StringQ \
StringReplace StringSplit StringTake StruveH Subdivide Subfactorial Subsets SymmetricReduction TableForm Take Tally \
TensorContract TensorProduct Thread Through Throw Timing ToExpression ToRadicals ToRules TraditionalForm Tuples \
Unevaluated Union Unique UnitBox UnitConvert UnitVector Unitize Unprotect ValueQ Values Variance VectorAngle VectorQ \
WeierstrassP While WhittakerM WhittakerW Wronskian ZTransform ";

pub(super) fn is_missing(name: &str) -> bool {
    static NAMES: Lazy<FxHashSet<&str>> = Lazy::new(|| MISSING.split(' ').collect());
    name.len() > 1 && name.starts_with(|first: char| first.is_ascii_uppercase()) && NAMES.contains(name)
}

#[test]
fn no_builtin_is_listed() {
    let listed: Vec<_> = crate::expr::B::ALL.iter().filter(|builtin| is_missing(builtin.name())).collect();
    assert!(listed.is_empty(), "{listed:?}");
}
