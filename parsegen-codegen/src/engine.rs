//! The private module with all that needs nothing of the user's: the tables, the lexer as code, and
//! the express table or a small grammar's moves as code.
//!
//! It imports no name of theirs, so none can change what it means.

use parsegen_compile::Compiled;
use proc_macro2::{Literal, TokenStream};

use super::context::Context;
use super::types::Types;
use super::{Moves, columns, ident, number, scan};

pub fn module(context: &Context, compiled: &Compiled, types: &Types, moves: &Moves) -> TokenStream {
    let (lexer, packed) = (&compiled.lexer, compiled.packed(&context.module.grammar));
    let (tables, details) =
        (bytes("TABLE_BYTES", &packed.tables), bytes("DETAIL_BYTES", &packed.details));
    let (names, scan) =
        (types.names(), lexer.as_ref().map(|it| scan::function(it, packed.first_bytes())));
    let (context_bytes, lexer_context, scan_one) = match (&packed.context, lexer) {
        (Some(packed), Some(lexer)) => (
            Some(bytes("CONTEXT_BYTES", &packed.bytes)),
            code!(__pg::Some(&__pg::Context::new(&CONTEXT_BYTES))),
            Some(scan::one_lexeme(lexer)),
        ),
        _ => (None, code!(__pg::None), None),
    };
    let moves = match (moves, lexer) {
        (Moves::Code(columns), Some(lexer)) => columns::step(columns, lexer, packed.first_bytes()),
        (Moves::Code(columns), None) => columns::advance(columns),
        (Moves::Express(express, _), _) => {
            let bytes = bytes("EXPRESS_BYTES", &express.bytes);
            code!(#bytes pub const EXPRESS: &__pg::Express = &__pg::Express::new(&EXPRESS_BYTES);)
        }
    };
    code! {
        #[allow(unreachable_code)]
        mod __engine {
            use super::__pg;

            #tables
            #details
            #context_bytes
            const CONTEXT: __pg::Option<&__pg::Context> = #lexer_context;
            pub const TABLES: &__pg::Tables = &__pg::Tables::new(&TABLE_BYTES, CONTEXT);
            pub static DETAILS: __pg::Details = __pg::Details::new(&DETAIL_BYTES);

            #names
            #scan
            #scan_one
            #moves
        }
    }
}

/// A static, so that the program holds one copy.
fn bytes(name: &str, bytes: &[u8]) -> TokenStream {
    let (name, length, literal) = (ident(name), number(bytes.len()), Literal::byte_string(bytes));
    code!(static #name: [__pg::u8; #length] = *#literal;)
}
