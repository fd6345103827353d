//! A token that a longer match takes together with what follows it, however that is spaced.

use parsegen_core::grammar::{Textless, TokenId, TokenSet};
use parsegen_core::util::{Id, Set};

use super::{Suspects, pursue};
use crate::check::checker::Checker;
use crate::check::loss::{Cause, Loss};
use crate::check::quoted;
use crate::check::remedy::Remedy;
use crate::check::search::{Catch, Outcome, Trap, TrapState};
use crate::lexer::{Lexeme, LexemeId, Rival, Spacing, StateId, modes};

/// The places that are looked at for each token that a contextual one may swallow.
const MAX_PLACES: usize = 3;

/// Contextual tokens swallow only where they fit, so their search starts from those places.
pub fn find(checker: &Checker, losses: &mut Vec<Loss>) {
    let (lexemes, dfa) = (&checker.lexer.lexemes, &checker.lexer.dfa);
    let (contextual, plain): (Vec<_>, Vec<_>) =
        dfa.rivals.iter().partition(|it| lexemes[it.lexeme].is_contextual);
    let plain = plain.iter().map(|it: &&Rival| (lexemes[it.lexeme].mode, it.automaton));
    let automata = (0..dfa.mode_count).map(|mode| (mode, mode)).chain(plain);
    let tight = tight_followers(checker);
    let scans: Vec<Scan> =
        automata.flat_map(|(mode, it)| live_scans(checker, mode, dfa.starts[it], &tight)).collect();
    if !scans.is_empty() {
        pursue(
            checker,
            &mut Swallows::new(checker, scans, Reach::Anywhere),
            None,
            &mut checker.steps(),
            losses,
        );
    }

    let mut steps = checker.steps();
    for rival in contextual {
        let (lexeme, start) = (&lexemes[rival.lexeme], dfa.starts[rival.automaton]);
        let mut scans = live_scans(checker, lexeme.mode, start, &tight);
        scans.retain(|scan| scan.victim != rival.lexeme || scan.gap.is_empty());
        let is_open = !scans.is_empty() && !(checker.is_allowed)(lexeme.place);
        let (true, Some(taker)) = (is_open, lexeme.token) else { continue };
        let Some(meetings) = checker.meetings() else { return };
        let partners = meetings.partners(taker);
        for scan in scans {
            let Some(victim) = lexemes[scan.victim].token.filter(|&it| partners.contains(it))
            else {
                continue;
            };
            let mut places = 0;
            meetings.visit([victim, taker], checker.shortest(), &mut steps, &mut |start, steps| {
                places += 1;
                let mut trap = Swallows::new(checker, vec![scan.clone()], Reach::FirstToken);
                pursue(checker, &mut trap, Some(&start), steps, losses) || places == MAX_PLACES
            });
        }
    }
}

/// An automaton that is still alive after a token.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Scan {
    /// The token that it started at.
    victim: LexemeId,
    state: StateId,
    /// What it will read before the next token.
    gap: Vec<u8>,
}

/// The tokens that can come after `adjacent`.
fn tight_followers(Checker { grammar, analysis, .. }: &Checker) -> TokenSet {
    let after = |token| analysis.sets.after_token(grammar, token);
    grammar.built_in(&Textless::Adjacent).map_or_else(|| grammar.no_tokens(), after)
}

/// The scans from `start` that a space does not end.
fn live_scans(checker: &Checker, mode: usize, start: StateId, tight: &TokenSet) -> Vec<Scan> {
    let Checker { lexer, writer, .. } = checker;
    let (dfa, mut scans) = (&lexer.dfa, Vec::new());
    for victim in
        writer.lexemes.iter().flatten().copied().filter(|&it| lexer.lexemes[it].mode == mode)
    {
        let state = dfa.walk(start, &writer.samples[victim]);
        if dfa.states[state].next.iter().all(|&next| next == StateId::DEAD) {
            continue;
        }
        let gap = gap_after(checker, victim);
        let goes_on = |text: &[u8]| {
            dfa.members(text).first().is_none_or(|&it| dfa.step(state, it) != StateId::DEAD)
        };
        let mut tight = tight.iter().flat_map(|token| &writer.lexemes[token]);
        if goes_on(&gap) || tight.any(|&it| goes_on(&writer.samples[it])) {
            scans.push(Scan { victim, state, gap });
        }
    }
    scans
}

/// After a `#[pop]` the mode is not known, and the one that the lexer starts in is a guess.
fn gap_after(Checker { lexer, writer, .. }: &Checker, id: LexemeId) -> Vec<u8> {
    let mut stack = vec![lexer.start_mode, lexer.lexemes[id].mode];
    modes::apply(lexer.lexemes[id].change, &mut stack);
    writer.separator(id, stack[stack.len() - 1])
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Anywhere,
    FirstToken,
}

