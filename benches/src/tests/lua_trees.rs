//! The Lua example, its ladder and the hand-written parser take the same texts to the same trees.

use fastrand::Rng;
use inputs::{Input, lua};
use peers::lua::by_hand;

use crate::{check, contenders};

/// Unlike [`check::agree`], this lets the parsers refuse the text, if they all do.
fn assert_alike(text: String) {
    let text = &*text.leak();
    let [example, others @ ..] = contenders::lua_printers();
    let expected = example.run(text);
    for other in others {
        assert_eq!(other.run(text), expected, "{} on {text:?}", other.name);
    }
}

#[test]
fn on_the_edges() {
    let printers = contenders::lua_printers();
    check::edges(&printers, &lua::EDGES).unwrap();
    check::agree(&printers, &lua::as_chunk(&Input::new("corners", super::LUA_CORNERS))).unwrap();
}

#[test]
fn on_every_pair_of_operators() {
    let printers = contenders::lua_printers();
    let binary = "or and < > <= >= ~= == | ~ & << >> .. + - * / // % ^".split(' ');
    for first in binary.clone() {
        for second in binary.clone() {
            let text = format!("return a {first} b {second} c, not a {first} -b {second} #c");
            check::agree(&printers, &Input::new(&text, &text)).unwrap();
        }
    }
}

/// The hand-written lexer reads eight bytes at a time, and has other code for the last few.
#[test]
fn wherever_the_text_ends() {
    for text in lua::EDGES.good {
        for (end, _) in text.char_indices() {
            assert_alike(text[..end].into());
        }
    }
}

#[test]
fn after_a_random_edit() {
    let mut rng = Rng::with_seed(1);
    let all: Vec<char> = lua::EDGES.good.concat().chars().collect();
    for _ in 0..20_000 {
        let mut text: Vec<char> = rng.choice(lua::EDGES.good).unwrap().chars().collect();
        let (start, from) = (rng.usize(..=text.len()), rng.usize(..all.len()));
        let end = text.len().min(start + rng.usize(..4));
        text.splice(start..end, all[from..].iter().copied().take(rng.usize(..4)));
        assert_alike(text.into_iter().collect());
    }
}

#[test]
#[ignore = "needs Debian's lua-penlight and luarocks"]
fn on_real_files() {
    let printers = contenders::lua_printers();
    for file in lua::files().unwrap() {
        check::agree(&printers, &lua::as_chunk(&file)).unwrap();
    }
}

#[test]
fn the_hand_written_parser_limits_nesting_but_not_length() {
    // A debug build has large frames, so this takes the stack of a main thread, not of a test's.
    let thread = std::thread::Builder::new().stack_size(8 << 20);
    thread.spawn(nest_and_chain).unwrap().join().unwrap();
}

fn nest_and_chain() {
    let nestings = [
        ("", "do ", "", " end"),
        ("a = ", "(", "1", ")"),
        ("a = ", "{", "", "}"),
        ("a = ", "- ", "1", ""),
        ("a = ", "b .. ", "c", ""),
        ("", "f(", "", ")"),
        ("", "return function() ", "", " end"),
    ];
    for (start, open, middle, close) in nestings {
        let text = |depth| format!("{start}{}{middle}{}", open.repeat(depth), close.repeat(depth));
        assert!(by_hand::parse(&text(90)).is_some(), "{open}");
        assert!(by_hand::parse(&text(100_000)).is_none(), "{open}");
    }
    for link in [" + b", ".b", "()", " --\n", " do end"] {
        assert!(by_hand::parse(&format!("a = b{}", link.repeat(100_000))).is_some(), "{link}");
    }
}
