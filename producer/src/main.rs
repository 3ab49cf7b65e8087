fn main() -> std::process::ExitCode {
    sharpbound::run_command_line()
}
