//! A lost text, and the warning for it.

use parsegen_core::diagnostic::{Diagnostic, Place};

use super::checker::Checker;
use super::quoted;
use super::remedy::{Remedy, Trials};
use super::search::Sentence;

pub struct Loss {
    pub sentence: Sentence,
    pub text: Vec<u8>,
    pub(super) cause: Cause,
}

#[derive(Clone)]
pub struct Cause {
    pub place: Place,
    pub title: String,
    /// What the lexer does to the text, as the end of a sentence.
    pub reason: String,
    /// Best first. The first that works is shown.
    pub remedies: Vec<Remedy>,
    /// What to say if none does.
    pub advice: &'static str,
}

impl Cause {
    /// One bracket that leaves the wrong mode loses a text for each token that can follow it.
    pub fn is_like(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|cause| cause.remedies.first());
        self.place == other.place || matches!(own, Some(Remedy::Push(..))) && own == others
    }
}

impl Loss {
    pub(super) fn warning(&self, checker: &Checker, trials: &mut Trials) -> Diagnostic {
        let Cause { place, title, reason, remedies, advice } = &self.cause;
        let works = |remedy: &&Remedy| {
            // A new skip is of no use to a text without a gap.
            let text = match remedy {
                Remedy::AddSkip(_) if !self.text.contains(&b'\n') => self.spaced(checker),
                _ => self.text.clone(),
            };
            let accepts =
                |it: &Checker| it.parser().parse_text(self.sentence.entry, &text, |_| {}).is_ok();
            trials.run(checker, remedy, &accepts)
        };
        let remedy = remedies.iter().find(works);
        let premise = match remedies[..] {
            [Remedy::Raw(_)] => "As a pattern it would allow",
            _ => "The rules allow",
        };
        Diagnostic::warning(*place, title)
            .note(format!("{premise} {}, but it is refused: {reason}.", quoted(&self.text)))
            .help(remedy.map_or_else(|| (*advice).to_owned(), |remedy| remedy.help(checker)))
            .help("if such texts do not matter, put `#[allow(unused)]` before this item")
    }

    fn spaced(&self, checker: &Checker) -> Vec<u8> {
        let words = checker.writer.write(&self.sentence.tokens).words;
        Vec::from_iter(words.into_iter().map(|word| word.text)).join(&b' ')
    }
}
