//! Typed views of trees.

use parsegen::{Node, NodeKind, View};

case!(accessors_follow_the_bindings under [lalr ielr ll1 rewrite] {
    #[views]
    mod g {
        skip r"\s+";
        skip COMMENT = r"#.*";
        token ID = r"[a-z]+";
        token N = r"[0-9]+";
        pub rule s { statement* }
        rule statement {
            "let" mutable:"mut"? name:ID hint:(":" ID)? "=" value:e ";",
            "swap" first:ID second:ID ";",
            #[view(Print)] "say" values:list1<e, ","> ";",
            #[view(Print)] "shout" values:e sign ";",
            block,
        }
        rule block { "{" body:statement* "}" }
        #[inline] rule sign { "!", "?" }
        rule e { N, ID, "[" items:pair<e> "]" }
        rule pair<X> { left:X "," right:X }
    }
} {
    use g::view::{Block, E, S, Statement, StatementLet, SyntaxKind};
    let text = "let mut a: t = 1; let b = [2, c]; # so\n swap a b; say 3, 4; shout 5!; { {} }";
    let tree = g::SParser::new().tree(text).unwrap();
    let of = |node: Option<Node>| node.map(|node| &text[node.span()]);
    let all = Vec::from_iter(tree.root().cast::<S>().unwrap().statement());
    let [Statement::Let(a), Statement::Let(b), Statement::Swap(swap), Statement::Print(say), Statement::Print(shout), Statement::Block(block)] = all[..] else { panic!("{all:?}") };

    assert_eq!([of(a.mutable()), of(a.name()), of(a.hint())], [Some("mut"), Some("a"), Some("t")]);
    assert_eq!([of(b.mutable()), of(b.name()), of(b.hint())], [None, Some("b"), None]);
    assert!(matches!(a.value(), Some(E::N(leaf)) if &text[leaf.span()] == "1"));
    let Some(E::LBracket(list)) = b.value() else { panic!() };
    let pair = list.items().unwrap();
    assert!(matches!(pair.right().and_then(Node::cast), Some(E::Id(_))) && of(pair.left()) == Some("2"));
    assert_eq!([of(swap.first()), of(swap.second())], [Some("a"), Some("b")]);
    assert_eq!(Vec::from_iter(say.values().chain(shout.values()).map(|it| &text[it.span()])), ["3", "4", "5"]);
    assert_eq!((of(say.sign()), of(shout.sign())), (None, Some("!")));
    assert_eq!(block.body().count(), 1);

    // A variant that holds a child still stands for the whole node.
    assert_eq!(all[5].node(), block.node().parent().unwrap());
    assert_eq!((all[0].node().cast::<StatementLet>(), all[2].node().cast::<StatementLet>()), (Some(a), None));
    assert_eq!(tree.root().descendants().filter_map(Node::cast::<Block>).count(), 2);

    let kinds = Vec::from_iter(b.node().descendants().take(8).map(SyntaxKind::of));
    let [let_, id, eq, e] = [SyntaxKind::LET_KW, SyntaxKind::ID, SyntaxKind::EQ, SyntaxKind::E].map(Some);
    assert_eq!(kinds, [Some(SyntaxKind::Statement), let_, None, id, None, eq, None, e]);
    let comment = tree.leaf_at(text.find('#').unwrap()).unwrap();
    assert_eq!((SyntaxKind::of(comment), comment.skip_name()), (Some(SyntaxKind::COMMENT), Some("COMMENT")));

    let text = "let a = ;\nlet = 1;\nswap a ? b;";
    let tree = g::SParser::new().recover_tree(text).value.unwrap();
    let all = Vec::from_iter(tree.root().cast::<S>().unwrap().statement());
    let [Statement::Let(a), Statement::Let(b), Statement::Swap(swap)] = all[..] else { panic!("{all:?}") };
    assert!(a.name().is_some() && a.value().is_none() && b.name().is_none() && b.value().is_some());
    assert_eq!(swap.second().map(|it| &text[it.span()]), Some("b"));
});

