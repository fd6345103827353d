//! A predictive parser's program as code. Calls that end before the next token is needed never
//! touch the stack.

use parsegen_core::grammar::{Grammar, ProductionId, TokenId};
use parsegen_core::ll::{DecisionId, Table};
use parsegen_core::pack::Program;
use parsegen_core::util::{Id, Map, Set};
use parsegen_runtime::__private::format::Step;
use proc_macro2::TokenStream;

use super::{Budget, Lookahead, accepted, rejected, resume, tokens};
use crate::codegen::number;

pub fn arms(grammar: &Grammar, table: &Table, budget: &mut Budget) -> Option<TokenStream> {
    let program = &Program::new(grammar, table);
    let mut writer = Writer {
        grammar,
        table,
        program,
        budget,
        resumed: program.starts.iter().copied().collect(),
    };
    let (mut arms, mut done) = (TokenStream::new(), 0);
    while let Some(&position) = writer.resumed.get_index(done) {
        let (label, body) =
            (number(position as usize), writer.walk(position, Vec::new(), Lookahead::Unknown)?);
        arms.extend(code!(#label => { #body }));
        done += 1;
    }
    Some(arms)
}

struct Writer<'w> {
    grammar: &'w Grammar,
    table: &'w Table,
    program: &'w Program,
    budget: &'w mut Budget,
    /// The positions that need an arm.
    resumed: Set<u32>,
}

impl Writer<'_> {
    /// `returns` are the positions that the driver would have pushed by now.
    fn walk(
        &mut self,
        mut position: u32,
        mut returns: Vec<u32>,
        mut lookahead: Lookahead,
    ) -> Option<TokenStream> {
        let mut out = TokenStream::new();
        let end = loop {
            let (step, is_gone) =
                (self.program.steps[position as usize], lookahead == Lookahead::Gone);
            match step {
                Step::Return => match returns.pop() {
                    Some(caller) => position = caller,
                    None => break resume(&code!(__machine.leave()), &lookahead),
                },
                Step::Reduce(id)
                    if !is_gone
                        || !self.grammar.productions[ProductionId(id)].symbols.is_empty() =>
                {
                    out.extend(self.reduce(ProductionId(id))?);
                    position += 1;
                }
                Step::Call(decision) | Step::Jump(decision) => {
                    let (default, cases) = self.cases(DecisionId(decision), &lookahead);
                    if is_gone && !cases.is_empty() {
                        break self.pause(position, &returns);
                    }
                    returns.extend(matches!(step, Step::Call(_)).then_some(position + 1));
                    if !cases.is_empty() {
                        break self.branch(default, cases, &returns, &lookahead)?;
                    }
                    position = default;
                }
                Step::Reduce(_) => break self.pause(position, &returns),
                _ if is_gone => break self.pause(position, &returns),
                Step::Read(token)
                    if lookahead.may_be(TokenId(token)) && TokenId(token) != TokenId::ERROR =>
                {
                    self.budget.spend()?;
                    let token = number(token as usize);
                    if !lookahead.is_among(1) {
                        let rejected = rejected();
                        out.extend(code!(if __token.kind != #token { #rejected }));
                    }
                    out.extend(code!(__machine.read(#token, __token)?;));
                    (position, lookahead) = (position + 1, Lookahead::Gone);
                }
                Step::Accept => {
                    let (end, accepted, rejected) =
                        (tokens(&[TokenId::END]), accepted(), rejected());
                    break code!(if __token.kind == #end { #accepted } #rejected);
                }
                Step::Read(_) | Step::Error => break rejected(),
            }
        };
        Some(code!(#out #end))
    }

    /// Where the lookahead can lead: by default, and for certain tokens.
    fn cases(&self, decision: DecisionId, lookahead: &Lookahead) -> (u32, Map<u32, Vec<TokenId>>) {
        let mut cases: Map<u32, Vec<TokenId>> = Map::default();
        for (token, position) in self.program.exceptions(self.table, decision) {
            if lookahead.may_be(token) {
                cases.entry(position).or_default().push(token);
            }
        }
        match cases.first() {
            Some((&position, case)) if lookahead.is_among(case.len()) => (position, Map::default()),
            _ => (self.program.default(self.table, decision), cases),
        }
    }

    fn branch(
        &mut self,
        default: u32,
        cases: Map<u32, Vec<TokenId>>,
        returns: &[u32],
        lookahead: &Lookahead,
    ) -> Option<TokenStream> {
        self.budget.spend()?;
        let is_covered = lookahead.is_among(cases.values().map(Vec::len).sum());
        let otherwise = if is_covered {
            rejected()
        } else {
            self.walk(default, returns.to_vec(), lookahead.clone())?
        };
        let mut arms = TokenStream::new();
        for (position, case) in cases {
            let (pattern, body) =
                (tokens(&case), self.walk(position, returns.to_vec(), Lookahead::OneOf(case))?);
            arms.extend(code!(#pattern => { #body }));
        }
        Some(code!(match __token.kind { #arms _ => { #otherwise } }))
    }

    fn reduce(&mut self, id: ProductionId) -> Option<TokenStream> {
        self.budget.spend()?;
        let length = self.grammar.productions[id].symbols.len();
        let (label, count) = (number(id.index()), number(length));
        Some(match length {
            0 => code!(__machine.reduce_nothing(#label, __token)?;),
            _ if self.grammar.passes_through(id) => TokenStream::new(),
            _ => code!(__machine.reduce(#label, #count)?;),
        })
    }

    /// Waits for the next token.
    fn pause(&mut self, position: u32, returns: &[u32]) -> TokenStream {
        self.resumed.extend(returns.iter().chain([&position]));
        let (returns, position) =
            (returns.iter().map(|&it| number(it as usize)), number(position as usize));
        let resume = resume(&code!(#position), &Lookahead::Gone);
        code!(#(__machine.enter(#returns)?;)* #resume)
    }
}
