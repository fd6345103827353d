parsegen::grammar! { piece words { token NAME = r"[a-z]+"; rule item { NAME } } }
parsegen::grammar! { piece numbers { token N = r"[0-9]+"; rule item { N } } }
parsegen::grammar! { mod twice { include words; include numbers; token NAME = "name"; pub rule s { item } } }

parsegen::grammar! { piece open(scale: u8) { rule sum { sum "+" sum, operand } } }
parsegen::grammar! { mod lacks_parameter { include open; pub rule s { sum } } }
parsegen::grammar! { mod lacks_rule(scale: u8) { include open; pub rule s { sum } } }
parsegen::grammar! { mod conflict(scale: u8) { include open; pub rule operand { "1", "(" sum ")" } } }

parsegen::grammar! { #[algorithm(ll1)] piece broken { rule a { "a" | "b" } rule b: u8 { "b" => super::ONE } } }
parsegen::grammar! { mod uses_broken { include broken; pub rule s { a } } }

parsegen::grammar! { piece mistyped { rule one: u8 { "1" => "one" } } }
parsegen::grammar! { mod uses_mistyped { include mistyped; pub rule s: u8 { one } } }

parsegen::grammar! { mod quoted { include "words.rs"; } }

fn main() {}
