//! Places in a text: lines and columns, ranges, prefixes, and locations between parts.

use parsegen::{Columns, ErrorKind, LineBreaks, LineIndex, Position, Span};

use crate::span;

#[test]
fn a_line_index_agrees_with_counting() {
    let mut rng = fastrand::Rng::with_seed(1);
    let scraps = ["a", "b", "\n", "\r", "\r\n", "é", "€", "😀"];
    for _ in 0..300 {
        let text: String = (0..rng.usize(..12)).map(|_| rng.choice(scraps).unwrap()).collect();
        let columns = rng.choice([Columns::Characters, Columns::Utf16, Columns::Bytes]).unwrap();
        let breaks = rng.choice([LineBreaks::Lf, LineBreaks::LfOrCr]).unwrap();
        let index = LineIndex::with(&text, columns, breaks);
        let mut position = Position { line: 1, column: 1 };
        for (offset, c) in text.char_indices().chain([(text.len(), '\0')]) {
            assert_eq!(index.position(offset), position, "{text:?} {offset}");
            let is_inside_break = c == '\n' && text[..offset].ends_with('\r');
            assert_eq!(
                index.offset(position),
                Some(offset - usize::from(is_inside_break)),
                "{text:?}"
            );
            if columns != Columns::Bytes {
                assert_eq!(index.position(offset + c.len_utf8() - 1), position);
            }
            let is_lone_cr = c == '\r' && !text[offset..].starts_with("\r\n");
            position = match columns {
                _ if c == '\n' || is_lone_cr && breaks == LineBreaks::LfOrCr => {
                    Position { line: position.line + 1, column: 1 }
                }
                Columns::Characters => Position { column: position.column + 1, ..position },
                Columns::Utf16 => Position { column: position.column + c.len_utf16(), ..position },
                _ => Position { column: position.column + c.len_utf8(), ..position },
            };
        }
    }
}

#[test]
fn a_line_index_takes_any_number() {
    let at = |line, column| Position { line, column };
    let index = LineIndex::with("\u{feff}a😀\r\nb", Columns::Utf16, LineBreaks::Lf);
    assert_eq!(index.positions(0..usize::MAX), at(1, 1)..at(2, 2));
    assert_eq!(
        [0, 1, 2, 3].map(|line| index.line(line)),
        [None, Some(span(3, 8)), Some(span(10, 11)), None]
    );
    let offsets =
        [at(1, 3), at(1, usize::MAX), at(1, 0), at(0, 1), at(3, 1)].map(|it| index.offset(it));
    assert_eq!(offsets, [Some(4), Some(8), None, None, None]);
    assert_eq!(LineIndex::new(b"\xff\xe2a").position(3), at(1, 4));
}

case!(a_range_is_parsed_as_if_it_were_the_text under [lalr ll1] {
    mod g {
        skip r"\s+";
        token N = r"[0-9]+";
        pub rule s: (Span, Vec<Span>) { first:nothing all:item* => (first, all) }
        rule nothing: Span { at:span => at }
        rule item: Span { at:span N => at, at:span "(" item* ")" => at }
    }
} {
    let (mut rng, whole) = (fastrand::Rng::with_seed(2), g::SParser::new());
    for _ in 0..200 {
        let [before, text, after] = [0; 3].map(|_| -> String {
            (0..rng.usize(..7)).map(|_| rng.choice(["1", "2", " ", "\n", "(", ")", "(3)", "é"]).unwrap()).collect()
        });
        let (all, by) = (format!("{before}{text}{after}"), before.len());
        let moved = |it: Span| span(it.start + by, it.end + by);
        let parser = g::SParser::new().range(by..by + text.len());
        match (whole.parse(&text), parser.parse(&all)) {
            (Ok((first, items)), Ok(value)) => {
                assert_eq!(value, (moved(first), items.into_iter().map(moved).collect()));
                let spans = |tree: parsegen::Tree| tree.root().descendants().map(|it| it.span()).collect::<Vec<_>>();
                assert_eq!(spans(parser.tree(&all).unwrap()), Vec::from_iter(spans(whole.tree(&text).unwrap()).into_iter().map(moved)));
            }
            (Err(alone), Err(error)) => {
                let Position { line, column } = LineIndex::new(&all).position(error.span().start);
                assert_eq!((error.span(), error.line(), error.column()), (moved(alone.span()), line, column));
                let tree = parser.recover_tree(&all).value.unwrap();
                let leaves = tree.root().descendants().filter(|it| it.is_leaf());
                assert_eq!(leaves.map(|it| &all[it.span()]).collect::<String>(), text, "{all:?} {by}");
                assert_eq!(tree.root().span(), moved(span(0, text.len())));
            }
            other => panic!("{all:?} {by}: {other:?}"),
        }
        let place = |token: Result<parsegen::Token, parsegen::ParseError>| token.map_or_else(|it| it.span(), |it| it.span());
        assert!(parser.tokens(&all).map(place).eq(whole.tokens(&text).map(place).map(moved)));
    }

    for (range, message) in [(span(1, 2), "1..2 cuts a character"), (span(0, 4), "past the end"), (span(3, 2), "before it starts")] {
        let parser = g::SParser::new().range(range);
        let errors = [parser.parse("é1").err(), parser.tree("é1").err(), parser.recover_tree("é1").errors.pop(), parser.tokens("é1").next().unwrap().err()];
        for error in errors.map(Option::unwrap) {
            assert!(error.kind() == ErrorKind::InvalidRange && error.message().contains(message), "{error}");
        }
    }
});

