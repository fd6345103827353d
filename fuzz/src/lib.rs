//! What the fuzz targets share. `CONTRIBUTING.md` says how to run them.

use parsegen::{ErrorKind, ParseError};
use parsegen_cli::read::{self, Document, Unreadable};
use parsegen_compile::pack::pack_express;
use parsegen_compile::{check, compile};
use parsegen_core::diagnostic::Diagnostics;
use parsegen_core::method::Method;

/// Takes a grammar file as far as the macro or the command would, under the method that the first
/// byte picks.
pub fn analyze(name: &str, data: &[u8]) {
    let Some((&method, bytes)) = data.split_first() else { return };
    let outcome: Result<Document, Unreadable> = read::read(name, bytes, &read::Options::default());
    if let Ok(Document { mut grammar, source, .. }) = outcome {
        let methods: Vec<Method> = Method::all().collect();
        grammar.method = methods[usize::from(method) % methods.len()];
        let mut diagnostics = Diagnostics::default();
        match compile(&grammar, &mut diagnostics) {
            Some(compiled) => {
                diagnostics.extend(check::warnings(&grammar, &compiled, &|_| false));
                let lines = |place| source.line(place);
                diagnostics.extend(parsegen_explain::diagnostics(
                    &grammar,
                    &compiled.analysis,
                    &lines,
                ));
                if !diagnostics.has_errors() {
                    compiled.packed(&grammar);
                    pack_express(&compiled.analysis);
                }
            }
            None => assert!(diagnostics.has_errors(), "a grammar was refused without a word"),
        }
    }
    // Otherwise this keeps every text that it has read.
    proc_macro2::extra::invalidate_current_thread_spans();
}

/// Which actions run before a bad token is noticed may differ, and so may the depth.
pub fn agree<T: std::fmt::Debug>(outcomes: &[Result<T, ParseError>]) {
    let is_syntax =
        |error: &ParseError| !matches!(error.kind(), ErrorKind::Action | ErrorKind::TooDeep);
    if outcomes.iter().all(|outcome| outcome.as_ref().err().is_none_or(is_syntax)) {
        let shown: Vec<_> = outcomes.iter().map(|outcome| format!("{outcome:?}")).collect();
        assert!(shown.iter().all(|each| *each == shown[0]), "{shown:#?}");
    } else {
        assert!(outcomes.iter().all(Result::is_err));
    }
}

/// A small language whose values own memory and whose actions can fail, under one algorithm. The
/// extra items can add `error` alternatives, or a soft keyword, which keeps the table from being code.
#[macro_export]
macro_rules! language {
    ($name:ident, $algorithm:tt, { $($items:tt)* } { $($atoms:tt)* }) => {
        parsegen::grammar! {
            #[algorithm $algorithm]
            pub mod $name {
                skip r"\s+";
                #[stand_in(Box::new(0))]
                token N: Box<u8> = r"[0-9]+" => |text| Box::new(text.parse()?);
                token ID = r"\pL+";
                token STRING = r#""([^"\\\n]|\\[n"])*""#;
                $($items)*

                pub rule all: Vec<String> { list<sum, ";"> }
                rule sum: String { terms:list1<atom, "+"> => terms.concat() }
                rule atom: String {
                    at:span n:N => format!("{n}@{at:?}"),
                    text:STRING => text[1..text.len() - 1].to_owned(),
                    "[" items:list<sum, ","> "]" => format!("{}", items.len()),
                    "let" name:ID value:("=" "(" sum ")")? => value.unwrap_or(name.to_owned()),
                    "!" held:atom => if held.len() == 3 { Err(held)? } else { held },
                    $($atoms)*
                }
            }
        }
    };
}

/// All ways to parse a text must agree, for a grammar whose entry is `all`.
#[macro_export]
macro_rules! check {
    ($name:ident, $text:ident) => {{
        let parser = $name::AllParser::new().max_errors(3);
        let outcomes = [parser.parse($text), parser.trace($text, drop)];
        $crate::agree(&outcomes);
        let value = outcomes[0].as_ref().ok();

        let mut push = parser.push_parser();
        let fed = push.feed_text($text);
        assert_eq!(fed.and_then(|()| push.finish()).ok().as_ref(), value);
        let mut push = parser.push_parser();
        let fed = parser.tokens($text).try_for_each(|token| push.feed(token?));
        assert_eq!(fed.and_then(|()| push.finish()).ok().as_ref(), value);

        let recovered = parser.recover($text);
        assert_eq!(recovered.value.as_ref().filter(|_| recovered.errors.is_empty()), value);
        assert!(recovered.errors.iter().all(|error| error.render($text).contains('^')));
        if let Some(tree) = parser.recover_tree($text).value {
            assert_eq!(
                tree.root().leaves().map(|leaf| &$text[leaf.span()]).collect::<String>(),
                $text
            );
        }
    }};
}
