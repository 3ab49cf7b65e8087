/// The solver makes and drops millions of small integers on all threads. This allocator serves
/// GMP and FLINT too.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    sharpbound::run_command_line()
}
