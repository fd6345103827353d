//! `Grammar::reduce`, which leads from a production's number to its recipe.
//!
//! A *hot* production has an arm to itself, in which its length and its goto are constants. That takes the
//! compiler long, so past a budget the rest are *cold*: they look those numbers up, and their recipes are
//! gathered by type into functions that are called.
//!
//! A few hot recipes are inlined in their arms. If there are hundreds, each is a call instead, which writes its
//! value straight to the stack. With so many arms in one loop, the compiler would run out of registers, and
//! take each arm for so rare that it inlines nothing of what the action calls.
//!
//! The instances of a rule with flags have *copies* of each production, which need the same code. They
//! share that of the first.

use parsegen_compile::pack::Goto;
use parsegen_core::grammar::{Grammar, Production, ProductionId};
use parsegen_core::recipe::TypeId;
use parsegen_core::util::{Id, Map};
use proc_macro2::TokenStream;

use super::context::Context;
use super::recipes::Writer;
use super::types::Types;
use super::{Moves, inline_when_optimised, number, numbered};

/// How many productions with code get the best treatment.
#[derive(Clone, Copy)]
pub struct Budget {
    /// The most that are inlined.
    pub inlined: usize,
    /// Up to this many are all hot. Of more, only those that are inlined are.
    pub all_hot: usize,
}