// So many options are not written out one by one, and the end of the alternative is shared.
case!(each_of_many_options_is_told_apart under [lalr ll1] {
    #[views]
    mod g {
        token N = r"[0-9]";
        pub rule s { a:("a" N)? b:("b" N)? c:("c" N)? d:("d" N)? e:("e" N)? f:("f" N)? g:("g" N)? h:("h" N)? "." z:N }
    }
} {
    for set in 0..256 {
        let has = |index: usize| set >> index & 1 == 1;
        let text = String::from_iter((0..8).filter(|&it| has(it)).map(|it| format!("{}{it}", &"abcdefgh"[it..=it]))) + ".9";
        let tree = g::SParser::new().tree(&text).unwrap();
        let s: g::view::S = tree.root().cast().unwrap();
        let found = [s.a(), s.b(), s.c(), s.d(), s.e(), s.f(), s.g(), s.h(), s.z()];
        let found = found.map(|it| it.map(|it| text[it.span()].parse().unwrap()));
        assert_eq!(Vec::from(found), Vec::from_iter((0..8).map(|it| has(it).then_some(it)).chain([Some(9)])));
    }
});

case!(left_recursion_and_precedence_keep_their_parts under [lalr operator rewrite] {
    #[views]
    mod g {
        token N = r"[0-9]";
        left "+" "-";
        left "*";
        pub rule e { #[view(Sum)] a:e op:("+" | "-") b:e, a:e "*" b:e, N }
    }
} {
    use g::view::E;
    fn shown(e: E, text: &str) -> Option<String> {
        Some(match e {
            E::Sum(it) => format!("({}{}{})", shown(it.a()?, text)?, &text[it.op()?.span()], shown(it.b()?, text)?),
            E::Star(it) => format!("({}*{})", shown(it.a()?, text)?, shown(it.b()?, text)?),
            E::N(it) => text[it.span()].into(),
        })
    }
    let text = "1-2*3+4";
    let tree = g::EParser::new().tree(text).unwrap();
    assert_eq!(shown(tree.root().cast().unwrap(), text).unwrap(), "((1-(2*3))+4)");
});

pub enum Tok {
    Word(u8),
    Comma,
}

case!(views_go_with_actions_flags_and_own_tokens under [lalr] {
    #[views]
    mod g {
        extern Tok { WORD: u8 = Tok::Word(_), "," = Tok::Comma }
        flag Loud;
        pub rule option: u8 { at:span mut r#type:some[+Loud] (_, _):(WORD WORD) error? => { r#type += at.start as u8; r#type } }
        rule some: u8 { #[when(Loud)] this:WORD "," => this, "," => 0 }
    }
} {
    use g::view::{Option as Whole, Some as Part, SyntaxKind};
    let tokens = || [Tok::Word(7), Tok::Comma, Tok::Word(0), Tok::Word(0)];
    let tree = g::OptionParser::new().tree(tokens()).unwrap();
    let Some(Part::Word(word)) = tree.root().cast::<Whole>().unwrap().r#type() else { panic!("{tree}") };
    assert_eq!(word.this().and_then(SyntaxKind::of), Some(SyntaxKind::WORD));
    assert_eq!(g::option(tokens()).unwrap(), 7);
});

parsegen::grammar! { #[views] mod first { pub rule s { "a" } } }
parsegen::grammar! { #[views] mod second { pub rule s { "a" } } }

#[test]
fn a_node_of_another_grammar_has_no_view() {
    let tree = first::SParser::new().tree("a").unwrap();
    assert_eq!(tree.root().kind(), NodeKind::Rule("s"));
    assert!(
        tree.root().cast::<first::view::S>().is_some()
            && tree.root().cast::<second::view::S>().is_none()
    );
    assert_eq!(second::view::SyntaxKind::of(tree.root()), None);
}
