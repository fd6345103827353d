//! A formatter that keeps comments, over the typed views of a grammar without actions:
//! `cargo run --example formatter -- "fn main(){let x=1+2;/* why */print(x);}"`.

use std::iter::Peekable;

use parsegen::{Node, NodeKind, ParseError};
use script::view::{Block, Else, Expr, Function, If, Program, Statement, SyntaxKind};

parsegen::grammar! {
    #[views]
    mod script {
        skip r"\s+";
        skip LINE_COMMENT = r"//[^\r\n]*";
        skip BLOCK_COMMENT = r"(?s)/\*.*?\*/";
        token NAME = r"[a-z_][a-z_0-9]*";
        token NUMBER = r"[0-9]+";
        token STRING = r#""[^"\n]*""#;

        nonassoc "<" "==";
        left "+" "-";
        left "*" "/";
        precedence "!";
        precedence "(";

        pub rule program { functions:function* }
        rule function { "fn" name:NAME "(" parameters:list<NAME, ","> ")" body:block }
        rule block { "{" statements:statement* "}" }

        rule statement {
            "let" name:NAME "=" value:expr ";",
            "return" value:expr? ";",
            "while" test:expr body:block,
            r#if,
            #[view(Expr)] value:expr ";",
        }
        rule r#if { "if" test:expr then:block otherwise:r#else? }
        rule r#else { #[view(Block)] "else" block, #[view(If)] "else" r#if }

        rule expr {
            #[view(Binary)] left:expr operator:("<" | "==" | "+" | "-" | "*" | "/") right:expr,
            #[view(Not)] "!" operand:expr,
            #[view(Call)] callee:expr "(" arguments:list<expr, ","> ")",
            #[view(Group)] "(" inner:expr ")",
            NAME,
            NUMBER,
            STRING,
        }
    }
}

fn format(text: &str) -> Result<String, ParseError> {
    let tree = script::ProgramParser::new().tree(text)?;
    let leaves = Vec::from_iter(tree.root().leaves()).into_iter().peekable();
    let mut printer = Printer { text, leaves, out: String::new(), depth: 0, gap: Gap::None };
    let printed = tree.root().cast().and_then(|program| printer.program(program));
    printed.expect("only a repaired tree lacks parts");
    Ok(printer.out)
}

/// The views say where the gaps go. The tokens and comments come from the leaves, so none can get lost.
struct Printer<'t> {
    text: &'t str,
    leaves: Peekable<std::vec::IntoIter<Node<'t>>>,
    out: String,
    depth: usize,
    /// What comes before the next thing to print.
    gap: Gap,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    Space,
    Line,
    BlankLine,
}

impl<'t> Printer<'t> {
    fn program(&mut self, program: Program<'t>) -> Option<()> {
        for function in program.functions() {
            self.function(function)?;
            self.gap(Gap::BlankLine);
        }
        self.comments();
        self.out.extend((!self.out.is_empty()).then_some('\n'));
        Some(())
    }

    fn function(&mut self, function: Function<'t>) -> Option<()> {
        self.keyword();
        self.token();
        self.arguments(function.parameters(), Self::leaf)?;
        self.block(function.body()?)
    }

    fn block(&mut self, block: Block<'t>) -> Option<()> {
        self.gap(Gap::Space);
        self.token();
        self.depth += 1;
        let start = self.out.len();
        for statement in block.statements() {
            self.gap(Gap::Line);
            self.statement(statement)?;
        }
        self.comments();
        self.depth -= 1;
        self.gap = if self.out.len() > start { Gap::Line } else { Gap::None };
        self.token();
        Some(())
    }

    fn statement(&mut self, statement: Statement<'t>) -> Option<()> {
        match statement {
            Statement::Let(it) => {
                self.keyword();
                self.leaf(it.name()?)?;
                self.operator();
                self.expr(it.value()?)?;
            }
            Statement::Return(it) => {
                self.token();
                if let Some(value) = it.value() {
                    self.gap(Gap::Space);
                    self.expr(value)?;
                }
            }
            Statement::While(it) => {
                self.keyword();
                self.expr(it.test()?)?;
                return self.block(it.body()?);
            }
            Statement::If(it) => return self.conditional(it),
            Statement::Expr(it) => self.expr(it.value()?)?,
        }
        self.token();
        Some(())
    }

    fn conditional(&mut self, conditional: If<'t>) -> Option<()> {
        self.keyword();
        self.expr(conditional.test()?)?;
        self.block(conditional.then()?)?;
        let Some(otherwise) = conditional.otherwise() else { return Some(()) };
        self.operator();
        match otherwise {
            Else::Block(it) => self.block(it.block()?),
            Else::If(it) => self.conditional(it.r#if()?),
        }
    }

    fn expr(&mut self, expr: Expr<'t>) -> Option<()> {
        match expr {
            Expr::Binary(it) => {
                self.expr(it.left()?)?;
                self.operator();
                self.expr(it.right()?)
            }
            Expr::Not(it) => {
                self.token();
                self.expr(it.operand()?)
            }
            Expr::Call(it) => {
                self.expr(it.callee()?)?;
                self.arguments(it.arguments(), Self::expr)
            }
            Expr::Group(it) => self.arguments(it.inner().into_iter(), Self::expr),
            Expr::Name(leaf) | Expr::Number(leaf) | Expr::String(leaf) => self.leaf(leaf),
        }
    }

    /// Items with commas between them, in brackets.
    fn arguments<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        print: fn(&mut Self, T) -> Option<()>,
    ) -> Option<()> {
        self.token();
        for (index, item) in items.enumerate() {
            if index > 0 {
                self.keyword();
            }
            print(self, item)?;
        }
        self.token();
        Some(())
    }

