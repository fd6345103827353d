//! Lexing for its own sake, in a grammar with a context.

use super::{Actions, Moves, Session};
use crate::drivers::fork::{Loss, Moment, Patience, Standing};
use crate::drivers::{Follow, Options, ParsesText, Stop};
use crate::error::{ParseError, race};
use crate::lexer::{Found, Lexer, Lexicon, Lookahead, Pending, Scanned, Verdict};
use crate::tables::Tables;
use crate::tables::format::END;

/// Goes through a text with a parser in tow, which runs no action and passes over what does not fit.
pub struct Walk<'i, G: ParsesText<'i>> {
    session: Session<G, ()>,
    lexer: Lexer<'i, G>,
    /// Whether the lexer needs the parser.
    has_parser: bool,
    is_over: bool,
}

impl<'i, G: ParsesText<'i>> Walk<'i, G> {
    #[inline]
    pub fn new(grammar: G, entry: u32, text: &'i G::Text, options: Options) -> Self {
        let has_parser = grammar.tables().context.is_some_and(|context| context.has_contextual);
        let lexer = Lexer::new(&grammar, text).starting_at(options.start);
        let session = Session::new(grammar, entry, options, Actions::Skip, ());
        Self { session, lexer, has_parser, is_over: false }
    }

    /// Gives the textless tokens too, also where no token needs the parser.
    pub fn with_parser(self) -> Self {
        Self { has_parser: true, ..self }
    }

    /// An error says that the text is nested too deeply, or has too many readings, to follow.
    #[inline]
    pub fn next(&mut self) -> Option<Result<Pending<G>, ParseError<G::Error>>> {
        let Self { session, lexer, .. } = self;
        let tables = session.machine.tables();
        let (pending, found) = match self.has_parser {
            _ if self.is_over => return None,
            true => session.peek(lexer, None),
            false => {
                let found =
                    lexer.look(&mut session.machine.grammar, &mut |_, _| {}, |lexer, it| {
                        alone(lexer, tables, it)
                    });
                (lexer.pending(tables, found), found)
            }
        };
        let Lookahead { kind, span, payload } = pending.token;
        let mut token = Lookahead { kind, span, payload };
        self.is_over = kind == END;
        if self.has_parser
            && kind != END
            && let Err(error) = self.offer(&mut token, found)
        {
            self.is_over = true;
            return Some(Err(error));
        }
        let lexer = &mut self.lexer;
        if kind == tables.invalid {
            lexer.drop_token(tables, found);
        } else {
            lexer.take(tables, found, token.kind);
        }
        (kind != END).then_some(Ok(pending))
    }

    /// Gives the parser the token, if it fits.
    #[inline]
    fn offer(
        &mut self,
        token: &mut Lookahead<G::Payload>,
        found: Found,
    ) -> Result<(), ParseError<G::Error>> {
        self.through_forks(Session::classify, token, found)?;
        if self.session.takes(token.kind) {
            self.through_forks(Session::shift, token, found)
        } else {
            Ok(())
        }
    }

    /// If no reading of a fork gets through, it follows one that gets furthest.
    #[inline]
    fn through_forks(
        &mut self,
        moves: Moves<G, ()>,
        token: &mut Lookahead<G::Payload>,
        found: Found,
    ) -> Result<(), ParseError<G::Error>> {
        let Self { session, lexer, .. } = self;
        loop {
            let stop = match moves(session, token) {
                Err(stop @ (Stop::AtFork | Stop::AtKeyword)) if G::MAY_FORK => stop,
                Err(Stop::TooDeep) => return Err(session.too_deep(token.span)),
                _ => return Ok(()),
            };
            match session.race(lexer, token, stop, Standing::Before(found), Patience::None) {
                Ok(()) | Err(Loss::Tied(_)) => {}
                Err(Loss::Stuck(stuck)) => {
                    session.resume_probe().set_route(stuck.config, Moment::END)
                }
                Err(Loss::Crowded(span)) => return Err(race::of_crowd(span).into()),
                Err(Loss::Refused) => return Ok(()),
            }
        }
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
