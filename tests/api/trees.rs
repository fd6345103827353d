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
