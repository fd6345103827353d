//! Finds the example for a conflict by running the parser itself.
//!
//! Isradisaikul and Myers (2015) search pairs of items outward from the conflict. We instead take
//! two steps, each on the real table, so that an example obeys the precedence declarations:
//!
//! 1. Walk backward to list *splits*: short stacks, in varied contexts, on which both actions can
//!    go on to read the token ([`lr_splits`], [`ll_splits`]).
//! 2. Feed the same tokens to both sides of a split until they accept ([`duel`]). That proves an
//!    ambiguity. Failing that, each side is finished on its own.
//!
//! Every search counts its steps, and each conflict starts afresh, so an example depends neither on
//! the machine nor on which other conflicts were explained.

mod duel;
mod ll_machine;
mod ll_splits;
mod loss;
mod lr_machine;
mod lr_splits;
mod lr_text;
mod machine;
mod relations;

use std::cell::OnceCell;

use self::duel::Pairs;
use self::lr_splits::Choice;
use self::machine::{Head, Machine, Split};
use super::clash::{self, Clash, Side, Site, lr_of};
use super::{Example, Parse, Tree};
use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, TokenId};
use parsegen_core::lr::{self, StateId};
use parsegen_core::method::Table;
use parsegen_core::operator;
use parsegen_core::util::Id;

/// How many contexts are tried for an ambiguity.
const SPLITS: usize = 32;
/// The steps for each split alone, and then for all together.
const STEPS_ALONE: usize = 8_000;
const STEPS_TOGETHER: usize = 150_000;
const STEPS_OF_A_GLANCE: usize = 1_500;
/// The steps for weighing all parses of one sentence.
const WEIGHING_STEPS: usize = 50_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// Look for two parses of one sentence.
    Proof,
    /// The same, but only in the shortest contexts.
    QuickProof,
    /// Two parses of equal weight that are near at hand and obey the declarations, or nothing.
    Glance,
    /// Any example will do.
    Illustration,
}

pub struct Searcher<'a> {
    analysis: &'a Analysis,
    obedient: OnceCell<lr_splits::Roads<'a>>,
    /// For a conflict that no text reaches once the declarations are obeyed.
    free: OnceCell<lr_splits::Roads<'a>>,
    ll: OnceCell<ll_machine::Program<'a>>,
    /// Under operator precedence.
    handles: Option<&'a lr::Table>,
    related: OnceCell<[lr_splits::Roads<'a>; 2]>,
    is_lalr: OnceCell<bool>,
    /// Taken so far, by all searches.
    pub steps: usize,
}

impl<'a> Searcher<'a> {
    /// `handles` is what [`handles`] gives.
    pub fn new(analysis: &'a Analysis, handles: Option<&'a lr::Table>) -> Self {
        let (obedient, free, ll, related, is_lalr) = Default::default();
        Self { analysis, obedient, free, ll, handles, related, is_lalr, steps: 0 }
    }

    /// The parses follow the order of the clash's sides. Their captions are left empty.
    pub fn example(&mut self, clash: &Clash, aim: Aim) -> Option<Example> {
        let grammar = &self.analysis.grammar;
        let aim = if self.is_unambiguous() { Aim::Illustration } else { aim };
        let count = if aim == Aim::Proof { SPLITS } else { 1 };
        match (&self.analysis.table, &clash.site, clash.token) {
            (table, &Site::State(state), Some(token)) => {
                let table = lr_of(table)?;
                let ignored = (aim != Aim::Glance).then_some(Declarations::Ignored);
                [Declarations::Obeyed].into_iter().chain(ignored).find_map(|declarations| {
                    self.on_lr(table, declarations, |roads, machine| {
                        let splits = roads.splits(
                            machine,
                            Choice { state, token, sides: clash.sides },
                            count,
                        )?;
                        contrast(grammar, machine, &splits, aim)
                    })
                })
            }
            (Table::Ll(table), site, token) => {
                let program = self.ll.get_or_init(|| ll_machine::Program::new(grammar, table));
                let mut machine = ll_machine::Predictor::new(program);
                let example = match (site, token) {
                    (&Site::Decision(decision, branches), Some(token)) => {
                        let splits =
                            ll_splits::splits(&mut machine, decision, token, branches, count);
                        contrast(grammar, &mut machine, &splits, aim)
                    }
                    (Site::Cycle(cycle), _) => ll_splits::round(&mut machine, cycle)
                        .and_then(|head| finish(grammar, &mut machine, &[head]))
                        .map(|parse| Example::Reaching(vec![parse])),
                    _ => None,
                };
                self.steps += machine.tape().steps;
                example
            }
            _ => None,
        }
    }

