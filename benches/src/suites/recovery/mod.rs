//! Recovery in real files that have been broken.

mod one_error;
mod rightness;

pub fn run() -> anyhow::Result<()> {
    one_error::run()?;
    rightness::run()
}
