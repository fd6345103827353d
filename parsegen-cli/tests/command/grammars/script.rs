//! Keywords, a soft keyword, `nonassoc`, a mode and a hook: all that can spoil a sentence.

parsegen::grammar! {
    pub mod script {
        skip r"[ \n]+";
        token ID = r"[a-z]{1,2}";
        token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
        #[scan(|_, rest| rest.find('`').map(|at| at + 1))]
        token RAW = "`";
        soft "go" as ID;

        #[push(string)]
        token OPEN = "\"";
        mode string {
            token TEXT = r#"[^"{]+"#;
            #[push(main)]
            token "{";
            #[pop]
            token CLOSE = "\"";
        }
        #[pop]
        token "}";

        nonassoc "<";
        left "+";

        pub rule program { statement* }

        rule statement {
            "if" expr "do" statement,
            "go" "to" ID ";",
            "in" ID "=" expr ";",
        }

        rule expr {
            expr "<" expr,
            expr "+" expr,
            ID ("(" list<expr, ","> ")")?,
            NUM,
            RAW,
            OPEN (TEXT | "{" expr "}")* CLOSE,
        }
    }
}
