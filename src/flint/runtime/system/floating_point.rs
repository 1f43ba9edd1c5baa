//! The library computes in the default floating-point environment, and leaves the host's as it was.

use gmp_mpfr_sys::mpfr;
use unit::Environment;

/// `MPFR_EMAX_DEFAULT`.
const DEFAULT_MOST_EXPONENT: mpfr::exp_t = (1 << 30) - 1;

/// What it takes to give the host its environment back.
#[derive(Clone, Copy)]
pub(crate) struct HostModes {
    environment: Environment,
    /// A host that shares MPFR may have set this thread's range of exponents.
    exponents: Option<(mpfr::exp_t, mpfr::exp_t)>,
}

impl HostModes {
    /// Puts the default environment in force.
    #[inline]
    pub fn enter_default() -> Self {
        let mut exponents = None;
        if cfg!(feature = "system-libs") {
            exponents = Some(replace_exponents((-DEFAULT_MOST_EXPONENT, DEFAULT_MOST_EXPONENT)));
        }
        Self { environment: Environment::enter_default(), exponents }
    }

    #[inline]
    pub fn restore(&self) {
        self.environment.restore();
        if let Some(exponents) = self.exponents {
            replace_exponents(exponents);
        }
    }
}

fn replace_exponents((least, most): (mpfr::exp_t, mpfr::exp_t)) -> (mpfr::exp_t, mpfr::exp_t) {
    // SAFETY: reads and writes two variables of this thread. Both ranges are MPFR's own.
    unsafe {
        let previous = (mpfr::get_emin(), mpfr::get_emax());
        mpfr::set_emin(least);
        mpfr::set_emax(most);
        previous
    }
}

/// cbindgen:ignore
#[cfg(not(target_arch = "x86_64"))]
mod unit {
    use std::ffi::{c_int, c_void};

    /// Room for a `fenv_t`, which has 8 or 16 bytes on AArch64.
    #[derive(Clone, Copy)]
    pub struct Environment([u64; 8]);

    unsafe extern "C" {
        fn fegetenv(environment: *mut c_void) -> c_int;
        fn fesetenv(environment: *const c_void) -> c_int;
    }

    impl Environment {
        pub fn enter_default() -> Self {
            let mut host = Self([0; 8]);
            // SAFETY: the buffer is large enough, and the default is the C library's.
            unsafe {
                fegetenv(host.0.as_mut_ptr().cast());
                fesetenv(super::super::this::default_environment());
            }
            host
        }

        pub fn restore(&self) {
            // SAFETY: the environment was written by `fegetenv`.
            unsafe { fesetenv(self.0.as_ptr().cast()) };
        }
    }
}

/// The registers are written only if they differ. `fegetenv` and `fesetenv` would be a third of the time of a small
/// call, and MinGW's leave the SSE unit's modes as they are.
///
/// cbindgen:ignore
#[cfg(target_arch = "x86_64")]
mod unit {
    use std::arch::asm;

    /// The six flags of exceptions, which both units number alike.
    const FLAGS: u16 = 0x3F;
    /// Round to nearest, trap nothing, keep subnormal numbers, and for the x87 unit, full precision.
    const DEFAULT_SSE_MODES: u32 = 0x1F80;
    const DEFAULT_X87_MODES: u16 = 0x037F;

    #[derive(Clone, Copy)]
    pub struct Environment {
        sse: u32,
        x87_modes: u16,
        x87_flags: u16,
    }

    impl Environment {
        pub fn enter_default() -> Self {
            let host = Self::read();
            let sse = DEFAULT_SSE_MODES | host.sse & u32::from(FLAGS);
            Self { sse, x87_modes: DEFAULT_X87_MODES, ..host }.replace(host);
            host
        }

        pub fn restore(&self) {
            self.replace(Self::read());
        }

        fn read() -> Self {
            let (mut sse, mut x87_modes, mut x87_status) = (0u32, 0u16, 0u16);
            // SAFETY: each instruction stores a register in a variable of its size.
            unsafe {
                asm!(
                    "stmxcsr [{}]",
                    "fnstcw [{}]",
                    "fnstsw [{}]",
                    in(reg) &raw mut sse,
                    in(reg) &raw mut x87_modes,
                    in(reg) &raw mut x87_status,
                    options(nostack, preserves_flags),
                );
            }
            Self { sse, x87_modes, x87_flags: x87_status & FLAGS }
        }

        fn replace(&self, now: Self) {
            if (self.x87_modes, self.x87_flags) != (now.x87_modes, now.x87_flags) {
                // The unit's state has 28 bytes, and starts with its modes and its status.
                let mut state = [0u32; 7];
                // SAFETY: the buffer has that size, and only modes and flags are changed in it.
                unsafe {
                    asm!("fnstenv [{}]", in(reg) &raw mut state, options(nostack, preserves_flags));
                    state[0] = self.x87_modes.into();
                    state[1] = state[1] & !u32::from(FLAGS) | u32::from(self.x87_flags);
                    asm!("fldenv [{}]", in(reg) &raw const state, options(nostack, readonly));
                }
            }
            if self.sse != now.sse {
                // SAFETY: the value is the default, or is the host's as the library is left.
                unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const self.sse, options(nostack, readonly)) };
            }
        }
    }
}
