//! The engine computes with masked exceptions and rounding to nearest, whatever the caller has chosen.

use std::hint::black_box;

#[inline(always)]
pub fn with_default_floats<T>(compute: impl FnOnce() -> T) -> T {
    let _restores = DefaultFloatEnvironment::enter();
    // The compiler believes that arithmetic has no environment, and might else move it out of this one.
    black_box(black_box(compute)())
}

/// Sets the default environment, and restores the caller's when it is dropped.
struct DefaultFloatEnvironment {
    callers: control::Register,
}

impl DefaultFloatEnvironment {
    #[inline(always)]
    fn enter() -> Self {
        let callers = control::get();
        if !control::is_default(callers) {
            control::set(control::DEFAULT);
        }
        Self { callers }
    }
}

impl Drop for DefaultFloatEnvironment {
    #[inline(always)]
    fn drop(&mut self) {
        if !control::is_default(self.callers) {
            control::set(self.callers);
        }
    }
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod control {
    use std::arch::asm;

    pub type Register = u32;
    pub const DEFAULT: Register = 0x1f80;
    const STATUS_FLAGS: Register = 0x3f;

    #[inline(always)]
    pub fn is_default(register: Register) -> bool {
        register & !STATUS_FLAGS == DEFAULT
    }

    #[inline(always)]
    pub fn get() -> Register {
        let mut register = 0;
        // SAFETY: stores MXCSR into a local.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut register, options(nostack, preserves_flags)) };
        register
    }

    #[inline(always)]
    pub fn set(register: Register) {
        // SAFETY: the value is the default, which Rust assumes, or the caller's own, just before we return to it.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const register, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod control {
    use std::arch::asm;

    pub type Register = u64;
    pub const DEFAULT: Register = 0;

    #[inline(always)]
    pub fn is_default(register: Register) -> bool {
        register == DEFAULT
    }

    #[inline(always)]
    pub fn get() -> Register {
        let register;
        // SAFETY: only reads FPCR.
        unsafe { asm!("mrs {}, fpcr", out(reg) register, options(nostack, preserves_flags)) };
        register
    }

    #[inline(always)]
    pub fn set(register: Register) {
        // SAFETY: the value is the default, which Rust assumes, or the caller's own, just before we return to it.
        unsafe { asm!("msr fpcr, {}", in(reg) register, options(nostack)) };
    }
}

#[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
mod control {
    pub type Register = ();
    pub const DEFAULT: Register = ();

    pub fn is_default((): Register) -> bool {
        true
    }

    pub fn get() -> Register {}

    pub fn set((): Register) {}
}
