// Rust's own start reads /proc/self/maps to guard the stack, which adds a tenth to a short run. With
// glibc, the standard library finds the arguments without it.
#![cfg_attr(all(target_os = "linux", target_env = "gnu", not(test)), no_main)]

#[cfg(any(test, not(all(target_os = "linux", target_env = "gnu"))))]
fn main() -> std::process::ExitCode {
    strtool::run()
}

#[cfg(all(target_os = "linux", target_env = "gnu", not(test)))]
#[unsafe(no_mangle)]
extern "C" fn main() -> std::ffi::c_int {
    let status = strtool::run();
    (0..=u8::MAX).find(|&number| status == number.into()).map_or(2, Into::into)
}

/// Scripts start strtool in loops, and each shared library adds a twentieth to a start. With these,
/// it loads only libc.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod fewer_libraries {
    // The unwinder, in place of libgcc_s.
    #[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
    unsafe extern "C" {}

    /// The progress bar's one use of libm.
    #[unsafe(no_mangle)]
    extern "C" fn pow(base: f64, exponent: f64) -> f64 {
        libm::pow(base, exponent)
    }
}
