//! The peers for Lua 5.4.

pub mod by_hand;
pub mod full_moon;
pub mod logos;
pub mod lrpar;
