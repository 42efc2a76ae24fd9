//! The `gqprove` command. `docs/gqprove.md` is its reference.
//! The work runs on a thread of its own, while this one keeps watch over the limits.

mod cli;

fn main() {
    cli::run()
}
