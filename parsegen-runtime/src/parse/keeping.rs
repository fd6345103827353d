//! `parse` for `extern` tokens, which gives back the token that did not fit.

use crate::drivers::fork::Buffered;
use crate::drivers::{Options, Start};
use crate::error::ParseError;
use crate::lexer::{Classify, Fault, Items, Lookahead, Source, TokenItem, Vocabulary};

type Kept<T, G> = Result<T, (ParseError<<G as Vocabulary>::Error>, Option<<G as Classify>::Token>)>;

#[inline]
pub fn parse_keeping_token<const N: u32, G: Start<N> + Classify>(
    grammar: G,
    items: impl IntoIterator<Item = impl TokenItem<G::Token, G::Policy>>,
    options: Options,
) -> Kept<G::Output, G> {
    let mut kept = None;
    let source = Buffered::new(Keeping { source: Items::new(items), kept: &mut kept });
    super::parse(grammar, source, options).map_err(|error| {
        let token = kept.filter(|_| error.kind().is_of_syntax());
        (error, token)
    })
}

struct Keeping<'k, G: Vocabulary, S> {
    source: S,
    kept: &'k mut G::Payload,
}

// SAFETY: its tokens are those of its source.
unsafe impl<G: Vocabulary, S: Source<G>> Source<G> for Keeping<'_, G, S> {
    #[inline(always)]
    fn next(&mut self, grammar: &mut G, after: usize) -> Lookahead<G::Payload> {
        self.source.next(grammar, after)
    }

    fn fault(&mut self) -> (Fault, Option<G::Error>) {
        self.source.fault()
    }

    fn take_back(&mut self, payload: G::Payload) {
        *self.kept = payload;
    }
}
