//! Standard error: warnings, errors and progress.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};
use indicatif::{ProgressBar, ProgressStyle};
use parsegen_core::diagnostic::Diagnostic;

use crate::read::{Colour, Source};
use crate::view::Ink;

/// Work that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);
const FRAME: Duration = Duration::from_millis(100);

pub fn error(message: &str) {
    print(&format!("{}: {message}\n", Ink::Bad.paint("error", colour())));
}

pub fn warning(message: &str) {
    print(&format!("{}: {message}\n", Ink::Notice.paint("warning", colour())));
}

pub fn diagnostics(source: &Source, diagnostics: &[Diagnostic]) {
    print(&source.render_all(diagnostics, colour()));
}

/// Does `work`, with a spinner if that takes long and someone is watching.
pub fn working<T>(label: &str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let spinner = ProgressBar::new_spinner();
            let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})");
            spinner.set_style(style.expect("the template is well formed"));
            let mut wait = PATIENCE;
            while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                spinner.set_message(label.to_owned());
                spinner.tick();
                wait = FRAME;
            }
            if wait == FRAME {
                spinner.finish_and_clear();
            } else {
                spinner.set_draw_target(indicatif::ProgressDrawTarget::hidden());
            }
        });
        let _running = running;
        work()
    })
}

pub fn colour() -> Colour {
    if AutoStream::choice(&io::stderr()) == ColorChoice::Never { Colour::Off } else { Colour::On }
}

pub fn print(text: &str) {
    // If standard error is closed, there is nowhere to say so.
    _ = anstream::stderr().write_all(text.as_bytes());
}
