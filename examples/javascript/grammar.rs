//! The grammar of ECMAScript 2023, with the forms that its Annex B adds for web browsers.

parsegen::grammar! {
    #[algorithm(ielr)]
    pub mod js(arena: &'input Arena) {
        use super::super::{ast::*, checks};

        // Whether `in` is an operator, and whether `yield`, `await` and `return` are allowed. A rule hands
        // these down to all that is in it, unless a part such as `expr[+In]` sets one.
        flag In Yield Await Return;

        // ---- Tokens

        pattern LINE = r"[^\n\r\u2028\u2029]*";
        pattern REMARK = r"([^*]|\*+[^*/])*\**";
        skip r"([\t\n\v\f\ufeff\p{Zs}]|\r\n)+";
        skip r"(//|<!--)(?&LINE)";
        skip r"/\*(?&REMARK)\*/";
        #[line_break] #[priority(1)]
        skip r"[\r\u2028\u2029]|/\*(?&REMARK)[\r\u2028\u2029](?&REMARK)\*/";
        #[contextual] #[line_start] token HASHBANG = r"#!(?&LINE)";
        #[contextual] token HTML_COMMENT = r"-->(?&LINE)";

        /// A semicolon that the text leaves out.
        #[display("`;`")] token END = implied(newline, "}");

        pattern HEX = r"[0-9a-fA-F]";
        pattern UNICODE = r"\\u((?&HEX){4}|\{0*((?&HEX){1,5}|10(?&HEX){4})\})";
        pattern FIRST = r"[\p{ID_Start}$_]";
        pattern NEXT = r"[\p{ID_Continue}$\u200c\u200d]";
        #[display("a name")] token NAME = r"(?&FIRST)(?&NEXT)*";
        #[display("a name")]
        token ESCAPED_NAME: &str = r"((?&FIRST)(?&NEXT)*)?(?&UNICODE)((?&NEXT)|(?&UNICODE))*"
            => |text| checks::escaped_name(text)?;
        #[fork] soft "async" as NAME;
        #[display("a private name")] token PRIVATE = r"#((?&FIRST)|(?&UNICODE))((?&NEXT)|(?&UNICODE))*";

        pattern DIGITS = r"[0-9](_?[0-9])*";
        pattern INTEGER = r"0|[1-9](_?[0-9])*";
        #[display("a number")] #[not_before(r"(?&FIRST)|[0-9\\]")]
        token NUMBER = r"(?xi)
              (((?&INTEGER) | 0[0-9]*[89][0-9]*) (\.(?&DIGITS)?)? | \.(?&DIGITS)) (e[+-]?(?&DIGITS))?
            | (0x(?&HEX)(_?(?&HEX))* | 0o[0-7](_?[0-7])* | 0b[01](_?[01])* | (?&INTEGER)) (?-i:n)?
            | 0[0-7]+";
        #[not_before(r"[0-9]")] token "?.";

        pattern ESCAPE = r"\\([^xu]|x(?&HEX){2}|\r\n)|(?&UNICODE)";
        #[display("a string")] token STRING = r#""([^"\\\n\r]|(?&ESCAPE))*"|'([^'\\\n\r]|(?&ESCAPE))*'"#;

        pattern QUOTED = r"\\[^\n\r\u2028\u2029]";
        pattern CLASS = r"\[([^\]\\\n\r\u2028\u2029]|(?&QUOTED))*\]";
        pattern ATOM = r"[^*/\[\\\n\r\u2028\u2029]|(?&QUOTED)|(?&CLASS)";
        #[display("a regular expression")] #[contextual] token REGEX = r"/(?&ATOM)((?&ATOM)|\*)*/(?&NEXT)*";

        pattern TEXT = r"([^`\\$]|\$*\\(?s:.)|\$+[^`\\${])*\$*";
        #[display("a template")] token TEMPLATE = r"`(?&TEXT)`";
        #[display("a template")] token TEMPLATE_HEAD = r"`(?&TEXT)\$\{";
        #[display("the rest of a template")] #[contextual] token TEMPLATE_MIDDLE = r"\}(?&TEXT)\$\{";
        #[display("the rest of a template")] #[contextual] token TEMPLATE_TAIL = r"\}(?&TEXT)`";

        // Where a block or a declaration can start, these three start one, and never an expression.
        #[display("`{`")] token OBJECT = r"\{";
        #[display("`function`")] #[priority(1)] token FUNCTION_VALUE = r"function";
        #[display("`class`")] #[priority(1)] token CLASS_VALUE = r"class";
        #[allow(unused)] soft "{" as OBJECT;
        #[allow(unused)] soft "function" as FUNCTION_VALUE;
        #[allow(unused)] soft "class" as CLASS_VALUE;

        // ---- Scripts and modules

        pub rule script: Block<'_> { HASHBANG? body:item[+In]* => arena.all(body) }
        pub rule module: Block<'_> { HASHBANG? body:module_item[+In, +Await]* => arena.all(body) }

        rule module_item: Statement<'_> {
            item,
            "import" from:STRING end => Statement::Import(&[], from),
            "import" names:imports "from" from:STRING end => Statement::Import(names, from),
            "export" "*" name:("as" export_name)? "from" from:STRING end =>
                Statement::Export(arena.all(vec![("*", name)]), Some(from)),
            "export" "{" names:trailing<(export_name ("as" export_name)?), ","> "}" from:("from" STRING)? end =>
                Statement::Export(arena.all(names), from),
            "export" inner:(declaration | variable_statement) => Statement::ExportDeclaration(arena.one(inner)),
            "export" "default" inner:default_export => Statement::ExportDefault(arena.one(inner)),
        }

        rule imports: &[Renaming<'_>] {
            name:identifier => arena.all(vec![("default", Some(name))]),
            name:identifier "," more:named_imports => arena.all([vec![("default", Some(name))], more].concat()),
            names:named_imports => arena.all(names),
        }
        rule named_imports: Vec<Renaming<'_>> {
            "*" "as" name:identifier => vec![("*", Some(name))],
            "{" trailing<import, ","> "}",
        }
        rule import: Renaming<'_> { name:identifier => (name, None), from:export_name "as" name:identifier => (from, Some(name)) }
        rule export_name: &str { name, STRING }

        rule default_export: Statement<'_> {
            inner:function<"function", identifier?> => Statement::Function(inner),
            "class" name:identifier? class:class_tail => Statement::Class(arena.one(Class { name, ..class })),
            value:assignment end => Statement::Expression(value),
        }

        // ---- Statements

        rule end { ";", END }

        #[display("a statement")]
        rule item: Statement<'_> { statement, declaration }

        #[display("a statement")]
        rule statement: Statement<'_> {
            (";" | HTML_COMMENT) => Statement::Empty,
            value:expr end => Statement::Expression(value),
            body:block => Statement::Block(body),
            variable_statement,
            #[shift("else")]
            "if" test:condition then:clause other:("else" clause)? => Statement::If(arena.one((test, then, other))),
            "while" test:condition body:statement => Statement::While(arena.one((test, body))),
            #[shift(";")]
            "do" body:statement "while" test:condition ";"? => Statement::DoWhile(arena.one((body, test))),
            "for" head:for_head body:statement => Statement::For(arena.one((head, body))),
            "with" object:condition body:statement => Statement::With(arena.one((object, body))),
            "switch" value:condition "{" cases:cases "}" => Statement::Switch(arena.one((value, cases))),
            "try" body:block catch:catch last:("finally" block)? => Statement::Try(arena.one((body, Some(catch), last))),
            "try" body:block "finally" last:block => Statement::Try(arena.one((body, None, Some(last)))),
            label:identifier ":" body:clause => Statement::Labelled(label, arena.one(body)),
            word:("break" | "continue") label:(same_line identifier)? end => Statement::Jump(word, label),
            #[when(Return)]
            "return" value:(same_line expr)? end => Statement::Return(value),
            "throw" same_line value:expr end => Statement::Throw(value),
            "debugger" end => Statement::Debugger,
        }

        rule block: Block<'_> { "{" body:item* "}" => arena.all(body) }
        rule condition: Expr<'_> { "(" expr ")" }
        rule clause: Statement<'_> {
            statement,
            "function" name:identifier code:code => Statement::Function(arena.function(Kind::Plain, Some(name), code)),
        }

        rule cases: &[Case<'_>] {
            before:case* default:(default_case case*)? => {
                let rest = default.into_iter().flat_map(|(default, after)| [default].into_iter().chain(after));
                arena.all(before.into_iter().chain(rest).collect())
            }
        }
        rule case: Case<'_> { "case" test:expr ":" body:item* => (Some(test), arena.all(body)) }
        rule default_case: Case<'_> { "default" ":" body:item* => (None, arena.all(body)) }
        rule catch: Catch<'_> { "catch" ("(" binding ")")? block }

        rule for_head: Head<'_> {
            "(" start:for_start[-In]? ";" test:expr? ";" step:expr? ")" => Head::Steps(start, test, step),
            "(" (keyword, each):for_each "in" object:expr ")" => Head::Each("in", keyword, each, object),
            "(" (keyword, each):for_each "of" items:assignment ")" => Head::Each("of", keyword, each, items),
            #[when(Await)]
            "await" "(" (keyword, each):for_each "of" items:assignment ")" => Head::Each("await", keyword, each, items),
            "(" "var" name:identifier value:initializer[-In] "in" object:expr ")" =>
                Head::Each("in", Some("var"), arena.initialized(Pattern::Name(name), Some(value)), object),
        }
        rule for_start: Statement<'_> {
            value:expr => Statement::Expression(value),
            variables<("var" | "let" | "const")>,
        }
        rule for_each: (Option<&str>, Pattern<'_>) {
            keyword:("var" | "let" | "const") each:binding => (Some(keyword), each),
            each:target => (None, each),
        }

        // ---- Declarations

        rule declaration: Statement<'_> {
            inner:function<"function", named> => Statement::Function(inner),
            "class" name:named class:class_tail => Statement::Class(arena.one(Class { name, ..class })),
            inner:variables<("let" | "const")> end => inner,
        }
        rule named: Option<&str> { name:identifier => Some(name) }

        rule variable_statement: Statement<'_> { inner:variables<"var"> end => inner }
        #[inline]
        rule variables<Keyword>: Statement<'_> {
            keyword:Keyword all:list1<initialized<binding>, ","> =>
                Statement::Variables((keyword, arena.all(checks::initialized(keyword, all)?))),
        }
        #[fork]
        rule initializer: Expr<'_> { "=" assignment }

        // ---- Functions and classes

        rule function<Keyword, Name>: &Function<'_> {
            Keyword name:Name code:code => arena.function(Kind::Plain, name, code),
            Keyword "*" name:Name code:generator_code => arena.function(Kind::Generator, name, code),
            "async" same_line Keyword name:Name code:async_code => arena.function(Kind::Async, name, code),
            "async" same_line Keyword "*" name:Name code:async_generator_code =>
                arena.function(Kind::AsyncGenerator, name, code),
        }

        rule code: Code<'_> { signed[-Yield, -Await] }
        rule generator_code: Code<'_> { signed[+Yield, -Await] }
        rule async_code: Code<'_> { signed[-Yield, +Await] }
        rule async_generator_code: Code<'_> { signed[+Yield, +Await] }
        rule signed: Code<'_> { parameters body }

        rule parameters: &[Pattern<'_>] {
            "(" all:trailing<parameter, ","> ")" => arena.all(all),
            "(" all:(list1<parameter, ","> ",")? "..." rest:binding ")" =>
                arena.ending(all.unwrap_or_default(), Some(Pattern::Rest(arena.one(rest)))),
        }
        #[inline]
        rule parameter: Pattern<'_> { initialized<binding>[+In] }
        rule body: Body<'_> { body:block[+In, +Return] => Body::Block(body) }

        /// What looks like parameters may be an expression in parentheses, until `=>` comes.
        #[fork]
        rule arrow: &Function<'_> {
            parameters:arrow_parameters body:arrow_body[-Yield, -Await] =>
                arena.function(Kind::Plain, None, (parameters, body)),
            "async" same_line parameters:arrow_parameters[+Await] body:arrow_body[-Yield, +Await] =>
                arena.function(Kind::Async, None, (parameters, body)),
        }
        rule arrow_parameters: &[Pattern<'_>] {
            name:identifier same_line "=>" => arena.all(vec![Pattern::Name(name)]),
            parameters same_line "=>",
        }
        rule arrow_body: Body<'_> { body, value:assignment => Body::Expression(value) }

        rule method<Key>: Member<'_> {
            key:Key code:code => Member::Method(key, arena.function(Kind::Plain, None, code)),
            "*" key:Key code:generator_code => Member::Method(key, arena.function(Kind::Generator, None, code)),
            "async" same_line key:Key code:async_code => Member::Method(key, arena.function(Kind::Async, None, code)),
            "async" same_line "*" key:Key code:async_generator_code =>
                Member::Method(key, arena.function(Kind::AsyncGenerator, None, code)),
            "get" key:Key "(" ")" body:body[-Yield, -Await] =>
                Member::Method(key, arena.function(Kind::Getter, None, (&[], body))),
            "set" key:Key (value, body):("(" parameter ")" body)[-Yield, -Await] =>
                Member::Method(key, arena.function(Kind::Setter, None, (arena.all(vec![value]), body))),
        }

        rule class_tail: Class<'_> {
            parent:("extends" left_side)? "{" members:class_member* "}" =>
                Class { name: None, parent, members: arena.all(members.into_iter().flatten().collect()) },
        }
        rule class_member: Option<Member<'_>> {
            ";" => None,
            member:member => Some(member),
            "static" member:member => Some(Member::Static(arena.one(member))),
            "static" body:block[+In, -Yield, +Await, -Return] => Some(Member::Block(body)),
        }
        rule member: Member<'_> {
            method<class_key>,
            key:class_key value:initializer[+In, -Yield, -Await]? end => Member::Value(key, value),
        }
        rule class_key: Key<'_> { key, name:PRIVATE => Key::Name(name) }

        // ---- Patterns

        /// What a declaration or a parameter binds.
        #[fork]
        rule binding: Pattern<'_> { name:identifier => Pattern::Name(name), destructured<binding> }

        /// What can be assigned to. It looks like an expression until the `=` comes.
        #[fork]
        rule target: Pattern<'_> { place, destructured<target> }
        #[fork]
        rule place: Pattern<'_> {
            name:identifier => Pattern::Name(name),
            property:(property<member_expr> | property<call> | super_property) => Pattern::Property(property),
            "(" place ")",
        }

        rule initialized<Inner>: Pattern<'_> { inner:Inner value:initializer? => arena.initialized(inner, value) }

        #[fork]
        rule destructured<Inner>: Pattern<'_> {
            "[" items:(initialized<Inner>[+In]? ",")* last:(initialized<Inner>[+In] | rest<Inner>)? "]" =>
                Pattern::Array(arena.ending(items, last.map(Some))),
            OBJECT fields:(field<Inner> ",")* last:(field<Inner> | rest_of_object<Inner>)? "}" =>
                Pattern::Object(arena.ending(fields, last)),
        }
        #[fork]
        rule field<Inner>: (Option<Key<'_>>, Pattern<'_>) {
            key:key ":" value:initialized<Inner>[+In] => (Some(key), value),
            name:identifier value:initializer[+In]? =>
                (Some(Key::Name(name)), arena.initialized(Pattern::Name(name), value)),
        }
        rule rest<Inner>: Pattern<'_> { "..." inner:Inner => Pattern::Rest(arena.one(inner)) }
        rule rest_of_object<Inner>: (Option<Key<'_>>, Pattern<'_>) { inner:rest<Inner> => (None, checks::plain_rest(inner)?) }

        // ---- Expressions

        #[display("an expression")]
        rule expr: Expr<'_> { assignment, a:expr op:"," b:assignment => Expr::Binary(op, arena.one([a, b])) }

        #[display("an expression")]
        rule assignment: Expr<'_> {
            short_circuit,
            test:short_circuit "?" a:assignment[+In] ":" b:assignment => Expr::Conditional(arena.one([test, a, b])),
            target:target op:"=" value:assignment => Expr::Assign(op, arena.one((target, value))),
            target:place op:compound_operator value:assignment => Expr::Assign(op, arena.one((target, value))),
            function:arrow => Expr::Arrow(function),
            #[when(Yield)] "yield" value:(same_line assignment)? => Expr::Yield(value.map(|it| arena.one(it))),
            #[when(Yield)] "yield" same_line "*" value:assignment => Expr::Prefix("yield*", arena.one(value)),
        }
        rule compound_operator: &str {
            "+=", "-=", "*=", "/=", "%=", "**=", "<<=", ">>=", ">>>=", "&=", "|=", "^=", "&&=", "||=", "??=",
        }

        // `??` does not mix with `||` and `&&`.
        rule short_circuit: Expr<'_> { logical, coalescing }
        rule coalescing: Expr<'_> { a:(coalescing | binary) op:"??" b:binary => Expr::Binary(op, arena.one([a, b])) }
        rule logical: Expr<'_> { binary, a:logical op:("||" | "&&") b:logical => Expr::Binary(op, arena.one([a, b])) }

        left "||";
        left "&&";
        left "|";
        left "^";
        left "&";
        left "==" "!=" "===" "!==";
        left "<" ">" "<=" ">=" "instanceof" "in";
        left "<<" ">>" ">>>";
        left "+" "-";
        left "*" "/" "%";

        rule binary: Expr<'_> {
            power,
            a:binary op:operator b:binary => Expr::Binary(op, arena.one([a, b])),
            #[when(In)] a:PRIVATE op:"in" b:binary => Expr::Binary(op, arena.one([Expr::Name(a), b])),
        }
        #[inline]
        rule operator: &str {
            "|", "^", "&", "==", "!=", "===", "!==", "<", ">", "<=", ">=", "instanceof", #[when(In)] "in",
            "<<", ">>", ">>>", "+", "-", "*", "/", "%",
        }

        #[display("an expression")]
        rule power: Expr<'_> { unary, a:update op:"**" b:power => Expr::Binary(op, arena.one([a, b])) }

        #[display("an expression")]
        rule unary: Expr<'_> { update, op:prefix_operator a:unary => Expr::Prefix(op, arena.one(a)) }
        rule prefix_operator: &str { "!", "~", "+", "-", "typeof", "void", "delete", #[when(Await)] "await" }

        rule update: Expr<'_> {
            left_side,
            op:("++" | "--") a:unary => Expr::Prefix(op, arena.one(checks::updatable(a)?)),
            a:left_side same_line op:("++" | "--") => Expr::Postfix(op, arena.one(checks::updatable(a)?)),
        }

        rule left_side: Expr<'_> { new, call, optional_chain }
        rule new: Expr<'_> { member_expr, "new" class:new => Expr::New(arena.one(class), &[]) }

        rule member_expr: Expr<'_> {
            primary,
            property:(property<member_expr> | super_property) => Expr::Property(property),
            tag:member_expr parts:template => Expr::Tagged(arena.one(tag), parts),
            "new" class:member_expr arguments:arguments => Expr::New(arena.one(class), arguments),
            "new" "." "target" => Expr::Literal("new.target"),
            "import" "." "meta" => Expr::Literal("import.meta"),
        }
        rule call: Expr<'_> {
            callee:(member_expr | call) arguments:arguments => Expr::Call(arena.one(callee), arguments),
            word:"super" arguments:arguments => Expr::Call(arena.one(Expr::Literal(word)), arguments),
            word:"import" "(" name:assignment[+In] ")" => Expr::Call(arena.one(Expr::Literal(word)), arena.all(vec![name])),
            property:property<call> => Expr::Property(property),
            tag:call parts:template => Expr::Tagged(arena.one(tag), parts),
        }
        rule optional_chain: Expr<'_> {
            object:optional key:(after_dot | computed) => Expr::Property(arena.one((object, key))),
            callee:(optional | optional_chain) arguments:arguments => Expr::Call(arena.one(callee), arguments),
            property:property<optional_chain> => Expr::Property(property),
        }
        rule optional: Expr<'_> { a:(member_expr | call | optional_chain) op:"?." => Expr::Postfix(op, arena.one(a)) }

        rule property<Object>: &(Expr<'_>, Key<'_>) { object:Object key:("." after_dot | computed) => arena.one((object, key)) }
        rule super_property: &(Expr<'_>, Key<'_>) { word:"super" key:("." after_dot | computed) => arena.one((Expr::Literal(word), key)) }
        rule after_dot: Key<'_> { name:(name | PRIVATE) => Key::Name(name) }
        rule computed: Key<'_> { "[" index:expr[+In] "]" => Key::Computed(arena.one(index)) }

        rule arguments: &[Expr<'_>] { "(" all:trailing<element, ","> ")" => arena.all(all) }
        rule element: Expr<'_> { assignment[+In], op:"..." all:assignment[+In] => Expr::Prefix(op, arena.one(all)) }

        rule primary: Expr<'_> {
            name:identifier => Expr::Name(name),
            text:literal => Expr::Literal(text),
            parts:template => Expr::Template(checks::cooked(parts)?),
            "(" expr[+In] ")",
            "[" items:(element? ",")* last:element? "]" => Expr::Array(arena.ending(items, last.map(Some))),
            OBJECT members:trailing<object_member, ","> "}" => Expr::Object(arena.all(members)),
            inner:function<FUNCTION_VALUE, identifier[-Yield, -Await]?> => Expr::Function(inner),
            CLASS_VALUE name:identifier? class:class_tail => Expr::Class(arena.one(Class { name, ..class })),
        }
        rule literal: &str { NUMBER, STRING, REGEX, "true", "false", "null", "this" }

        rule template: &[Expr<'_>] {
            text:TEMPLATE => arena.all(vec![Expr::Literal(text)]),
            head:TEMPLATE_HEAD parts:(expr[+In] TEMPLATE_MIDDLE)* last:expr[+In] tail:TEMPLATE_TAIL => {
                let parts = parts.into_iter().chain([(last, tail)]).flat_map(|(value, text)| [value, Expr::Literal(text)]);
                arena.all([Expr::Literal(head)].into_iter().chain(parts).collect())
            }
        }

        rule object_member: Member<'_> {
            key:key ":" value:assignment[+In] => Member::Value(key, Some(value)),
            name:identifier => Member::Value(Key::Name(name), None),
            method<key>,
            "..." all:assignment[+In] => Member::Spread(all),
        }
        rule key: Key<'_> {
            name:(name | STRING | NUMBER) => Key::Name(name),
            "[" value:assignment[+In] "]" => Key::Computed(arena.one(value)),
        }

        // ---- Names

        #[display("a name")]
        rule identifier: &str { word, #[when(!Yield)] "yield", #[when(!Await)] "await" }

        /// After a dot and as a key, any word will do.
        #[display("a name")]
        rule name: &str { word, "yield", "await", reserved }

        rule word: &str {
            NAME, ESCAPED_NAME, "as", "from", "get", "meta", "of", "set", "static", "target",
            #[shift("[", "of")] "let",
        }
        rule reserved: &str {
            "break", "case", "catch", "class", "const", "continue", "debugger", "default", "delete", "do", "else",
            "enum", "export", "extends", "false", "finally", "for", "function", "if", "import", "in", "instanceof",
            "new", "null", "return", "super", "switch", "this", "throw", "true", "try", "typeof", "var", "void",
            "while", "with",
        }
    }
}
