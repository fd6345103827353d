//! Lexing for its own sake, in a grammar with a context.

use super::{Actions, Session};
use crate::drivers::{Follow, Grammar, Options};
use crate::error::ParseError;
use crate::lexer::{Lexer, Lexicon, Lookahead, Pending, Scanned, Verdict};
use crate::tables::Tables;
use crate::tables::format::END;

/// Goes through a text with a parser in tow, which runs no action and passes over what does not fit.
pub struct Walk<'i, G: Lexicon<'i> + Grammar> {
    session: Session<G, ()>,
    lexer: Lexer<'i, G>,
    /// Whether the lexer needs the parser.
    has_parser: bool,
    is_over: bool,
}

impl<'i, G: Lexicon<'i> + Grammar> Walk<'i, G> {
    #[inline]
    pub fn new(grammar: G, entry: u32, text: &'i G::Text, options: Options) -> Self {
        let has_parser = grammar.tables().context.is_some_and(|context| context.has_contextual);
        let lexer = Lexer::new(&grammar, text);
        let session = Session::new(grammar, entry, options, Actions::Skip, ());
        Self { session, lexer, has_parser, is_over: false }
    }

    /// Gives the textless tokens too, also where no token needs the parser.
    pub fn with_parser(self) -> Self {
        Self { has_parser: true, ..self }
    }

    /// An error says that the text is nested too deeply to follow.
    #[inline]
    pub fn next(&mut self) -> Option<Result<Pending<G>, ParseError<G::Error>>> {
        let Self { session, lexer, .. } = self;
        let tables = session.machine.tables();
        let (pending, found) = match self.has_parser {
            _ if self.is_over => return None,
            true => session.peek(lexer, None),
            false => {
                let found = lexer.look(&mut session.machine.grammar, &mut |_| {}, |lexer, it| {
                    alone(lexer, tables, it)
                });
                (lexer.pending(tables, found), found)
            }
        };
        let Lookahead { kind, span, payload } = pending.token;
        let mut token = Lookahead { kind, span, payload };
        self.is_over = kind == END;
        if self.has_parser && kind != END {
            let mut moves = session.classify(&mut token);
            if moves.is_ok() && session.takes(token.kind) {
                moves = session.shift(&mut token);
            }
            if moves.is_err() {
                self.is_over = true;
                return Some(Err(session.too_deep(span)));
            }
        }
        match tables.context.filter(|_| kind == tables.invalid) {
            Some(context) => lexer.drop_token(tables, context, found),
            None => lexer.take(tables, found, token.kind),
        }
        (kind != END).then_some(Ok(pending))
    }
}

/// The judge where there is no parser. It gives only the tokens that open and close blocks.
fn alone<'i, G: Lexicon<'i>>(
    lexer: &mut Lexer<'i, G>,
    tables: &Tables,
    ordinary: Option<Scanned>,
) -> Verdict {
    let lexeme = lexer.choose(tables, ordinary, |_| false);
    let is_token = lexeme.is_some_and(|it| tables.dfa.token_of(tables, it.outcome).is_some());
    let change = tables.context.filter(|_| is_token).and_then(|it| lexer.gap(it).block_change(it));
    change.map_or(Verdict::Lexeme(lexeme), |(token, _)| Verdict::Textless(token))
}
