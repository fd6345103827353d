//! JSON by grmtools: lrpar over lrlex, with recovery off.

use model::json::Value;

lrlex::lrlex_mod!("json.l");
lrpar::lrpar_mod!("json.y");

pub fn parser() -> impl Fn(&'static str) -> Option<Value<'static>> {
    let definition = json_l::lexerdef();
    move |text| {
        let (value, errors) = json_y::parse(&definition.lexer(text));
        value.filter(|_| errors.is_empty())
    }
}
