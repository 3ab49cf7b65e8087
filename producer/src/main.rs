use std::ffi::{c_int, c_void};
use std::io::{self, Write};

/// The solver makes and drops millions of small integers on all threads. This allocator serves
/// GMP and FLINT too.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

unsafe extern "C" {
    /// Has mimalloc call a function with the number of each error that it meets.
    fn mi_register_error(handler: extern "C" fn(c_int, *mut c_void), argument: *mut c_void);
}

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
