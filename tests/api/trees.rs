//! Parse trees.

use parsegen::NodeKind;

case!(a_tree_holds_rules_tokens_and_the_text_between under [lalr slr lr1 ielr ll1 rewrite] {
    mod g {
        skip r"\s+";
        skip r"#.*";
        token N: u8 = r"[0-9]+" => |_| unreachable!("no conversion runs");
        pub rule s { "[" list<item, ","> "]" => unreachable!("no action runs") }
        rule item { nothing sign? N }
        rule nothing { () }
        #[inline] rule sign { "-" }
    }
} {
    let text = "\u{feff}[ -1, #c\n2] ";
    let tree = g::SParser::new().tree(text).unwrap();
    let outline = r##"s 0..15
  (skipped) 0..3 "\u{feff}"
  "[" 3..4 "["
  (skipped) 4..5 " "
  item 5..7
    nothing 5..5
    "-" 5..6 "-"
    N 6..7 "1"
  "," 7..8 ","
  (skipped) 8..9 " "
  (skipped) 9..11 "#c"
  (skipped) 11..12 "\n"
  item 12..13
    nothing 12..12
    N 12..13 "2"
  "]" 13..14 "]"
  (skipped) 14..15 " "
"##;
    assert_eq!(tree.display(text).to_string(), outline);
    let items: Vec<_> = tree.root().children().filter(|node| node.kind() == NodeKind::Rule("item")).collect();
    assert_eq!(items.iter().map(|item| &text[item.span()]).collect::<Vec<_>>(), ["-1", "2"]);
    assert_eq!((items[1].parent(), tree.root().parent()), (Some(tree.root()), None));

    let repaired = g::SParser::new().recover_tree("[1 ?, 2").value.unwrap();
    let kinds: Vec<_> = repaired.root().leaves().map(|leaf| leaf.kind()).collect();
    assert_eq!((kinds[3], kinds[7]), (NodeKind::Unexpected, NodeKind::Missing("\"]\"")));
});

case!(the_ways_between_nodes_agree_with_a_walk_from_the_root under [lalr ll1] {
    mod g {
        skip r" +";
        skip COMMENT = "#";
        token ID = r"[a-z]+";
        pub rule s { item* }
        rule item { ID, "(" nothing s ")" nothing, "[" error "]" }
        rule nothing { () }
    }
} {
    let (words, mut rng) = (["ab", "(", ")", "[", "]", " ", "#", "?"], fastrand::Rng::with_seed(5));
    for _ in 0..150 {
        let text = String::from_iter((0..rng.usize(..12)).map(|_| words[rng.usize(..words.len())]));
        let Some(tree) = g::SParser::new().recover_tree(&text).value else { continue };
        let all = Vec::from_iter(tree.root().descendants());
        let leaves = Vec::from_iter(tree.root().leaves());
        assert_eq!(String::from_iter(leaves.iter().map(|it| &text[it.span()])), text);
        for (index, &node) in all.iter().enumerate() {
            let children = Vec::from_iter(node.children());
            for (index, child) in children.iter().enumerate() {
                assert_eq!(child.next_sibling(), children.get(index + 1).copied());
                assert_eq!(child.previous_sibling(), index.checked_sub(1).map(|it| children[it]));
            }
            let above = all[..index].iter().rev().filter(|it| it.descendants().any(|it| it == node));
            assert!(node.ancestors().eq(above.copied()), "{tree}");
            let after = &all[index + node.descendants().len()..];
            assert_eq!(node.next_leaf(), after.iter().copied().find(|it| it.is_leaf()));
            assert_eq!(node.previous_leaf(), all[..index].iter().copied().rfind(|it| it.is_leaf()));
        }
        for start in 0..text.len() + 2 {
            let holding = |at| leaves.iter().copied().find(|it| it.span().range().contains(&at));
            let token = |at| holding(at).filter(|it| matches!(it.kind(), NodeKind::Token(_)));
            assert_eq!(tree.leaf_at(start), holding(start), "{start} in {tree}");
            assert_eq!(tree.token_at(start), token(start).or_else(|| token(start.checked_sub(1)?)));
            for end in start + 1..text.len() + 2 {
                let lowest = all.iter().copied().rfind(|it| it.span().start <= start && end <= it.span().end);
                assert_eq!(tree.covering(start..end), lowest, "{start}..{end} in {tree}");
            }
        }
    }
});

case!(spans_may_lie_anywhere under [lalr] {
    mod g {
        extern char { "a" = 'a', "(" = '(', ")" = ')' }
        pub rule s { item* }
        rule item { "a", "(" s ")" }
    }
} {
    // Only your own lexer can give such spans without gigabytes of text.
    let starts = [0, 5, usize::MAX / 4, usize::MAX / 4 + 9, usize::MAX / 2, usize::MAX - 1];
    let tokens = "a(aa)a".chars().zip(starts).map(|(token, start)| (start, token, start + 1));
    let tree = g::SParser::new().tree(tokens).unwrap();
    assert!(tree.root().leaves().map(|it| it.span().range()).eq(starts.map(|it| it..it + 1)));
    let group = tree.covering(starts[1]..starts[3]).unwrap();
    assert_eq!((group.kind(), group.span().range()), (NodeKind::Rule("item"), 5..starts[4] + 1));
    assert_eq!((tree.leaf_at(6), tree.token_at(starts[2]).unwrap().span().start), (None, starts[2]));
});
