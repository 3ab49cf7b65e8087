use std::ffi::{c_int, c_void};
use std::io::{self, Write};

/// The solver makes and drops millions of small integers on all threads. This allocator serves
/// GMP and FLINT too.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

unsafe extern "C" {
    /// Has mimalloc call a function with the number of each error that it meets.
    fn mi_register_error(handler: extern "C" fn(c_int, *mut c_void), argument: *mut c_void);
    #[cfg(target_os = "linux")]
    fn mi_option_set_default(option: c_int, value: libc::c_long);
}

/// At its first allocation mimalloc reserves 1 GiB of addresses, which under `ulimit -v` or
/// `ulimit -d` may leave none for the threads' stacks. This has it reserve a share of the limit.
#[cfg(target_os = "linux")]
extern "C" fn fit_allocator_to_limits() {
    /// mimalloc's `mi_option_arena_reserve`, its default in KiB, and its least value other than 0.
    const ARENA_RESERVE: c_int = 23;
    const USUAL: libc::rlim_t = 1 << 20;
    const LEAST: libc::rlim_t = 1 << 15;
    const SHARES: libc::rlim_t = 8;

    let limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the call only fills in the struct.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur
    });
    let share = limits[0].min(limits[1]) / 1024 / SHARES;
    if share < USUAL {
        let reserve = if share < LEAST { 0 } else { share as libc::c_long };
        // SAFETY: the option exists, and no other thread does yet.
        unsafe { mi_option_set_default(ARENA_RESERVE, reserve) };
    }
}

/// The first allocation comes before `main`, so the loader calls the function above.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array.00099")]
static BEFORE_ALLOCATING: extern "C" fn() = fit_allocator_to_limits;

/// Rust, GMP and FLINT would each abort on a failed allocation, with a message of their own.
/// This allocates nothing. A checkpoint is replaced in one step, so it is whole at any moment.
extern "C" fn on_allocator_error(code: c_int, _: *mut c_void) {
    if io::Error::from_raw_os_error(code).kind() == io::ErrorKind::OutOfMemory {
        let message = "sharpbound: the memory ran out; any checkpoint is kept, and the same \
                       command goes on from it with more memory or fewer --threads\n";
        let _ = io::stderr().write_all(message.as_bytes());
        signal_hook::low_level::exit(2);
    }
}

fn main() -> std::process::ExitCode {
    // SAFETY: the handler may run on any thread, and does not read its argument.
    unsafe { mi_register_error(on_allocator_error, std::ptr::null_mut()) };
    sharpbound::run_command_line()
}