impl Budget {
    /// Lua is within the first, and Python and JavaScript within the second.
    pub const DEFAULT: Self = Self { inlined: 128, all_hot: 512 };
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum HotRecipes {
    Inlined,
    Called,
}

/// The compiler's time grows faster than the size of a function.
const ARMS_PER_FUNCTION: usize = 64;

pub struct Code {
    /// The method of `Grammar`.
    pub reduce: TokenStream,
    /// Inherent methods.
    pub helpers: TokenStream,
}

pub fn code(context: &Context, grammar: &Grammar, types: &Types, moves: &Moves) -> Code {
    let is_start = |id| grammar.entries.iter().any(|entry| entry.start == id);
    let has_code = |&id: &ProductionId| !grammar.passes_through(id) && !is_start(id);
    let copies = copies(grammar, grammar.production_ids().filter(has_code));
    let mut hot: Vec<ProductionId> = copies.keys().copied().collect();
    let recipes = Writer::new(context, grammar, types, &hot);
    let (hot_recipes, cold, gotos) = match moves {
        Moves::Code(_) => (HotRecipes::Inlined, Vec::new(), &[][..]),
        Moves::Express(express, budget) => {
            let is_middling = (budget.inlined + 1..=budget.all_hot).contains(&hot.len());
            let hot_recipes = if is_middling { HotRecipes::Called } else { HotRecipes::Inlined };
            (hot_recipes, split_off_cold(grammar, &copies, &mut hot, *budget), &express.gotos[..])
        }
    };
    let helpers = recipes.shared_actions();
    let mut dispatch =
        Dispatch { context, grammar, types, gotos, copies, hot_recipes, recipes, helpers };
    let arms: TokenStream = hot.iter().map(|&id| dispatch.hot_arm(id)).collect();
    let (rest, inline) = (dispatch.cold_arm(&cold), inline_when_optimised());
    let reduce = code! {
        #inline
        fn reduce(&mut self, mut __reduction: self::__pg::Reduction<'_, Self>) -> self::__pg::Result<self::__pg::u32, Self::Error> {
            self::__pg::Ok(match __reduction.production() { #arms _ => { #rest } })
        }
    };
    Code { reduce, helpers: dispatch.helpers }
}

/// For each production that is no copy of another, itself and its copies.
pub type Copies = Map<ProductionId, Vec<ProductionId>>;

fn copies(grammar: &Grammar, productions: impl Iterator<Item = ProductionId>) -> Copies {
    let mut alike: Map<_, Vec<ProductionId>> = Map::default();
    let has_flags = grammar.rules.iter().any(|rule| rule.name != rule.bare_name);
    if !has_flags {
        return productions.map(|id| (id, vec![id])).collect();
    }
    for id in productions {
        let Production { rule, symbols, recipe, .. } = &grammar.productions[id];
        let types: Vec<TypeId> = symbols.iter().map(|&symbol| grammar.type_of(symbol)).collect();
        alike.entry((grammar.rules[*rule].ty, types, recipe)).or_default().push(id);
    }
    alike.into_values().map(|all| (all[0], all)).collect()
}

/// A pattern for the production and its copies.
pub fn pattern(copies: &Copies, id: ProductionId) -> TokenStream {
    let numbers = copies[&id].iter().map(|copy| number(copy.index()));
    code!(#(#numbers)|*)
}

/// Keeps the productions that a text is likely to need most.
fn split_off_cold(
    grammar: &Grammar,
    copies: &Copies,
    productions: &mut Vec<ProductionId>,
    budget: Budget,
) -> Vec<ProductionId> {
    if productions.len() <= budget.all_hot {
        return Vec::new();
    }
    let shares = shares(grammar);
    let share = |id: &ProductionId| copies[id].iter().map(|&copy| shares[copy]).sum::<f64>();
    // The bits of a positive number sort as it does.
    productions.sort_by_cached_key(|id| std::cmp::Reverse(share(id).to_bits()));
    let mut cold = productions.split_off(budget.inlined);
    // The compiler's messages then come in the grammar's order.
    productions.sort_unstable();
    cold.sort_unstable();
    cold
}

/// How often each production is used, if each rule picks at random, and shorter ones more often. A growing
/// tree soon comes to steady shares, in which names and expressions outweigh statements.
fn shares(grammar: &Grammar) -> Vec<f64> {
    const ROUNDS: usize = 24;
    let odds = |production: &Production| 1.0 / production.symbols.len().max(1) as f64;
    let mut totals = vec![0.0; grammar.rules.len()];
    grammar.productions.iter().for_each(|it| totals[it.rule] += odds(it));
    let (mut of_rules, mut shares) = (vec![1.0; grammar.rules.len()], Vec::new());
    for _ in 0..ROUNDS {
        shares = grammar
            .productions
            .iter()
            .map(|it| of_rules[it.rule] * odds(it) / totals[it.rule])
            .collect();
        of_rules.fill(1.0);
        for (production, share) in grammar.productions.iter().zip(&shares) {
            production
                .symbols
                .iter()
                .filter_map(|it| it.rule())
                .for_each(|rule| of_rules[rule] += share);
        }
    }
    shares
}

struct Dispatch<'d> {
    context: &'d Context<'d>,
    grammar: &'d Grammar,
    types: &'d Types<'d>,
    /// For each rule, if the parser runs on an express LR table.
    gotos: &'d [Goto],
    copies: Copies,
    hot_recipes: HotRecipes,
    recipes: Writer<'d>,
    helpers: TokenStream,
}

impl Dispatch<'_> {
    fn hot_arm(&mut self, id: ProductionId) -> TokenStream {
        let production = &self.grammar.productions[id];
        let body = self.recipes.in_place(id).unwrap_or_else(|| self.hot_recipe(id));
        let state = match self.gotos.get(production.rule.index()) {
            Some(_) if self.copies[&id].len() > 1 => {
                goto(&code!(self::__engine::EXPRESS.lane(__handle.production())))
            }
            Some(Goto::To(state)) => code!(#state),
            Some(Goto::ByLane(lane)) => goto(&code!(#lane)),
            None => code!(0),
        };
        let (id, length) = (pattern(&self.copies, id), number(production.symbols.len()));
        let body = reduction(&code!(#length), &body);
        code!(#id => { #body #state })
    }

    /// Returns statements that run the recipe and put its value.
    fn hot_recipe(&mut self, id: ProductionId) -> TokenStream {
        self.helpers.extend(inline_when_optimised());
        let call = self.call(self.grammar.rules[self.grammar.productions[id].rule].ty, &[id]);
        if self.hot_recipes == HotRecipes::Inlined {
            return call;
        }
        let (name, error) = (numbered("put", id.index()), &self.context.error);
        self.helpers.extend(code! {
            #[inline(never)]
            fn #name(&mut self, __handle: self::__pg::Handle<'_, Self>) -> self::__pg::Result<(), #error> {
                #call
                self::__pg::Ok(())
            }
        });
        code!(if let self::__pg::Err(__error) = self.#name(__handle) { return self::__pg::Err(__error); })
    }

    fn cold_arm(&mut self, productions: &[ProductionId]) -> TokenStream {
        if productions.is_empty() {
            return code!(self::__pg::unreachable());
        }
        let (mut bodies, mut group_of) = (Vec::new(), vec![0; self.grammar.productions.len()]);
        let mut by_type: Map<TypeId, Vec<ProductionId>> = Map::default();
        for &id in productions {
            let ty = self.grammar.rules[self.grammar.productions[id].rule].ty;
            // Those without a value are too many for an arm each.
            let in_place = if ty == TypeId::UNIT { None } else { self.recipes.in_place(id) };
            match in_place {
                Some(body) => {
                    self.copies[&id].iter().for_each(|&copy| group_of[copy] = bodies.len());
                    bodies.push(body);
                }
                None => by_type.entry(ty).or_default().push(id),
            }
        }
        for (&ty, productions) in &by_type {
            for group in productions.chunks(ARMS_PER_FUNCTION) {
                group
                    .iter()
                    .flat_map(|id| &self.copies[id])
                    .for_each(|&id| group_of[id] = bodies.len());
                bodies.push(self.call(ty, group));
            }
        }
        let (groups, group_of) = ((0..bodies.len()).map(number), group_of.into_iter().map(number));
        let body = code! {
            match __GROUPS[__production as self::__pg::usize] { #(#groups => { #bodies })* _ => self::__pg::unreachable() }
        };
        let body = reduction(&code!(__length), &body);
        let state = match self.gotos {
            [] => code!(0),
            _ => goto(&code!(self::__engine::EXPRESS.lane(__production))),
        };
        code! {
            const __GROUPS: &[self::__pg::u32] = &[#(#group_of),*];
            let __production = __reduction.production();
            let __length = self::__engine::TABLES.length(__production);
            #body
            #state
        }
    }

    /// Writes a function for productions of one type. Returns statements that call it and put its value.
    fn call(&mut self, ty: TypeId, productions: &[ProductionId]) -> TokenStream {
        let name = numbered("reduce", productions[0].index());
        self.helpers.extend(self.recipes.group(&name, ty, productions, &self.copies));
        let (tag, ty) = (self.types.tag(ty), self.types.name(ty));
        // A `?` would do, but hundreds of them take the compiler longer.
        code! {
            match self.#name(__handle) {
                self::__pg::Ok(__value) => unsafe { __handle.put::<#ty>(#tag, __value) },
                self::__pg::Err(__error) => return self::__pg::Err(__error),
            }
        }
    }
}

/// `body` gives `__handle` its value.
fn reduction(length: &TokenStream, body: &TokenStream) -> TokenStream {
    code! {
        let __handle = unsafe { __reduction.open(#length) };
        { #body }
        unsafe { __reduction.close(#length) };
    }
}

/// The state after the reduction of `__handle`.
fn goto(lane: &TokenStream) -> TokenStream {
    code!(unsafe { self::__engine::EXPRESS.goto(#lane, __handle.state_below()) })
}