    /// For a conflict that no one stack has: a sentence for each side that some stack can take.
    pub fn apart(&mut self, clash: &Clash) -> [Option<Parse>; 2] {
        if let (Table::Operator(table), Site::Relations) = (&self.analysis.table, &clash.site) {
            return self.related(table, clash);
        }
        let Some(token) = clash.token else { return [None, None] };
        let parses = clash.sides.map(|side| self.taking(clash, side, token));
        if parses.iter().any(Option::is_some) {
            return parses;
        }
        // The token never comes here, so show what does.
        let mut others = self.analysis.grammar.token_ids();
        [others.find_map(|other| self.taking(clash, clash.sides[0], other)), None]
    }

    /// The shortest sentence that passes one of these clashes, and that `mended` refuses.
    pub fn lost(&mut self, clashes: &[Clash], mended: &Analysis) -> Option<Parse> {
        let (table, after) = (lr_of(&self.analysis.table)?, lr_of(&mended.table)?);
        let after = lr_machine::Rules::new(&mended.grammar, after, Declarations::Obeyed);
        self.on_lr(table, Declarations::Obeyed, |roads, machine| {
            loss::shortest(roads, machine, clashes, &after)
        })
    }

    /// Whether it is certain that no one stack can take both sides, as canonical LR(1) would see.
    pub fn is_spurious(&mut self, clash: &Clash) -> bool {
        let (Some(table), &Site::State(state), Some(token)) =
            (lr_of(&self.analysis.table), &clash.site, clash.token)
        else {
            return false;
        };
        self.on_lr(table, Declarations::Ignored, |roads, machine| {
            roads
                .stacks(machine, Choice { state, token, sides: clash.sides }, 1)
                .is_some_and(|it| it.is_empty())
        })
    }

    /// A grammar that is LALR(1) has no ambiguity to look for, however many LL(1) conflicts it has.
    fn is_unambiguous(&self) -> bool {
        let Analysis { grammar, sets, table } = self.analysis;
        let is_clean =
            |table: lr::Table| table.conflicts.is_empty() && table.settlements.is_empty();
        let is_lalr =
            || lr::lalr(grammar, sets).is_ok_and(|it| is_clean(lr::Table::new(grammar, it)));
        matches!(table, Table::Ll(_)) && *self.is_lalr.get_or_init(is_lalr)
    }

    fn related(&mut self, table: &operator::Table, clash: &Clash) -> [Option<Parse>; 2] {
        let (Some(relations), Some(handles)) = (&clash.relations, self.handles) else {
            return [None, None];
        };
        let all = self.related.get_or_init(|| relations::roads(&self.analysis.grammar, handles));
        clash::reasons(relations).map(|reason| {
            all.iter().find_map(|roads| {
                relations::sentence(roads, table, relations, reason.relation, &mut self.steps)
            })
        })
    }

    fn taking(&mut self, clash: &Clash, side: Side, token: TokenId) -> Option<Parse> {
        let (grammar, table) = (&self.analysis.grammar, lr_of(&self.analysis.table)?);
        let Site::State(state) = clash.site else { return None };
        [Declarations::Obeyed, Declarations::Ignored].into_iter().find_map(|declarations| {
            self.on_lr(table, declarations, |roads, machine| {
                let splits = roads.splits(machine, Choice { state, token, sides: [side; 2] }, 1)?;
                finish(grammar, machine, &splits.first()?[0])
            })
        })
    }

