//! Lexing alone: counting the tokens and summing their ends.

use anyhow::Result;
use inputs::Input;

use crate::timing::race;
use crate::{Options, contenders, report};

pub fn run(options: &Options, json: &[Input]) -> Result<()> {
    let lexers = options.select(contenders::json_lexers());
    let races: Result<Vec<_>> = json.iter().map(|input| race(&lexers, input, options)).collect();
    let mut races = races?;
    match inputs::lua::as_one_text() {
        Ok(lua) => races.push(race(&options.select(contenders::lua_lexers()), &lua, options)?),
        Err(error) => eprintln!("note: Lua is left out: {error}"),
    }
    report::speeds("Lexing", &races);
    Ok(())
}
