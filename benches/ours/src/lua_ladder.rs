//! The Lua example's grammar, with a rule for each level of precedence in place of `left` and
//! `right`. All else is a copy of the example, and the tree is the same.

pub fn parse(text: &str) -> Option<crate::lua::ast::Block<'_>> {
    ladder::block(text.as_bytes()).ok()
}

parsegen::grammar! {
    #[input(bytes)]
    mod ladder {
        use std::borrow::Cow;
        use crate::lua::{ast::*, literals};

        skip r"\s+";
        skip r"--([^\[\r\n][^\r\n]*)?";
        #[scan(|_, rest| literals::rest_of_comment(rest))]
        skip "--[";

        #[display("a name")]
        token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

        // Like Lua, this takes all that looks like a number, so that `3x` is one bad token.
        #[display("a number")]
        #[stand_in(Number::Integer(0))]
        token NUMBER: Number =
            r"(\.?[0-9]([eE][+-]|[[:xdigit:].])*|0[xX]([pP][+-]?|[[:xdigit:].])*)[A-Za-z_]?"
            => |text| literals::number(text).ok_or("malformed number")?;

        #[display("a string")]
        #[stand_in(Cow::default())]
        token STRING: Cow<'input, [u8]> =
            r#"(?sx) " ([^"\\\r\n] | \\(z\s* | \r\n | \n\r | .))* "
                   | ' ([^'\\\r\n] | \\(z\s* | \r\n | \n\r | .))* '"#
            => |text| literals::string(text).ok_or("invalid escape sequence in string")?;

        #[display("a long string")]
        #[scan(|opener, rest| literals::rest_of_long_bracket(opener.len() - 2, rest))]
        token LONG_STRING: Cow<'input, [u8]> = r"\[=*\[" => |text| literals::long_string(text).into();

        pub rule block: Block<'input> {
            mut stats:spanned<stat>* last:spanned<return_stat>? => {
                stats.extend(last);
                stats
            }
        }

        rule return_stat: Stat<'input> {
            "return" values:list<expr, ","> ";"? => Stat::Return(values),
        }

        #[display("a statement")]
        rule stat: Stat<'input> {
            ";" => Stat::Empty,
            targets:list1<var, ","> "=" values:list1<expr, ","> => Stat::Assign(targets, values),
            // `f() (g)()` is one statement, not two.
            #[shift("(")] call:call => Stat::Call(call),
            "::" name:name "::" => Stat::Label(name),
            "break" => Stat::Break,
            "goto" name:name => Stat::Goto(name),
            body:body => Stat::Do(body),
            "while" test:expr body:body => Stat::While(test, body),
            "repeat" body:block "until" test:expr => Stat::Repeat(body, test),
            "if" arms:list1<(expr "then" block), "elseif"> last:("else" block)? "end" => Stat::If(arms, last),
            "for" name:name "=" range:(expr "," expr ("," expr)?) body:body => Stat::For(name, range.into(), body),
            "for" names:list1<name, ","> "in" values:list1<expr, ","> body:body => Stat::ForIn(names, values, body),
            "function" path:list1<name, "."> method:(":" name)? f:function => Stat::Function(path, method, f),
            "local" "function" name:name f:function => Stat::LocalFunction(name, f),
            "local" names:list1<(name ("<" name ">")?), ","> values:("=" list1<expr, ",">)?
                => Stat::Local(names, values.unwrap_or_default()),
        }

        rule body: Block<'input> { "do" block "end" }

        rule name: Name<'input> { spanned<NAME> }

        rule function: Box<Function<'input>> {
            "(" (parameters, has_varargs):parameters ")" body:block "end"
                => Box::new(Function { parameters, has_varargs, body }),
        }

        rule parameters: (Vec<Name<'input>>, bool) {
            names:list1<name, ","> dots:("," "...")? => (names, dots.is_some()),
            dots:"..."? => (Vec::new(), dots.is_some()),
        }

        #[display("an expression")]
        rule expr: Expr<'input> {
            at:span a:expr op:"or" b:and_expr => Kind::Binary(a.into(), op, b.into()).at(at),
            and_expr,
        }

        rule and_expr: Expr<'input> {
            at:span a:and_expr op:"and" b:comparison => Kind::Binary(a.into(), op, b.into()).at(at),
            comparison,
        }

        rule comparison: Expr<'input> {
            at:span a:comparison op:("<" | ">" | "<=" | ">=" | "~=" | "==") b:bit_or
                => Kind::Binary(a.into(), op, b.into()).at(at),
            bit_or,
        }

        rule bit_or: Expr<'input> {
            at:span a:bit_or op:"|" b:bit_xor => Kind::Binary(a.into(), op, b.into()).at(at),
            bit_xor,
        }

        rule bit_xor: Expr<'input> {
            at:span a:bit_xor op:"~" b:bit_and => Kind::Binary(a.into(), op, b.into()).at(at),
            bit_and,
        }

        rule bit_and: Expr<'input> {
            at:span a:bit_and op:"&" b:bit_shift => Kind::Binary(a.into(), op, b.into()).at(at),
            bit_shift,
        }

        rule bit_shift: Expr<'input> {
            at:span a:bit_shift op:("<<" | ">>") b:concat => Kind::Binary(a.into(), op, b.into()).at(at),
            concat,
        }

        rule concat: Expr<'input> {
            at:span a:sum op:".." b:concat => Kind::Binary(a.into(), op, b.into()).at(at),
            sum,
        }

        rule sum: Expr<'input> {
            at:span a:sum op:("+" | "-") b:product => Kind::Binary(a.into(), op, b.into()).at(at),
            product,
        }

        rule product: Expr<'input> {
            at:span a:product op:("*" | "/" | "//" | "%") b:unary
                => Kind::Binary(a.into(), op, b.into()).at(at),
            unary,
        }

        rule unary: Expr<'input> {
            at:span op:("not" | "-" | "#" | "~") a:unary => Kind::Unary(op, a.into()).at(at),
            power,
        }

        // The exponent is a `unary`, for `2 ^ -3`.
        rule power: Expr<'input> {
            at:span a:simple op:"^" b:unary => Kind::Binary(a.into(), op, b.into()).at(at),
            simple,
        }

        rule simple: Expr<'input> {
            #[shift("(")] prefix,
            string_or_table,
            at:span "nil" => Kind::Nil.at(at),
            at:span "true" => Kind::Bool(true).at(at),
            at:span "false" => Kind::Bool(false).at(at),
            at:span "..." => Kind::Varargs.at(at),
            at:span number:NUMBER => Kind::Number(number).at(at),
            at:span "function" f:function => Kind::Function(f).at(at),
        }

        #[inline]
        rule prefix: Expr<'input> { var, call, parenthesized }

        rule parenthesized: Expr<'input> {
            at:span "(" inner:expr ")" => Kind::Parenthesized(inner.into()).at(at),
        }

        rule var: Expr<'input> {
            at:span name:NAME => Kind::Name(name).at(at),
            at:span table:prefix "[" key:expr "]" => Kind::Index(table.into(), key.into()).at(at),
            at:span table:prefix "." key:name => Kind::Index(table.into(), Expr::key(key).into()).at(at),
        }

        rule call: Expr<'input> {
            at:span f:prefix arguments:arguments => Kind::Call(f.into(), arguments).at(at),
            at:span object:prefix ":" name:name arguments:arguments
                => Kind::MethodCall(object.into(), name.into(), arguments).at(at),
        }

        #[display("arguments")]
        rule arguments: Vec<Expr<'input>> {
            "(" list<expr, ","> ")",
            only:string_or_table => vec![only],
        }

        rule string_or_table: Expr<'input> {
            at:span text:(STRING | LONG_STRING) => Kind::String(text).at(at),
            at:span "{" fields:trailing<field, ("," | ";")> "}" => Kind::Table(fields).at(at),
        }

        rule field: Field<'input> {
            "[" key:expr "]" "=" value:expr => Field { key: Some(key), value },
            key:name "=" value:expr => Field { key: Some(Expr::key(key)), value },
            value:expr => Field { key: None, value },
        }
    }
}