    fn leaf(&mut self, leaf: Node<'t>) -> Option<()> {
        (self.token() == Some(leaf)).then_some(())
    }

    fn operator(&mut self) {
        self.gap(Gap::Space);
        self.keyword();
    }

    fn keyword(&mut self) {
        self.token();
        self.gap(Gap::Space);
    }

    /// Prints the next token, and the comments before it.
    fn token(&mut self) -> Option<Node<'t>> {
        let line_breaks = self.comments();
        let token = self.leaves.next()?;
        if self.gap == Gap::Line && line_breaks > 1 {
            self.gap(Gap::BlankLine);
        }
        self.write(token);
        Some(token)
    }

    /// A comment stays on the line of the token before it, or on one of its own. Returns the line breaks after the last.
    fn comments(&mut self) -> usize {
        let mut line_breaks = 0;
        while let Some(leaf) = self.leaves.next_if(|leaf| leaf.kind() == NodeKind::Skipped) {
            let Some(kind) = SyntaxKind::of(leaf) else {
                line_breaks += self.text[leaf.span()].matches('\n').count();
                continue;
            };
            let gap_after = self.gap;
            self.gap = match std::mem::take(&mut line_breaks) {
                0 => Gap::Space,
                1 => gap_after.max(Gap::Line),
                _ => Gap::BlankLine,
            };
            let is_trailing = self.gap == Gap::Space;
            self.write(leaf);
            self.gap = if is_trailing { gap_after } else { gap_after.min(Gap::Line) };
            self.gap(if kind == SyntaxKind::LINE_COMMENT { Gap::Line } else { Gap::Space });
        }
        line_breaks
    }

    fn gap(&mut self, least: Gap) {
        self.gap = self.gap.max(least);
    }

    fn write(&mut self, leaf: Node<'t>) {
        match std::mem::replace(&mut self.gap, Gap::None) {
            _ if self.out.is_empty() => {}
            Gap::None => {}
            Gap::Space => self.out.push(' '),
            gap @ (Gap::Line | Gap::BlankLine) => {
                self.out += if gap == Gap::Line { "\n" } else { "\n\n" };
                self.out += &"    ".repeat(self.depth);
            }
        }
        self.out += &self.text[leaf.span()];
    }
}

const SAMPLE: &str = r#"// Counts down.
fn count(from,step){while 0<from{let from=from-step*(1+0); // never zero
  if !(from==3){print("at",from);}else if from<2{return;}else{}


/* Rest a while. */
sleep( 1 );}return from;}fn main(){count(5,/* by */1);
// That is all.
}"#;

fn main() {
    let text = std::env::args().nth(1).unwrap_or(SAMPLE.into());
    match format(&text) {
        Ok(formatted) => print!("{formatted}"),
        Err(error) => {
            eprintln!("{}", error.render(&text));
            std::process::exit(1);
        }
    }
}

#[test]
fn it_lays_out_code_and_comments() {
    let formatted = r#"// Counts down.
fn count(from, step) {
    while 0 < from {
        let from = from - step * (1 + 0); // never zero
        if !(from == 3) {
            print("at", from);
        } else if from < 2 {
            return;
        } else {}

        /* Rest a while. */
        sleep(1);
    }
    return from;
}

fn main() {
    count(5, /* by */ 1);
    // That is all.
}
"#;
    assert_eq!(format(SAMPLE).unwrap(), formatted);
}

#[test]
fn the_output_has_the_same_tree_and_comments() {
    /// All but white space: the kind and depth of each node, and the text of each leaf.
    fn shape(text: &str) -> Vec<(SyntaxKind, usize, &str)> {
        let tree = script::ProgramParser::new().tree(text).unwrap();
        let facts = |node: Node| {
            let text = if node.is_leaf() { &text[node.span()] } else { "" };
            Some((SyntaxKind::of(node)?, node.ancestors().count(), text))
        };
        tree.root().descendants().filter_map(facts).collect()
    }

    let gaps = [" ", " ", "\n", "\n\n\n", " /* a */ ", "\n/* b\n*/", " // c\n", "\n\n// d\n"];
    let (tree, mut rng) =
        (script::ProgramParser::new().tree(SAMPLE).unwrap(), fastrand::Rng::with_seed(1));
    let tokens = tree.root().leaves().filter(|it| it.kind() != NodeKind::Skipped);
    for _ in 0..200 {
        let text: String = tokens
            .clone()
            .flat_map(|it| [&SAMPLE[it.span()], gaps[rng.usize(..gaps.len())]])
            .collect();
        let formatted = format(&text).unwrap();
        assert_eq!(shape(&formatted), shape(&text), "{text}");
        assert_eq!(format(&formatted).unwrap(), formatted, "{text}");
    }
}
