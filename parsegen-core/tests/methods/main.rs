//! Holds every method against a parser that uses no table, and against each other.

mod differential;
mod ielr;
mod operator;
mod parser;
mod random;
mod reference;
mod rewrite;
mod transform;
