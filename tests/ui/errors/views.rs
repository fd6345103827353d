parsegen::grammar! { mod not_asked_for {
    pub rule s { #[view(First)] "a", "b" }
} }

parsegen::grammar! { #[views] mod clashes {
    pub rule s { "if" s, s_if, syntax_kind, #[view(X)] inlined }
    rule s_if { "x" }
    rule syntax_kind { "y" }
    #[inline] rule inlined { #[view(Z)] "z" }
} }

parsegen::grammar! { mod skips {
    skip SPACE = " ";
    skip WORD = "#";
    token WORD = r"[a-z]+";
    pub rule s { WORD SPACE }
} }

parsegen::grammar! { #[views] mod fine {
    pub rule function { "fn" name:"f" }
} }

fn main() {
    let _ = fine::view::SyntaxKind::Fucntion;
}
