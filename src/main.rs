fn main() -> std::process::ExitCode {
    strtool::run()
}
