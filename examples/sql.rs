//! SQL's `SELECT`, with keywords in any case, some of which are also good names:
//! `cargo run --example sql -- "select first, last from people order by last nulls first"`.

#[derive(Debug, PartialEq)]
struct Select<'a> {
    /// `None` for `*`.
    columns: Option<Vec<(Expr<'a>, Option<&'a str>)>>,
    table: &'a str,
    filter: Option<Expr<'a>>,
    order: Vec<Ordering<'a>>,
    limit: Option<u64>,
}

#[derive(Debug, PartialEq)]
struct Ordering<'a> {
    key: Expr<'a>,
    is_descending: bool,
    has_nulls_first: bool,
}

#[derive(Debug, PartialEq)]
enum Expr<'a> {
    Column(&'a str),
    Number(u64),
    Text(String),
    Not(Box<Expr<'a>>),
    Binary(Box<Expr<'a>>, String, Box<Expr<'a>>),
}

parsegen::grammar! {
    mod sql {
        skip r"\s+";
        skip r"--[^\n]*";
        #[display("a name")] token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
        #[display("a number")] token NUMBER: u64 = r"[0-9]+" => |text| text.parse()?;
        #[display("a string")] token TEXT: String = r"'([^']|'')*'" => |text| text[1..text.len() - 1].replace("''", "'");

        // These are keywords only where the parser can take them, and names everywhere else.
        soft "asc"i "desc"i "nulls"i "first"i "last"i "limit"i as NAME;

        left "or"i;
        left "and"i;
        precedence "not"i;
        nonassoc "=" "<>" "<" ">";
        left "+" "-";
        left "*";

        pub rule select: Select<'input> {
            "select"i columns:columns
            "from"i table:NAME
            filter:("where"i expr)?
            order:("order"i "by"i list1<ordering, ",">)?
            limit:("limit"i NUMBER)?
            ";"?
                => Select { columns, table, filter, order: order.unwrap_or_default(), limit },
        }

        rule columns: Option<Vec<(Expr<'input>, Option<&'input str>)>> {
            "*" => None,
            columns:list1<(expr ("as"i NAME)?), ","> => Some(columns),
        }

        rule ordering: Ordering<'input> {
            key:expr direction:("asc"i | "desc"i)? nulls:("nulls"i ("first"i | "last"i))? => Ordering {
                key,
                is_descending: direction.is_some_and(|word| word.eq_ignore_ascii_case("desc")),
                has_nulls_first: nulls.is_some_and(|word| word.eq_ignore_ascii_case("first")),
            },
        }

        #[display("an expression")]
        rule expr: Expr<'input> {
            a:expr op:("or"i | "and"i | "=" | "<>" | "<" | ">" | "+" | "-" | "*") b:expr
                => Expr::Binary(a.into(), op.to_lowercase(), b.into()),
            "not"i a:expr => Expr::Not(a.into()),
            name:NAME => Expr::Column(name),
            n:NUMBER => Expr::Number(n),
            text:TEXT => Expr::Text(text),
            "(" expr ")",
        }
    }
}

fn main() {
    let text = std::env::args()
        .nth(1)
        .unwrap_or("select first, last from people order by last nulls first".into());
    match sql::select(&text) {
        Ok(select) => println!("{select:#?}"),
        Err(error) => {
            eprintln!("{}", error.render(&text));
            std::process::exit(1);
        }
    }
}

#[test]
fn soft_keywords_are_names_where_they_must_be() {
    let select =
        sql::select("SeLeCt * FROM limit ORDER BY desc DESC NULLS FIRST LIMIT 3;").unwrap();
    assert_eq!((select.table, select.limit), ("limit", Some(3)));
    assert_eq!(
        select.order,
        [Ordering { key: Expr::Column("desc"), is_descending: true, has_nulls_first: true }]
    );
    assert_eq!(
        sql::select("select * from select").unwrap_err().to_string(),
        "1:15: expected a name, found `select`"
    );
}
