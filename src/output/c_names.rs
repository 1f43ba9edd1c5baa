//! The user's names as identifiers of C. Names have no underscore, so those added here cannot make two alike.

use crate::syntax::spelling::spelling;

/// Keywords of C and C++, macros of the standard headers, and the functions that any formula may need.
const RESERVED: &str = "alignas alignof and asm auto bitand bitor bool break case catch char class compl complex concept \
const consteval constexpr constinit continue decltype default delete do double else enum errno explicit export extern \
false float for friend goto if imaginary inline int linux long mutable namespace new noexcept not nullptr operator or \
private protected public register requires restrict return short signed sizeof static stderr stdin stdout struct switch \
template this throw true try typedef typeid typename typeof union unix unsigned using virtual void volatile while xor \
BUFSIZ CMPLX EOF INFINITY MAXFLOAT NAN NFDBITS NULL SNAN SNANF SNANF32 SNANF32X SNANF64 SNANF64X SNANF128 SNANL \
    WCONTINUED WEXITED WNOHANG WNOWAIT WSTOPPED WUNTRACED i386 abs acos acosh arg asin asinh atan atan2 atanh cabs cacos cacosh carg casin casinh \
catan catanh cbrt ccos ccosh ceil cexp cimag clog conj cos cosh cpow creal csin csinh csqrt ctan ctanh exp fabs floor \
fmax fmin log pow sin sinh sqrt tan tanh tgamma";

/// The other functions of `<math.h>` and `<complex.h>`, with those of POSIX, GNU and C++17. Each also has
/// variants that end in the name of a type.
const MATHEMATICAL: &str = "beta canonicalize clog10 copysign cproj drem erf erfc exp10 exp2 expint expm1 fadd fdim fdiv \
ffma finite fma fmaximum fmaxmag fminimum fminmag fmod fmul fpclassify frexp fromfp fromfpx fsqrt fsub gamma getpayload \
hermite hypot ilogb iscanonical iseqsig isfinite isgreater isgreaterequal isinf isless islessequal islessgreater isnan \
isnormal issignaling issubnormal isunordered iszero j0 j1 jn laguerre ldexp legendre lerp lgamma llogb llrint llround \
log10 log1p log2 logb lrint lround modf nan nearbyint nextafter nextdown nexttoward nextup pow10 remainder remquo rint \
round roundeven scalb scalbln scalbn setpayload setpayloadsig signbit signgam significand sincos totalorder \
    totalordermag trunc ufromfp ufromfpx y0 y1 yn fmaximum_mag fmaximum_mag_num fmaximum_num fminimum_mag fminimum_mag_num \
    fminimum_num dadd ddiv dfma dmul dsqrt dsub strfrom strto";

/// What the compiler declares besides, and the headers that `<math.h>` brings along in C++.
const GENERAL: &str = "BIG_ENDIAN BYTE_ORDER EXIT_FAILURE EXIT_SUCCESS FD_CLR FD_ISSET FD_SET FD_SETSIZE FD_ZERO LITTLE_ENDIAN \
    MB_CUR_MAX PDP_ENDIAN RAND_MAX WEXITSTATUS WIFCONTINUED WIFEXITED WIFSIGNALED WIFSTOPPED WSTOPSIG WTERMSIG \
    a64l abort aligned_alloc alloca arc4random arc4random_buf arc4random_uniform assert at_quick_exit atexit \
    atof atoi atol atoll bcmp bcopy be16toh be32toh be64toh bsearch bzero calloc canonicalize_file_name clearenv \
    dcgettext dgettext div drand48 ecvt erand48 execl execle execlp execv execve execvp exit fcvt fd_mask fd_set \
    feclearexcept fegetenv fegetexceptflag fegetround feholdexcept feraiseexcept fesetenv fesetexceptflag \
    fesetround fetestexcept feupdateenv ffs ffsl ffsll fork fprintf fputc fputs free fscanf fwrite gcvt getc \
    getenv getloadavg getpt gets getsubopt gettext grantpt htobe16 htobe32 htobe64 htole16 htole32 htole64 \
    imaxabs index initstate isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct \
    isspace isupper iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph iswlower iswprint iswpunct iswspace \
    iswupper iswxdigit isxdigit jrand48 l64a labs lcong48 ldiv le16toh le32toh le64toh llabs lldiv lrand48 main \
    malloc mblen mbstowcs mbtowc memchr memcmp memcpy memmove mempcpy memset mkdtemp mkostemp mkostemp64 \
    mkostemps mkostemps64 mkstemp mkstemp64 mkstemps mkstemps64 mktemp mrand48 nrand48 on_exit posix_memalign \
    posix_openpt printf pselect ptsname putc putchar putenv puts qecvt qfcvt qgcvt qsort quick_exit rand random \
    read realloc reallocarray realpath remove rename rewind rindex rpmatch scanf secure_getenv seed48 select \
    setenv setstate signal sleep snprintf sprintf srand srand48 srandom sscanf std stpcpy stpncpy strcasecmp \
    strcat strchr strcmp strcpy strcspn strdup strfmon strfromd strftime strlen strncasecmp strncat strncmp \
    strncpy strndup strnlen strpbrk strrchr strspn strstr strtod strtold strtoll strtoq strtoul strtoull strtouq \
    system time toascii tolower toupper towlower towupper u_char u_int u_long u_short uint ulong unlockpt \
    unsetenv ushort valloc vfprintf vfscanf vprintf vscanf vsnprintf vsprintf vsscanf wcstombs wctomb write";