/// State 0 is in front of the victim, and state *n* + 1 is the *n*th scan.
struct Swallows<'a> {
    checker: &'a Checker<'a>,
    reach: Reach,
    /// The first `start_count` are those just after a victim.
    scans: Set<Scan>,
    start_count: usize,
    /// The states that catch: a victim, and the lexeme that takes it.
    pairs: Set<[LexemeId; 2]>,
    /// The lexemes that are known to lose a text.
    takers: Set<LexemeId>,
}

impl<'a> Swallows<'a> {
    fn new(checker: &'a Checker<'a>, scans: Vec<Scan>, reach: Reach) -> Self {
        let (scans, (pairs, takers)) = (Set::from_iter(scans), Default::default());
        Self { checker, reach, start_count: scans.len(), scans, pairs, takers }
    }

    fn outcome(&mut self, mut scan: Scan, token: TokenId) -> Option<Outcome> {
        let Checker { grammar, lexer, writer, is_allowed, .. } = self.checker;
        let mode = lexer.lexemes[scan.victim].mode;
        let own = writer.lexemes[token].iter().min_by_key(|&&it| lexer.lexemes[it].mode != mode);
        if let Some(&own) = own {
            for member in lexer.dfa.members(&[&scan.gap[..], &writer.samples[own]].concat()) {
                scan.state = lexer.dfa.step(scan.state, member);
                if let Some(taker) = lexer.dfa.states[scan.state].accepts {
                    let is_open = !is_allowed(lexer.lexemes[taker].place)
                        && !self.checker.is_left_to_code(taker);
                    let pair = self.pairs.insert_full([scan.victim, taker]).0;
                    return is_open.then_some(Outcome::Caught(TrapState::new(pair)));
                }
            }
            scan.gap = gap_after(self.checker, own);
        } else {
            scan.gap = Spacing::default().gap(grammar, &[token]).unwrap_or(scan.gap);
        }
        (scan.state != StateId::DEAD)
            .then(|| Outcome::GoesOn(TrapState::new(self.scans.insert_full(scan).0 + 1)))
    }
}

impl Trap for Swallows<'_> {
    fn step(&mut self, state: TrapState, token: TokenId) -> Vec<Outcome> {
        if let Some(index) = state.index().checked_sub(1) {
            return Vec::from_iter(self.outcome(self.scans[index].clone(), token));
        }
        let lexemes = &self.checker.lexer.lexemes;
        let starts =
            (0..self.start_count).filter(|&it| lexemes[self.scans[it].victim].token == Some(token));
        let passed_over = (self.reach == Reach::Anywhere).then_some(state);
        passed_over
            .into_iter()
            .chain(starts.map(|it| TrapState::new(it + 1)))
            .map(Outcome::GoesOn)
            .collect()
    }
}

impl Suspects for Swallows<'_> {
    fn judge(
        &mut self,
        Catch { sentence, state, .. }: &Catch,
        steps: &mut usize,
    ) -> Option<(Vec<u8>, Cause)> {
        let (checker, pair @ [_, taker_id]) = (self.checker, self.pairs[state.index()]);
        if self.takers.contains(&taker_id) {
            return None;
        }
        let [victim, taker] = pair.map(|it| &checker.lexer.lexemes[it]);
        let draft = checker.writer.write(&sentence.tokens);
        let index = checker.confirm(sentence, &draft, steps)?;
        let word = draft.words.iter().find(|word| word.index == index)?;
        if Some(sentence.tokens[index]) != victim.token
            || word.lacking_mode.is_some()
            || draft
                .respacings(index)
                .iter()
                .any(|it| checker.first_misread(sentence, it, steps).is_none_or(|it| it > index))
        {
            return None;
        }
        self.takers.insert(taker_id);

        let free = |tokens: &[&Lexeme]| {
            let tokens = tokens.iter().filter(|it| !it.is_contextual).filter_map(|it| it.token);
            Some(Vec::from_iter(Set::from_iter(tokens)))
                .filter(|it| !it.is_empty())
                .map(Remedy::Contextual)
        };
        let mut remedies =
            Vec::from_iter(checker.written.skips.is_empty().then_some(Remedy::AddSkip(r"\s+")));
        remedies.extend(free(&[taker]).filter(|_| pair[0] != taker_id));
        remedies.extend(taker.token.is_none().then_some(Remedy::LineStart(taker_id)));
        remedies.extend(free(&[taker, victim]));
        let title = match pair[0] == taker_id {
            true => format!("{} runs on into the token after it", taker.name),
            false => format!("{} swallows {} and what follows it", taker.name, victim.name),
        };
        let cause = Cause {
            place: taker.place,
            title,
            reason: format!(
                "the longest match at {} is {}, with or without spaces",
                quoted(&word.text),
                taker.name
            ),
            remedies,
            advice: "make its pattern stop sooner, rule the match out with `#[not_before]`, or keep it in a mode of its own",
        };
        Some((draft.text(), cause))
    }
}
