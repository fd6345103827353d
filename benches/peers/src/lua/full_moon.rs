//! Lua by full_moon, a hand-written parser whose tree keeps comments and white space.

use full_moon::LuaVersion;
pub use full_moon::ast::Ast;

pub fn parse(text: &str) -> Option<Ast> {
    full_moon::parse_fallible(text, LuaVersion::lua54()).into_result().ok()
}