case!(a_prefix_ends_at_the_first_token_that_cannot_follow under [lalr ll1] {
    mod g {
        skip r"\s+";
        token N: u8 = r"[0-9]+" => |text| text.parse()?;
        pub rule sum: u8 { all:list1<N, "+"> => all.iter().sum() }
    }
} {
    let parser = g::SumParser::new();
    for (text, rest) in [("1 + 2 3", " 3"), ("1+2}} é", "}} é"), ("3 ", " "), ("3", ""), ("3 999", " 999")] {
        assert_eq!(parser.parse_prefix(text).unwrap(), (3, rest));
    }
    let message = |text| parser.parse_prefix(text).unwrap_err().to_string();
    assert_eq!(message("1 +\n}"), "2:1: expected N, found `}`");
    assert_eq!(message("1 +"), "1:4: expected N, found end of input");
    assert!(message("1 + 999 }").starts_with("1:5: number too large"));
    assert_eq!(g::SumParser::new().range(2..8).parse_prefix("? 1+2 4 5").unwrap(), (3, " 4 "));
});

case!(a_prefix_heeds_lines_and_forks under [lalr] {
    mod g {
        skip r"\s+";
        token ID = r"[a-z]+";
        pub rule line: &str { value newline }
        rule value: &str { "(" name ")" "=>" ID => "function", "(" expr ")" => "value" }
        rule name { ID }
        #[fork] rule expr { ID }
    }
} {
    let prefix = |text| g::LineParser::new().parse_prefix(text).unwrap();
    assert_eq!(prefix("(a) => b\n(c)"), ("function", "\n(c)"));
    assert_eq!(prefix("(a)\n(c)"), ("value", "\n(c)"));
    assert_eq!(prefix("(a) ?"), ("value", " ?"));
    assert_eq!(g::LineParser::new().parse_prefix("(a) => ?").unwrap_err().column(), 8);
});

case!(locations_lie_between_parts under [lalr ll1 rewrite] {
    mod g {
        skip " ";
        pub rule s: [usize; 6] {
            a:last_end b:next_start "(" c:last_end d:next_start "x"? "y"? e:last_end ")" f:next_start => [a, b, c, d, e, f],
        }
        pub rule long: (usize, usize) {
            "a"? "b"? "c"? "d"? start:next_start "e"? "f"? "g"? "h"? "i"? "j"? "k"? end:last_end "." => (start, end),
        }
        pub rule empty: (usize, usize) { "<" nothing, "[" inlined "]" }
        rule nothing: (usize, usize) { start:next_start end:last_end ">"? => (start, end) }
        #[inline] rule inlined: (usize, usize) { start:next_start end:last_end => (start, end) }
    }
} {
    assert_eq!(g::s(" ( x y ) ").unwrap(), [1, 1, 2, 3, 6, 8]);
    assert_eq!(g::s("( y )").unwrap(), [0, 0, 1, 2, 3, 5]);
    assert_eq!(g::s("(  )").unwrap(), [0, 0, 1, 3, 1, 4]);
    assert_eq!(["a f j .", "d  .", " g.", " ."].map(|text| g::long(text).unwrap()), [(2, 5), (3, 1), (1, 2), (1, 1)]);
    assert_eq!(["<  >", "<  ", "[  ]"].map(|text| g::empty(text).unwrap()), [(3, 3), (3, 3), (3, 1)]);
});