    fn on_lr<T>(
        &mut self,
        table: &'a lr::Table,
        declarations: Declarations,
        search: impl FnOnce(&lr_splits::Roads, &mut lr_machine::Reducer) -> T,
    ) -> T {
        let roads = match declarations {
            _ if table.settlements.is_empty() => &self.obedient,
            Declarations::Obeyed => &self.obedient,
            Declarations::Ignored => &self.free,
        };
        let roads = roads.get_or_init(|| {
            lr_splits::Roads::new(lr_machine::Rules::new(
                &self.analysis.grammar,
                table,
                declarations,
            ))
        });
        let mut machine = lr_machine::Reducer::new(&roads.rules);
        let found = search(roads, &mut machine);
        self.steps += machine.tape().steps;
        found
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Declarations {
    Obeyed,
    Ignored,
}

/// The table in which clashing operator relations are looked for, if there are any.
pub fn handles(analysis: &Analysis) -> Option<lr::Table> {
    match &analysis.table {
        Table::Operator(table) if !table.clashes.is_empty() => Some(relations::as_lr(table)),
        _ => None,
    }
}

/// A tree that the table allows for the tokens, taking any side of the conflicts that it has.
pub fn parse(analysis: &Analysis, entry: usize, tokens: &[TokenId]) -> Option<Tree> {
    let grammar = &analysis.grammar;
    match &analysis.table {
        Table::Lr(table) | Table::Operator(operator::Table { lr: table, .. }) => {
            let rules = lr_machine::Rules::new(grammar, table, Declarations::Obeyed);
            let mut machine = lr_machine::Reducer::new(&rules);
            let start = machine.start(StateId::new(entry));
            machine.run(grammar, start, tokens)
        }
        Table::Ll(table) => {
            let program = ll_machine::Program::new(grammar, table);
            let mut machine = ll_machine::Predictor::new(&program);
            let start = machine.start(entry);
            machine.run(grammar, start, tokens)
        }
    }
}

/// The highest weight of any parse of the tokens under an LR table, and how many have it. `None` if there
/// are no parses or too many.
pub fn heaviest(analysis: &Analysis, entry: usize, tokens: &[TokenId]) -> Option<(u64, usize)> {
    let (grammar, table) = (&analysis.grammar, lr_of(&analysis.table)?);
    let rules = lr_machine::Rules::new(grammar, table, Declarations::Obeyed);
    let mut machine = lr_machine::Reducer::new(&rules);
    let (mut pending, mut weights) = (vec![(machine.start(StateId::new(entry)), 0, 0)], Vec::new());
    while let Some((head, read, weight)) = pending.pop() {
        if machine.tape().steps > WEIGHING_STEPS {
            return None;
        }
        let token = tokens.get(read).copied().unwrap_or(TokenId::END);
        match machine.shift(head, token) {
            Some(_) if token == TokenId::END => weights.push(weight),
            shifted => pending.extend(shifted.map(|head| (head, read + 1, weight))),
        }
        let reductions = &rules.rows[machine.top(head.stack)].reductions;
        for id in
            reductions.iter().filter(|it| it.lookahead.contains(token)).map(|it| it.production)
        {
            let weight = weight + u64::from(grammar.productions[id].weight);
            pending.extend(machine.reduce(head, id).map(|head| (head, read, weight)));
        }
    }
    let best = *weights.iter().max()?;
    Some((best, weights.iter().filter(|&&weight| weight == best).count()))
}

fn contrast(
    grammar: &Grammar,
    machine: &mut impl Machine,
    splits: &[Split],
    aim: Aim,
) -> Option<Example> {
    let wanted = if aim == Aim::Glance { Pairs::OfEqualWeight } else { Pairs::All };
    let mut prove = |splits: &[Split], steps| {
        let [a, b] =
            duel::duel(machine, splits, steps, wanted)?.map(|it| machine.tape().parse(grammar, it));
        Some([a?, b?]).filter(|[a, b]| a.tree != b.tree)
    };
    let proof = match aim {
        Aim::Proof => splits
            .chunks(1)
            .find_map(|split| prove(split, STEPS_ALONE))
            .or_else(|| prove(splits, STEPS_TOGETHER)),
        Aim::QuickProof => prove(splits, STEPS_ALONE),
        Aim::Glance => return prove(splits, STEPS_OF_A_GLANCE).map(Example::Ambiguous),
        Aim::Illustration => None,
    };
    if let Some(parses) = proof {
        return Some(Example::Ambiguous(parses));
    }
    splits.iter().take(4).find_map(|[a, b]| {
        let (a, b) = (finish(grammar, machine, a)?, finish(grammar, machine, b)?);
        let is_proof = a.tokens == b.tokens && a.tree != b.tree;
        Some(if is_proof { Example::Ambiguous([a, b]) } else { Example::Alike([a, b]) })
    })
}

/// A short way to the end from any of the heads.
fn finish(grammar: &Grammar, machine: &mut impl Machine, heads: &[Head]) -> Option<Parse> {
    let nearest = heads.iter().copied().min_by_key(|head| machine.distance(head.stack))?;
    if let Some(head) = machine.shortcut(nearest) {
        return machine.tape().parse(grammar, head);
    }
    let twins: Vec<Split> = heads.iter().map(|&head| [vec![head], vec![head]]).collect();
    let [head, _] = duel::duel(machine, &twins, 0, Pairs::All)?;
    machine.tape().parse(grammar, head)
}
