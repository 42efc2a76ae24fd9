//! The `gqprove` command. `docs/gqprove.md` is its reference.
//! The work runs on a thread of its own, while this one keeps watch over the limits.

mod cli;

/// Reading and saturation make many small allocations, where the system's allocator is slower.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    cli::run()
}
