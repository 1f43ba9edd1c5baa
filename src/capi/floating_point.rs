//! The library computes in the default floating-point environment, and leaves the host's as it was.

use std::ffi::c_int;

/// Room for a `fenv_t`, which has 32 bytes on x86-64 and 8 on AArch64.
///
/// cbindgen:ignore
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Environment([u64; 8]);

/// The value of `FE_DFL_ENV` in glibc and musl.
const DEFAULT_ENVIRONMENT: *const Environment = std::ptr::without_provenance(usize::MAX);

/// cbindgen:ignore
#[expect(unused_doc_comments, reason = "it keeps the declarations out of the header")]
unsafe extern "C" {
    fn fegetenv(environment: *mut Environment) -> c_int;
    fn fesetenv(environment: *const Environment) -> c_int;
}

/// What it takes to give the host its environment back.
#[derive(Clone, Copy)]
pub(super) enum Saved {
    Whole(Environment),
    /// The host has the default modes, so only the flags of exceptions can change.
    #[cfg(target_arch = "x86_64")]
    Flags(x86::Registers),
}

impl Saved {
    /// Puts the default environment in force.
    pub fn enter_default() -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(registers) = x86::Registers::with_default_modes() {
            return Self::Flags(registers);
        }
        let mut host = Environment([0; 8]);
        // SAFETY: the buffer is large enough, and the constant is the C library's.
        unsafe {
            fegetenv(&mut host);
            fesetenv(DEFAULT_ENVIRONMENT);
        }
        Self::Whole(host)
    }

    pub fn restore(&self) {
        match self {
            // SAFETY: the environment was written by `fegetenv`.
            Self::Whole(host) => _ = unsafe { fesetenv(host) },
            #[cfg(target_arch = "x86_64")]
            Self::Flags(registers) => registers.restore_flags(),
        }
    }
}

/// Saving and loading the x87 unit's whole state would be a third of the time of a small call.
///
/// cbindgen:ignore
#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::asm;
    use std::ffi::c_int;

    /// The six flags of exceptions, which both units and `<fenv.h>` number alike.
    const FLAGS: u16 = 0x3F;
    /// Round to nearest, trap nothing, keep subnormal numbers, and for the x87 unit, full precision.
    const DEFAULT_SSE_MODES: u32 = 0x1F80;
    const DEFAULT_X87_MODES: u16 = 0x037F;

    unsafe extern "C" {
        safe fn feclearexcept(flags: c_int) -> c_int;
    }

    #[derive(Clone, Copy)]
    pub struct Registers {
        sse: u32,
        x87_modes: u16,
        x87_flags: u16,
    }

    impl Registers {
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

        pub fn with_default_modes() -> Option<Self> {
            let now = Self::read();
            (now.sse & !u32::from(FLAGS) == DEFAULT_SSE_MODES && now.x87_modes == DEFAULT_X87_MODES)
                .then_some(now)
        }

        pub fn restore_flags(&self) {
            let now = Self::read();
            let raised_in_x87 = now.x87_flags & !self.x87_flags;
            if raised_in_x87 != 0 {
                // This clears them in the other unit too, which is loaded below.
                feclearexcept(raised_in_x87.into());
            }
            if raised_in_x87 != 0 || now.sse != self.sse {
                // SAFETY: the value was read from this register, and has the default modes.
                unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const self.sse, options(nostack, readonly)) };
            }
        }
    }
}
