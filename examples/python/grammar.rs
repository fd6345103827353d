//! The grammar of Python 3.12.
//!
//! The actions leave the tree to the modules `ast` and `make`. The benchmarks put their own in that place, and
//! so build Ruff's tree from this same file.

parsegen::grammar! {
    pub mod python(source: &'input str) {
        use std::borrow::Cow;

        use super::super::{ast::*, make, parts::*};

        // ---- Tokens

        layout outside "(" ")", "[" "]", "{" "}";
        skip r"([ \t\f\n]|\r\n)+";
        skip r"#[^\r\n]*";
        #[line_break] skip "\r";
        #[continuation] skip r"\\(\r\n?|\n)";

        #[display("a name")] #[priority(1)] token NAME = r"[_a-zA-Z][_a-zA-Z0-9]*";
        #[display("a name")] token WIDE_NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
        soft "case" as NAME;
        #[fork] soft "match" "type" as NAME;

        pattern DIGITS = r"[0-9](_?[0-9])*";
        pattern POINT = r"(?&DIGITS)\.(?&DIGITS)?|\.(?&DIGITS)";
        pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
        #[display("a number")]
        token INTEGER = r"[1-9](_?[0-9])*|0(_?0)*|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX](_?[0-9a-fA-F])+";
        #[display("a number")] token FLOAT = r"(?&POINT)(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)";
        #[display("a number")] token IMAGINARY = r"((?&POINT)|(?&DIGITS))(?&EXPONENT)?[jJ]";

        pattern ESCAPE = r"\\((?s:.)|\r\n)";
        pattern LONG_SINGLE = r"'''('{0,2}([^'\\]|(?&ESCAPE)))*";
        pattern LONG_DOUBLE = r#""""("{0,2}([^"\\]|(?&ESCAPE)))*"#;
        pattern QUOTED = r#"(?x)
              '([^'\\\r\n]|(?&ESCAPE))*' | (?&LONG_SINGLE)'''
            | "([^"\\\r\n]|(?&ESCAPE))*" | (?&LONG_DOUBLE)""" "#;
        pattern BYTES_PREFIX = r"[bB][rR]?|[rR][bB]";
        #[display("a string")] token STRING = r"[rRuU]?(?&QUOTED)";
        #[display("a string")] token BYTES = r"(?&BYTES_PREFIX)(?&QUOTED)";
        /// Without this, `"""a"` would be the two strings `""` and `"a"`.
        #[display("a string")]
        token UNCLOSED: Str = r"([rRuU]|(?&BYTES_PREFIX))?((?&LONG_SINGLE)|(?&LONG_DOUBLE))"
            => |_| Err("this string is never closed")?;

        // An f-string has a mode for each kind of quote.
        pattern RAW_F = r"[fF][rR]|[rR][fF]";
        #[display("a string")] #[push(single)] token F_SINGLE = r"[fF]'";
        #[display("a string")] #[push(double)] token F_DOUBLE = r#"[fF]""#;
        #[display("a string")] #[push(long_single)] token F_LONG_SINGLE = r"[fF]'''";
        #[display("a string")] #[push(long_double)] token F_LONG_DOUBLE = r#"[fF]""""#;
        #[display("a string")] #[push(single)] token RAW_SINGLE = r"(?&RAW_F)'";
        #[display("a string")] #[push(double)] token RAW_DOUBLE = r#"(?&RAW_F)""#;
        #[display("a string")] #[push(long_single)] token RAW_LONG_SINGLE = r"(?&RAW_F)'''";
        #[display("a string")] #[push(long_double)] token RAW_LONG_DOUBLE = r#"(?&RAW_F)""""#;

        pattern PIECE = r#"[^{}\\'"\r\n]+|['"]|\\([^{}]|\r\n)?"#;
        mode f_string {
            #[display("text")] token TEXT = r"(?&PIECE)|\{\{|\}\}";
            #[display("text")] #[contextual] token NAMED_CHARACTER = r"\\N\{[-a-zA-Z0-9 ]+\}";
            #[push(field)] token "{";
        }
        mode single: f_string { #[display("a closing quote")] #[priority(1)] #[pop] token F_END = r"'"; }
        mode double: f_string { #[priority(1)] #[pop] token F_END = r#"""#; }
        mode long: f_string { token TEXT = r"(?&PIECE)|\{\{|\}\}|[\r\n]"; }
        mode long_single: long { #[pop] token F_END = r"'''"; }
        mode long_double: long { #[pop] token F_END = r#"""""#; }

        // Between its braces, a colon starts the format, unless it is inside further brackets.
        token "("; token ")"; token "["; token "]"; token "{"; token "}"; token ":"; token ":=";
        mode brackets: main {
            #[push(brackets)] token "(";
            #[push(brackets)] token "[";
            #[push(brackets)] token "{";
            #[pop] token ")";
            #[pop] token "]";
            #[pop] token "}";
        }
        mode field: brackets {
            #[display("`!r`, `!s` or `!a`")] token CONVERSION = r"![rsa]";
            #[switch(format)] token ":";
            #[switch(format)] token ":=";
        }
        mode format: f_string { token TEXT = r"(?&PIECE)|[\r\n]"; #[pop] token "}"; }

        // ---- Lines and blocks

        pub rule module: Body { lines:line* => make::body(lines) }

        #[display("a statement")]
        rule line: Line { last:compound_statement => Line { before: Vec::new(), last }, simple_line }
        rule simple_line: Line {
            before:(simple_statement ";")* last:simple_statement ";"? newline => Line { before, last },
        }
        rule block: Body {
            ":" newline indent lines:line+ dedent => make::body(lines),
            ":" line:simple_line => make::body(vec![line]),
        }

        // ---- Simple statements

        rule simple_statement: Stmt {
            at:span value:value => make::expression_statement(at, value),
            at:span targets:(value "=")+ value:value => make::assignment(at, targets, value)?,
            at:span target:expressions op:augmented_operator value:value => make::augmented(at, target, op, value)?,
            at:span target:expressions ":" annotation:expression value:("=" value)? =>
                make::annotated(at, target, annotation, value)?,
            at:span "type" name:name parameters:type_parameters? "=" value:expression =>
                make::type_alias(at, name, parameters, value),
            at:span "return" value:expressions? => make::return_(at, value),
            at:span "raise" => make::raise(at, None, None),
            at:span "raise" error:expression cause:("from" expression)? => make::raise(at, Some(error), cause),
            at:span "assert" test:expression message:("," expression)? => make::assert(at, test, message),
            at:span "del" targets:items<primary> => make::delete(at, targets)?,
            at:span "global" names:list1<name, ","> => make::global(at, names),
            at:span "nonlocal" names:list1<name, ","> => make::nonlocal(at, names),
            at:span "import" names:list1<alias<dotted_name>, ","> => make::import(at, names),
            at:span "from" level:dots? module:dotted_name "import" names:imported =>
                make::import_from(at, level.unwrap_or(0), Some(module), names),
            at:span "from" level:dots "import" names:imported => make::import_from(at, level, None, names),
            at:span "pass" => make::pass(at),
            at:span "break" => make::break_(at),
            at:span "continue" => make::continue_(at),
        }

        /// What stands on either side of `=`. Whether it can be assigned to is checked afterwards.
        rule value: Expr { expressions, yield_expression }

        rule augmented_operator: Operator {
            "+=" => Operator::Add, "-=" => Operator::Sub, "*=" => Operator::Mult, "@=" => Operator::MatMult,
            "/=" => Operator::Div, "//=" => Operator::FloorDiv, "%=" => Operator::Mod, "**=" => Operator::Pow,
            "<<=" => Operator::LShift, ">>=" => Operator::RShift,
            "&=" => Operator::BitAnd, "^=" => Operator::BitXor, "|=" => Operator::BitOr,
        }

        rule dots: u32 { all:("." | "...")+ => all.concat().len().try_into()? }
        rule dotted_name: Name { name, at:span words:chain<word, "."> => make::name(at, &words.join(".")) }
        rule alias<Imported>: Alias { at:span name:Imported own:("as" name)? => make::alias(at, name, own) }
        rule imported: Vec<Alias> {
            list1<alias<name>, ",">,
            "(" items<alias<name>> ")",
            at:span star:"*" => vec![make::alias(at, make::name(at, star), None)],
        }

        // ---- Compound statements

        rule compound_statement: Stmt {
            at:span "if" test:named body:block others:elif_clause* last:else_clause? =>
                make::if_(at, test, body, ending(others, last)),
            at:span "while" test:named body:block other:("else" block)? => make::while_(at, test, body, other),
            at:span keyword:"async"? "for" target:targets "in" items:expressions body:block other:("else" block)? =>
                make::for_(at, keyword.into(), target, items, body, other),
            at:span keyword:"async"? "with" items:with_items body:block => make::with(at, keyword.into(), items, body),
            at:span "try" body:block "finally" last:block => make::try_(at, body, Catch::Plain, Vec::new(), None, Some(last)),
            at:span "try" body:block (catch, handlers):handlers other:("else" block)? last:("finally" block)? =>
                make::try_(at, body, catch, handlers, other, last),
            at:span "match" subject:subject ":" newline indent cases:case+ dedent => make::match_(at, subject, cases),
            at:span decorators:decorator* keyword:"async"? "def" name:name types:type_parameters?
                parameters:parameter_list returns:("->" expression)? body:block =>
                make::function(at, Header { decorators, name, types }, keyword.into(), parameters, returns, body),
            at:span decorators:decorator* "class" name:name types:type_parameters? bases:arguments? body:block =>
                make::class(at, Header { decorators, name, types }, bases, body),
        }

        rule elif_clause: Clause { at:span "elif" test:named body:block => make::clause(at, Some(test), body) }
        rule else_clause: Clause { at:span "else" body:block => make::clause(at, None, body) }

        /// `with (a, b):` has two items, though `(a, b)` is an expression too.
        rule with_items: Vec<WithItem> { #[prefer] "(" items<with_item> ")", list1<with_item, ","> }
        #[fork]
        rule with_item: WithItem { at:span value:expression target:("as" target)? => make::with_item(at, value, target)? }

        rule handlers: (Catch, Vec<Handler>) {
            all:handler+ => (Catch::Plain, all),
            all:group_handler+ => (Catch::Groups, all),
        }
        rule handler: Handler {
            at:span "except" body:block => make::handler(at, None, None, body),
            at:span "except" class:expression name:("as" name)? body:block => make::handler(at, Some(class), name, body),
        }
        rule group_handler: Handler {
            at:span "except" "*" class:expression name:("as" name)? body:block => make::handler(at, Some(class), name, body),
        }

        rule decorator: Decorator { at:span "@" value:named newline => make::decorator(at, value) }

        // ---- Parameters

        rule parameter_list: Parameters {
            at:span "(" all:trailing<parameter<variable<expression>, variable<star_expression>>, ","> ")" =>
                make::parameters(at, in_order(all)?),
        }
        rule lambda_parameters: Parameters {
            at:span all:items<parameter<bare_variable, bare_variable>> => make::parameters(at, in_order(all)?),
        }
        rule parameter<Plain, Starred>: Parameter {
            at:span variable:Plain default:("=" expression)? => Parameter::Plain(at, variable, default.map(Box::new)),
            "/" => Parameter::Slash,
            at:span "*" variable:Starred? => Parameter::Star(at, variable),
            at:span "**" variable:Plain => Parameter::DoubleStar(at, variable),
        }
        rule variable<Annotation>: Variable {
            at:span name:name annotation:(":" Annotation)? => make::variable(at, name, annotation),
        }
        rule bare_variable: Variable { at:span name:name => make::variable(at, name, None) }

        rule type_parameters: TypeParameters { at:span "[" all:items<type_parameter> "]" => make::type_parameters(at, all) }
        rule type_parameter: TypeParameter {
            at:span name:name bound:(":" expression)? => make::type_variable(at, name, bound),
            at:span "*" name:name => make::type_variable_tuple(at, name),
            at:span "**" name:name => make::parameter_specification(at, name),
        }

        // ---- Patterns

        rule subject: Expr { named, at:span all:commas<star_named> => make::tuple(at, all, Parentheses::Without) }
        rule case: Case { at:span "case" pattern:patterns guard:("if" named)? body:block => make::case(at, pattern, guard, body) }
        rule patterns: Pattern { pattern, at:span all:commas<star_pattern> => make::sequence_pattern(at, all) }

        #[display("a pattern")]
        rule pattern: Pattern {
            or_pattern,
            at:span inner:or_pattern "as" name:capture => make::as_pattern(at, Some(inner), Some(name.ok_or(NO_WILDCARD)?)),
        }
        rule or_pattern: Pattern {
            closed_pattern,
            at:span all:chain<closed_pattern, "|"> => make::or_pattern(at, all),
        }
        rule closed_pattern: Pattern {
            at:span name:capture => make::as_pattern(at, None, name),
            at:span value:(literal_pattern | attribute_pattern) => make::value_pattern(at, value),
            "(" pattern ")",
            at:span "(" all:commas<star_pattern>? ")" => make::sequence_pattern(at, all.unwrap_or_default()),
            at:span "[" all:trailing<star_pattern, ","> "]" => make::sequence_pattern(at, all),
            at:span "{" entries:trailing<entry_pattern, ","> "}" => make::mapping_pattern(at, entries, None),
            at:span "{" entries:(list1<entry_pattern, ","> ",")? "**" rest:capture ","? "}" =>
                make::mapping_pattern(at, entries.unwrap_or_default(), Some(rest.ok_or(NO_WILDCARD)?)),
            at:span class:class_name arguments:argument_patterns => make::class_pattern(at, class, arguments),
        }
        rule star_pattern: Pattern { pattern, at:span "*" name:capture => make::star_pattern(at, name) }
        rule capture: Option<Name> { at:span text:word => (text != "_").then(|| make::name(at, &text)) }
        rule entry_pattern: (Expr, Pattern) { (literal_pattern | attribute_pattern) ":" pattern }

        rule literal_pattern: Expr {
            constant,
            strings,
            signed<real>,
            signed<imaginary>,
            at:span a:signed<real> "+" b:imaginary => make::binary(at, a, Operator::Add, b),
            at:span a:signed<real> "-" b:imaginary => make::binary(at, a, Operator::Sub, b),
        }
        rule signed<Number>: Expr { Number, at:span "-" number:Number => make::unary(at, UnaryOp::USub, number) }
        rule class_name: Expr { reference, attribute_pattern }
        rule attribute_pattern: Expr { at:span object:class_name "." name:name => make::attribute(at, object, name) }

        rule argument_patterns: ArgumentPatterns {
            at:span "(" positional:trailing<pattern, ","> ")" => make::argument_patterns(at, positional, Vec::new()),
            at:span "(" positional:(list1<pattern, ","> ",")? keywords:items<keyword_pattern> ")" =>
                make::argument_patterns(at, positional.unwrap_or_default(), keywords),
        }
        rule keyword_pattern: KeywordPattern { at:span name:name "=" pattern:pattern => make::keyword_pattern(at, name, pattern) }

        // ---- Lists

        /// One or more, and a comma may follow.
        #[inline]
        rule items<Item>: Vec<Item> { all:list1<Item, ","> ","? => all }
        /// The same, with at least one comma.
        rule commas<Item>: Vec<Item> { all:(Item ",")+ last:Item? => ending(all, last) }
        /// Two or more.
        rule chain<Item, Between>: Vec<Item> {
            a:Item Between b:Item => vec![a, b],
            all:chain<Item, Between> Between last:Item => ending(all, Some(last)),
        }

        rule expressions: Expr { star_expression, at:span all:commas<star_expression> => make::tuple(at, all, Parentheses::Without) }
        rule star_expression: Expr { expression, starred<binary>[-InField] }
        rule star_named: Expr { named, starred<binary> }
        rule starred<Inner>: Expr { at:span "*" inner:Inner => make::starred(at, inner) }

        rule targets: Expr {
            target:target => make::target(target)?,
            at:span all:commas<target> => make::target(make::tuple(at, all, Parentheses::Without))?,
        }
        rule target: Expr { primary, starred<primary> }

        // ---- Expressions

        rule yield_expression: Expr {
            at:span "yield" value:expressions? => make::yield_(at, value),
            at:span "yield" "from" items:expression => make::yield_from(at, items),
        }

        #[display("an expression")]
        rule named: Expr { expression, at:span name:name ":=" value:expression => make::named(at, name, value) }

        // In a field of an f-string, the colon of a lambda would start the format.
        flag InField;

        #[display("an expression")]
        rule expression: Expr {
            disjunction[-InField],
            at:span a:disjunction[-InField] "if" test:disjunction[-InField] "else" b:expression =>
                make::conditional(at, a, test, b),
            #[when(!InField)]
            at:span "lambda" parameters:lambda_parameters? ":" body:expression => make::lambda(at, parameters, body),
        }
        rule disjunction: Expr { conjunction, at:span all:chain<conjunction, "or"> => make::boolean(at, BoolOp::Or, all) }
        rule conjunction: Expr { negation, at:span all:chain<negation, "and"> => make::boolean(at, BoolOp::And, all) }

        #[display("an expression")]
        rule negation: Expr {
            binary,
            at:span first:binary rest:(comparison_operator binary)+ => make::comparison(at, first, rest),
            at:span "not" inner:negation => make::unary(at, UnaryOp::Not, inner),
        }
        rule comparison_operator: CmpOp {
            "==" => CmpOp::Eq, "!=" => CmpOp::NotEq, "<" => CmpOp::Lt, "<=" => CmpOp::LtE, ">" => CmpOp::Gt, ">=" => CmpOp::GtE,
            "is" => CmpOp::Is, "is" "not" => CmpOp::IsNot, "in" => CmpOp::In, "not" "in" => CmpOp::NotIn,
        }

        left "|";
        left "^";
        left "&";
        left "<<" ">>";
        left "+" "-";
        left "*" "@" "/" "//" "%";

        #[display("an expression")]
        rule binary: Expr { unary, at:span a:binary op:operator b:binary => make::binary(at, a, op, b) }
        #[inline]
        rule operator: Operator {
            "|" => Operator::BitOr, "^" => Operator::BitXor, "&" => Operator::BitAnd,
            "<<" => Operator::LShift, ">>" => Operator::RShift, "+" => Operator::Add, "-" => Operator::Sub,
            "*" => Operator::Mult, "@" => Operator::MatMult, "/" => Operator::Div, "//" => Operator::FloorDiv, "%" => Operator::Mod,
        }

        #[display("an expression")]
        rule unary: Expr {
            awaited,
            at:span base:awaited "**" exponent:unary => make::binary(at, base, Operator::Pow, exponent),
            at:span op:sign inner:unary => make::unary(at, op, inner),
        }
        rule sign: UnaryOp { "+" => UnaryOp::UAdd, "-" => UnaryOp::USub, "~" => UnaryOp::Invert }
        rule awaited: Expr { primary, at:span "await" inner:primary => make::await_(at, inner) }

        #[display("an expression")]
        rule primary: Expr {
            atom,
            at:span object:primary "." name:name => make::attribute(at, object, name),
            at:span callee:primary arguments:(arguments | generator_argument) => make::call(at, callee, arguments),
            at:span object:primary "[" index:index "]" => make::subscript(at, object, index),
        }

        rule index: Expr {
            slice,
            at:span all:starred<expression> => make::tuple(at, vec![all], Parentheses::Without),
            at:span all:commas<(slice | starred<expression>)> => make::tuple(at, all, Parentheses::Without),
        }
        rule slice: Expr {
            named,
            at:span from:expression? ":" to:expression? step:(":" expression?)? => make::slice(at, from, to, step.flatten()),
        }

        rule arguments: Arguments {
            at:span "(" positional:trailing<argument, ","> ")" => make::arguments(at, positional, Keywords::new()),
            at:span "(" (positional, keywords):with_keywords ","? ")" => make::arguments(at, positional, keywords),
        }
        rule with_keywords: (Vec<Expr>, Keywords) {
            positional:(list1<argument, ","> ",")? first:keyword => (positional.unwrap_or_default(), [first].into()),
            mut all:with_keywords "," next:keyword => { all.1.push(next); all }
            mut all:with_keywords "," next:starred<expression> => {
                if all.1.iter().any(make::is_unpacked) {
                    Err("an argument with `*` cannot follow one with `**`")?;
                }
                all.0.push(next);
                all
            }
        }
        rule argument: Expr { named, starred<expression> }
        rule keyword: Keyword {
            at:span name:name "=" value:expression => make::keyword(at, Some(name), value),
            at:span "**" value:expression => make::keyword(at, None, value),
        }
        rule generator_argument: Arguments {
            at:span "(" ((item, loops), inside):spanned<(named comprehension+)> ")" =>
                make::arguments(at, vec![make::generator(inside, item, loops, Parentheses::Without)], Keywords::new()),
        }

        rule atom: Expr {
            reference,
            constant,
            real,
            imaginary,
            strings,
            at:span "..." => make::ellipsis(at),
            "(" (named | yield_expression) ")",
            at:span "(" all:commas<star_named>? ")" => make::tuple(at, all.unwrap_or_default(), Parentheses::With),
            at:span "[" all:trailing<star_named, ","> "]" => make::list(at, all),
            at:span "{" all:items<star_named> "}" => make::set(at, all),
            at:span "{" all:trailing<entry, ","> "}" => make::dict(at, all),
            at:span "(" item:named loops:comprehension+ ")" => make::generator(at, item, loops, Parentheses::With),
            at:span "[" item:named loops:comprehension+ "]" => make::list_comprehension(at, item, loops),
            at:span "{" item:named loops:comprehension+ "}" => make::set_comprehension(at, item, loops),
            at:span "{" key:expression ":" value:expression loops:comprehension+ "}" =>
                make::dict_comprehension(at, key, value, loops),
        }
        rule entry: Entry {
            key:expression ":" value:expression => Entry { key: Some(key), value },
            "**" value:binary => Entry { key: None, value },
        }
        rule comprehension: Comprehension {
            at:span keyword:"async"? "for" target:targets "in" items:disjunction tests:("if" disjunction)* =>
                make::comprehension(at, keyword.into(), target, items, tests),
        }

        // ---- Names and literals

        rule name: Name { at:span text:word => make::name(at, &text) }
        rule reference: Expr { at:span text:word => make::reference(at, &text) }
        #[inline]
        rule word: Cow<'_, str> { text:NAME => text.into(), text:WIDE_NAME => make::normalized(text) }

        rule constant: Expr {
            at:span "None" => make::none(at),
            at:span "True" => make::truth(at, true),
            at:span "False" => make::truth(at, false),
        }
        rule real: Expr { at:span text:INTEGER => make::integer(at, text)?, at:span text:FLOAT => make::float(at, text)? }
        rule imaginary: Expr { at:span text:IMAGINARY => make::imaginary(at, text)? }

        /// Those that stand side by side are one.
        rule strings: Expr {
            at:span first:string rest:string* => make::strings(at, first, rest),
            at:span first:bytes rest:bytes* => make::byte_strings(at, first, rest),
        }
        rule bytes: Bytes { at:span text:BYTES => make::bytes(at, text)? }
        rule string: Str {
            at:span text:STRING => make::string(at, text)?,
            UNCLOSED,
            at:span fields:f_string => make::f_string(at, fields, source)?,
        }

        rule f_string: Vec<Field> {
            (F_SINGLE | F_DOUBLE | F_LONG_SINGLE | F_LONG_DOUBLE) fields:fields<(TEXT | NAMED_CHARACTER)> F_END => fields,
            (RAW_SINGLE | RAW_DOUBLE | RAW_LONG_SINGLE | RAW_LONG_DOUBLE) fields:fields<TEXT> F_END => fields,
        }

        /// The text needs no value, since it is what lies between the fields.
        rule fields<Text>: Vec<Field> { Text* all:field_and_text<Text>* => all }
        rule field_and_text<Text>: Field { field:field<Text> Text* => field }
        rule field<Text>: Field {
            at:span "{" value:value[+InField] shown:"="? conversion:spanned<CONVERSION>? format:format<Text>? "}" =>
                Field { at, value, is_shown: shown.is_some(), conversion: conversion.map(|it| it.1), format },
        }
        rule format<Text>: Format { at:span (":" | ":=") fields:fields<Text> => Format { at, fields } }
    }
}
