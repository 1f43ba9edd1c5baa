//! The user's names as identifiers of C. Names have no underscore, so those added here cannot make two alike.

/// Keywords of C and C++, macros of the standard headers, and the functions that any formula may need.
const RESERVED: &str = "alignas alignof and asm auto bitand bitor bool break case catch char class compl complex concept \
const consteval constexpr constinit continue decltype default delete do double else enum errno explicit export extern \
false float for friend goto if imaginary inline int linux long mutable namespace new noexcept not nullptr operator or \
private protected public register requires restrict return short signed sizeof static stderr stdin stdout struct switch \
template this throw true try typedef typeid typename typeof union unix unsigned using virtual void volatile while xor \
BUFSIZ CMPLX EOF INFINITY MAXFLOAT NAN NULL i386 abs acos acosh arg asin asinh atan atan2 atanh cabs cacos cacosh carg casin casinh \
catan catanh cbrt ccos ccosh ceil cexp cimag clog conj cos cosh cpow creal csin csinh csqrt ctan ctanh exp fabs floor \
fmax fmin log pow sin sinh sqrt tan tanh tgamma";

/// The other functions of `<math.h>` and `<complex.h>`, with those of POSIX, GNU and C++17. Each also has
/// variants that end in `f` and `l`.
const MATHEMATICAL: &str = "beta canonicalize clog10 copysign cproj drem erf erfc exp10 exp2 expint expm1 fadd fdim fdiv \
ffma finite fma fmaximum fmaxmag fminimum fminmag fmod fmul fpclassify frexp fromfp fromfpx fsqrt fsub gamma getpayload \
hermite hypot ilogb iscanonical iseqsig isfinite isgreater isgreaterequal isinf isless islessequal islessgreater isnan \
isnormal issignaling issubnormal isunordered iszero j0 j1 jn laguerre ldexp legendre lerp lgamma llogb llrint llround \
log10 log1p log2 logb lrint lround modf nan nearbyint nextafter nextdown nexttoward nextup pow10 remainder remquo rint \
round roundeven scalb scalbln scalbn setpayload signbit signgam significand sincos totalorder trunc ufromfp y0 y1 yn";

/// What the C library and the compiler declare besides, as far as a formula might have the name.
const GENERAL: &str = "abort assert atof atoi calloc div exit free getc gets index labs ldiv main malloc printf putc \
puts qsort rand random read realloc remove rename rewind rindex scanf signal sleep srand std system time write";

fn is_among(name: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

fn spelled(name: &str, is_taken: bool) -> String {
    let escape = |c: char| match c as u32 {
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        code @ ..0x10000 => format!("_u{code:04x}"),
        code => format!("_w{code:06x}"),
    };
    name.chars().map(escape).chain(is_taken.then(|| "_".into())).collect()
}

/// A variable may hide a function of the library, unless it is among those that the formula calls.
pub(super) fn variable(name: &str, called: &[&str]) -> String {
    spelled(name, is_among(name, RESERVED) || called.contains(&name))
}

/// A function of the user's must not be taken for one of the library.
pub(super) fn function(name: &str) -> String {
    spelled(name, is_in_library(name))
}

fn is_in_library(name: &str) -> bool {
    let stems = [Some(name), name.strip_suffix(['f', 'l'])];
    let is_mathematical = |stem: &str| is_among(stem, MATHEMATICAL) || is_among(stem, RESERVED);
    stems.into_iter().flatten().any(is_mathematical) || is_among(name, GENERAL)
}

/// The name of a whole function is given as a string, is never changed, and may have underscores.
pub(super) fn is_free_for_a_function(name: &str) -> bool {
    const UNDERSCORED: &str = "and_eq co_await co_return co_yield const_cast dynamic_cast lgamma_r math_errhandling \
not_eq or_eq reinterpret_cast static_assert static_cast thread_local typeof_unqual xor_eq";
    let is_identifier = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_macro_or_type = ["M_", "FP_", "HUGE_VAL", "MATH_"].iter().any(|prefix| name.starts_with(prefix))
        || name.ends_with("_t");
    is_identifier && !is_macro_or_type && !is_among(name, UNDERSCORED) && !is_in_library(name)
}
