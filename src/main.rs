//! The `skelhint` command.

/// Analysis makes many small, short-lived lists, on which the system's allocator spends a seventh of a run.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    skelhint::run_command()
}