const TYPE_SUFFIXES: [&str; 8] = ["", "f", "l", "f32", "f32x", "f64", "f64x", "f128"];
/// Reentrant variants, and those with a locale or with no lock.
const VARIANT_SUFFIXES: [&str; 4] = ["", "_r", "_l", "_unlocked"];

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
pub(super) fn variable(symbol: &str, called: &[String]) -> String {
    let name = &*spelling(symbol);
    if name.contains('_') {
        return if keeps_underscores(name) && !called.iter().any(|function| function == name) {
            name.into()
        } else {
            spelled(symbol, false)
        };
    }
    let name = if name.starts_with(|first: char| first.is_ascii_alphabetic()) { name } else { symbol };
    spelled(name, is_among(name, RESERVED) || called.iter().any(|function| function == name))
}

/// A function of the user's must not be taken for one of the library.
pub(super) fn function(symbol: &str) -> String {
    match (super::as_verbatim(symbol), spelling(symbol)) {
        (Some(given), _) => given.into(),
        (_, name) if name.contains('_') && keeps_underscores(&name) => name.into(),
        _ => spelled(symbol, is_in_library(symbol)),
    }
}

/// Whether the name is free in C, and is none that an escape, a temporary or an unnamed input could get.
fn keeps_underscores(name: &str) -> bool {
    let is_escape = |piece: &str| {
        piece.starts_with(['u', 'w']) && piece.len() > 4 && piece[1..5].bytes().all(|b| b.is_ascii_hexdigit())
    };
    let is_numbered =
        |stem: &str| name.strip_prefix(stem).is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_digit()));
    let may_be_macro = name.len() > 4 && !name.contains(|c: char| c.is_ascii_lowercase());
    is_free_for_a_function(name)
        && !(name.ends_with('_') || name.contains("__") || name.split('_').skip(1).any(is_escape))
        && !(is_numbered("t_") || is_numbered("in_") || may_be_macro)
}

pub(crate) fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

fn stems<'a>(name: &'a str, suffixes: &'a [&str]) -> impl Iterator<Item = &'a str> {
    suffixes.iter().filter_map(move |suffix| name.strip_suffix(suffix))
}

fn is_in_library(name: &str) -> bool {
    // As `f32addf64`, which rounds a sum to a narrower type.
    let is_narrowing = |stem: &str| {
        let mut operation = TYPE_SUFFIXES[3..].iter().filter_map(|narrow| stem.strip_prefix(narrow));
        operation.any(|operation| is_among(operation, "add div fma mul sqrt sub"))
    };
    let is_mathematical =
        |stem: &str| is_among(stem, MATHEMATICAL) || is_among(stem, RESERVED) || is_narrowing(stem);
    stems(name, &VARIANT_SUFFIXES)
        .any(|plain| is_among(plain, GENERAL) || stems(plain, &TYPE_SUFFIXES).any(is_mathematical))
}

/// The name of a whole function is given as a string, is never changed, and may have underscores.
pub(super) fn is_free_for_a_function(name: &str) -> bool {
    const UNDERSCORED: &str = "and_eq co_await co_return co_yield const_cast dynamic_cast math_errhandling \
not_eq or_eq reinterpret_cast static_assert static_cast thread_local typeof_unqual xor_eq";
    let is_macro_or_type = ["M_", "FP_", "HUGE_VAL", "MATH_"].iter().any(|prefix| name.starts_with(prefix))
        || name.ends_with("_t");
    is_identifier(name) && !is_macro_or_type && !is_among(name, UNDERSCORED) && !is_in_library(name)
}
