//! JSON by pest: parse to pairs, then walk them.

use model::json::{self, Value};
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/json.pest"]
struct Grammar;

pub fn parse(text: &str) -> Option<Value<'_>> {
    Grammar::parse(Rule::json, text).ok()?.next().map(value)
}

fn value(pair: Pair<'_, Rule>) -> Value<'_> {
    match pair.as_rule() {
        Rule::null => Value::Null,
        Rule::yes => Value::Bool(true),
        Rule::no => Value::Bool(false),
        Rule::number => Value::Number(json::number(pair.as_str())),
        Rule::string => Value::String(json::string(pair.as_str())),
        Rule::array => Value::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut pairs = pair.into_inner();
            let member = || Some((json::string(pairs.next()?.as_str()), value(pairs.next()?)));
            Value::Object(std::iter::from_fn(member).collect())
        }
        rule => unreachable!("{rule:?} is no value"),
    }
}
