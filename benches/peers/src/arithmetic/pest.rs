//! Arithmetic by pest: parse to pairs, then evaluate them with its Pratt parser.

use model::arithmetic::{add, div, integer, mul, neg, sub};
use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/arithmetic.pest"]
struct Grammar;

pub fn parser() -> impl Fn(&str) -> Option<i64> {
    let pratt = PrattParser::new()
        .op(Op::infix(Rule::add, Assoc::Left) | Op::infix(Rule::sub, Assoc::Left))
        .op(Op::infix(Rule::mul, Assoc::Left) | Op::infix(Rule::div, Assoc::Left))
        .op(Op::prefix(Rule::neg));
    move |text| {
        let expr = Grammar::parse(Rule::arithmetic, text).ok()?.next()?;
        Some(evaluate(expr, &pratt))
    }
}

fn evaluate(expr: Pair<Rule>, pratt: &PrattParser<Rule>) -> i64 {
    pratt
        .map_primary(|pair| match pair.as_rule() {
            Rule::integer => integer(pair.as_str()),
            _ => evaluate(pair, pratt),
        })
        .map_prefix(|_, a| neg(a))
        .map_infix(|a, operator, b| match operator.as_rule() {
            Rule::add => add(a, b),
            Rule::sub => sub(a, b),
            Rule::mul => mul(a, b),
            Rule::div => div(a, b),
            rule => unreachable!("{rule:?} is no operator"),
        })
        .parse(expr.into_inner())
}
