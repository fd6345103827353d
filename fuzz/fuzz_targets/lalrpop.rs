//! No `.lalrpop` file makes the reader or the analysis panic or hang.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| parsegen_fuzz::analyze("grammar.lalrpop", data));
