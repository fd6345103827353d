//! Numbers the modes, and checks their names.

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::util::graph;
use parsegen_core::written::{self, MAIN_MODE};
use parsegen_runtime::__private::format::{MAX_MODES, ModeChange};

/// 0 is the main mode, and the written modes follow.
pub fn number(written: &written::Grammar, name: &str) -> usize {
    written.modes.iter().position(|mode| mode.name.text == name).map_or(0, |index| index + 1)
}

pub fn name(written: &written::Grammar, mode: usize) -> &str {
    mode.checked_sub(1).map_or(MAIN_MODE, |index| &written.modes[index].name.text)
}

/// The mode that this one extends.
pub fn parent(written: &written::Grammar, mode: usize) -> Option<usize> {
    Some(number(written, &written.modes[mode.checked_sub(1)?].parent.as_ref()?.text))
}

pub fn change(written: &written::Grammar, change: Option<&written::ModeChange>) -> ModeChange {
    let number = |mode: &written::Name| number(written, &mode.text) as u32;
    match change {
        None => ModeChange::Stay,
        Some(written::ModeChange::Push(mode)) => ModeChange::Push(number(mode)),
        Some(written::ModeChange::Switch(mode)) => ModeChange::Switch(number(mode)),
        Some(written::ModeChange::SwitchAndPush(mode, pushed)) => {
            ModeChange::SwitchAndPush(number(mode), number(pushed))
        }
        Some(written::ModeChange::Pop) => ModeChange::Pop,
    }
}

/// Changes a stack of modes, whose last is the current one.
pub fn apply(change: ModeChange, stack: &mut Vec<usize>) {
    let (dropped, added) = match change {
        ModeChange::Stay => (0, [None, None]),
        ModeChange::Push(mode) => (0, [Some(mode), None]),
        ModeChange::Switch(mode) => (1, [Some(mode), None]),
        ModeChange::SwitchAndPush(mode, pushed) => (1, [Some(mode), Some(pushed)]),
        ModeChange::Pop => (usize::from(stack.len() > 1), [None, None]),
    };
    stack.truncate(stack.len() - dropped);
    stack.extend(added.into_iter().flatten().map(|mode| mode as usize));
}

pub fn check(written: &written::Grammar, diagnostics: &mut Diagnostics) {
    if let Some(mode) = written.modes.get(MAX_MODES - 1) {
        let title = format!("a grammar may have at most {MAX_MODES} modes");
        return diagnostics.push(Diagnostic::error(mode.name.place, title));
    }
    for (index, mode) in written.modes.iter().enumerate() {
        let (name, earlier) = (&mode.name.text, &written.modes[..index]);
        let mut error = |title| diagnostics.push(Diagnostic::error(mode.name.place, title));
        if earlier.iter().any(|other| other.name.text == *name) {
            error(format!("the mode `{name}` is defined twice"));
        } else if mode.is_start && earlier.iter().any(|other| other.is_start) {
            error("only one mode can be `#[start]`".to_owned());
        }
    }

    let modes = 0..=written.modes.len();
    let names = || modes.clone().map(|mode| name(written, mode));
    let tokens = written.tokens.iter().map(|token| &token.lexing);
    let lexings = tokens.chain(written.skips.iter().map(|skip| &skip.lexing));
    let entered = lexings.flat_map(|lexing| match &lexing.change {
        Some(written::ModeChange::Push(mode) | written::ModeChange::Switch(mode)) => vec![mode],
        Some(written::ModeChange::SwitchAndPush(mode, pushed)) => vec![mode, pushed],
        Some(written::ModeChange::Pop) | None => Vec::new(),
    });
    for mode in entered.chain(written.modes.iter().filter_map(|mode| mode.parent.as_ref())) {
        if !names().any(|name| name == mode.text) {
            let error = Diagnostic::error(mode.place, format!("unknown mode `{}`", mode.text));
            diagnostics.push(error.suggest(&mode.text, names()));
        }
    }

    let parents: Vec<_> = modes.clone().map(|it| Vec::from_iter(parent(written, it))).collect();
    for cycle in graph::cycles(&parents) {
        let mode = &written.modes[cycle[0] - 1].name;
        let title = format!("the mode `{}` extends itself", mode.text);
        diagnostics.push(Diagnostic::error(mode.place, title));
    }
}
