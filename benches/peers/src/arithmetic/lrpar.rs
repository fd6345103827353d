//! Arithmetic by grmtools: lrpar over lrlex, with recovery off.

lrlex::lrlex_mod!("arithmetic.l");
lrpar::lrpar_mod!("arithmetic.y");

pub fn parser() -> impl Fn(&'static str) -> Option<i64> {
    let definition = arithmetic_l::lexerdef();
    move |text| {
        let (value, errors) = arithmetic_y::parse(&definition.lexer(text));
        value.filter(|_| errors.is_empty())
    }
}
