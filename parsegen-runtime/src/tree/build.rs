//! The ways to a tree. No action runs, so each parses a [`Bare`] grammar.

use super::Tree;
use super::arrange::arrange;
use super::log::Log;
use super::repaired::RepairedLog;
use crate::drivers::fork::Buffered;
use crate::drivers::{Bare, Feed, Grammar, Machine, Options, ParsesText, Start};
use crate::error::{ParseError, up_to_range_end};
use crate::lexer::{Classify, Items, Lexer, TokenItem};
use crate::parse;
use crate::recover::{self, Recovered, Scout};
use crate::session::{Actions, Session};
use crate::text::Text;

/// Parses up to the first error.
pub fn tree_text<'i, const N: u32, G: Start<N> + ParsesText<'i>>(
    mut grammar: G,
    text: &'i G::Text,
    options: Options,
) -> Result<Tree, ParseError<G::Error>> {
    of_text(&mut grammar, N, up_to_range_end(text, options)?, options)
}

/// The same, for the tokens of the user's own lexer.
pub fn tree_items<const N: u32, G: Start<N> + Classify>(
    mut grammar: G,
    items: impl IntoIterator<Item = impl TokenItem<G::Token, G::Policy>>,
    options: Options,
) -> Result<Tree, ParseError<G::Error>> {
    let source = Buffered::new(Items::new(items));
    parsed(Bare::new(&mut grammar, Log::of_items()), source, N, options)
}

/// Parses with recovery.
pub fn recover_tree_text<'i, const N: u32, G: Start<N> + ParsesText<'i>>(
    mut grammar: G,
    text: &'i G::Text,
    options: Options,
) -> Recovered<Tree, G::Error> {
    let text = match up_to_range_end(text, options) {
        Ok(text) => text,
        Err(error) => return Recovered::failure(error),
    };
    // A hook that writes to a parameter must not go over a valid stretch twice.
    if !G::CAN_STEER
        && let Ok(tree) = of_text(&mut grammar, N, text, options)
    {
        return Recovered { value: Some(tree), errors: alloc::vec::Vec::new() };
    }
    let bare = Bare::new(&mut grammar, ());
    let lexer = Lexer::new(&bare, text).starting_at(options.start);
    let scout = recover::scout::<G, _>().filter(|_| !G::CAN_STEER);
    repaired(bare, lexer, scout, Log::of_text(text.bytes(), options.start), N, options)
}

/// The same, for the tokens of the user's own lexer.
pub fn recover_tree_items<const N: u32, G: Start<N> + Classify>(
    mut grammar: G,
    items: impl IntoIterator<Item = impl TokenItem<G::Token, G::Policy>>,
    options: Options,
) -> Recovered<Tree, G::Error> {
    let source = Buffered::new(Items::new(items));
    repaired(Bare::new(&mut grammar, ()), source, None, Log::of_items(), N, options)
}

fn of_text<'i, G: ParsesText<'i>>(
    grammar: &mut G,
    entry: u32,
    text: &'i G::Text,
    options: Options,
) -> Result<Tree, ParseError<G::Error>> {
    let bare = Bare::new(grammar, Log::of_text(text.bytes(), options.start));
    let lexer = Lexer::new(&bare, text).starting_at(options.start);
    parsed(bare, lexer, entry, options)
}

fn parsed<'g, G: Grammar>(
    bare: Bare<'g, G, Log>,
    mut source: impl Feed<Bare<'g, G, Log>>,
    entry: u32,
    options: Options,
) -> Result<Tree, ParseError<G::Error>> {
    let mut machine = Machine::new(bare, entry, options);
    let error = parse::run(&mut machine, &mut source).map(|error| error.located_in(source.text()));
    // Before the error is on its way out, since a token may panic when it is dropped.
    drop(source);
    if let Some(error) = error {
        return Err(error);
    }
    let log = core::mem::replace(&mut machine.grammar.recorder, Log::of_items());
    Ok(finish(&machine.grammar, log.finish()))
}

pub(crate) fn repaired<'g, G: Grammar, S: Feed<Bare<'g, G>>>(
    bare: Bare<'g, G>,
    mut source: S,
    scout: Option<Scout<Bare<'g, G>, S>>,
    log: Log,
    entry: u32,
    options: Options,
) -> Recovered<Tree, G::Error> {
    let log = RepairedLog::new(
        crate::lexer::Vocabulary::tables(&bare),
        bare.details(),
        log,
        options.start,
    );
    let mut session = Session::new(bare, entry, options, Actions::Skip, log);
    let Recovered { value, errors } = recover::run(&mut session, &mut source, scout, options);
    drop(source);
    let Session { machine, watch } = session;
    let value = value.map(|()| finish(&machine.grammar, watch.listener.finish()));
    Recovered { value, errors }
}

fn finish(grammar: &impl Grammar, log: Log) -> Tree {
    Tree { entries: arrange(log), tables: grammar.tables(), details: grammar.details() }
}
