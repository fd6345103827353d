//! Railroad diagrams of the rules as written, sugar and all.

use parsegen_core::util::Map;
use parsegen_core::written::{self, Dialect, Expr, ExprKind, Mark, Repeat, Rule};
use railroad as rr;

/// A row wraps after about this many characters.
const ROW_WIDTH: usize = 96;
/// More single symbols than this, as in a list of keywords, are set in columns.
const COLUMN_HEIGHT: usize = 12;
const MAX_COLUMNS: usize = 4;

type Node = Box<dyn rr::Node>;

pub struct Diagrams<'w> {
    rules: Map<&'w str, usize>,
    dialect: Dialect,
}

struct Drawing<'d> {
    diagrams: &'d Diagrams<'d>,
    rule: &'d Rule,
    used: Vec<usize>,
}

impl<'w> Diagrams<'w> {
    pub fn new(grammar: &'w written::Grammar) -> Self {
        let names = grammar.rules.iter().map(|rule| rule.name.text.as_str());
        Self { rules: names.zip(0..).collect(), dialect: grammar.dialect }
    }

    /// The SVG, and the indices of the rules that it links to.
    pub fn draw(&self, rule: &Rule) -> (String, Vec<usize>) {
        let mut drawing = Drawing { diagrams: self, rule, used: Vec::new() };
        let rows =
            rule.alternatives.iter().map(|it| it.parts.iter().map(|part| &part.expr).collect());
        let body = drawing.choice(rows.collect());
        let track: Vec<Node> = vec![Box::new(rr::SimpleStart), body, Box::new(rr::SimpleEnd)];
        let diagram = rr::Diagram::new(rr::Sequence::new(track));
        let (width, height) = (rr::Node::width(&diagram), rr::Node::height(&diagram));
        // The library's own opening tag has no size, and would stretch to fill the page.
        let svg = diagram.to_string();
        let inside = svg.split_once('>').map_or("", |(_, inside)| inside);
        (
            format!(r#"<svg class="railroad" width="{width}" height="{height}">{inside}"#),
            drawing.used,
        )
    }
}

impl Drawing<'_> {
    fn choice(&mut self, rows: Vec<Vec<&Expr>>) -> Node {
        let is_list = rows.len() > COLUMN_HEIGHT && rows.iter().all(|row| row.len() <= 1);
        let mut nodes: Vec<Node> = rows.iter().map(|row| self.row(row)).collect();
        if nodes.len() == 1 {
            return nodes.remove(0);
        }
        if !is_list {
            return Box::new(rr::Choice::new(nodes));
        }
        let height = nodes.len().div_ceil(nodes.len().div_ceil(COLUMN_HEIGHT).min(MAX_COLUMNS));
        let mut columns = Vec::new();
        while !nodes.is_empty() {
            columns.push(nodes.drain(..height.min(nodes.len())).collect());
        }
        Box::new(rr::MultiChoice::new(columns))
    }

    fn row(&mut self, exprs: &[&Expr]) -> Node {
        let (mut lines, mut width) = (vec![rr::Sequence::new(Vec::new())], 0);
        for expr in exprs {
            let node = self.expr(expr);
            let characters = node.width() as usize / 8 + 1;
            if width > 0 && width + characters > ROW_WIDTH {
                lines.push(rr::Sequence::new(Vec::new()));
                width = 0;
            }
            width += characters;
            lines.last_mut().expect("there is a first line").push(node);
        }
        match lines.len() {
            _ if exprs.is_empty() => Box::new(rr::Empty),
            1 => Box::new(lines.remove(0)),
            _ => Box::new(rr::Stack::new(lines)),
        }
    }

    fn expr(&mut self, expr: &Expr) -> Node {
        match &expr.kind {
            ExprKind::Literal(literal) => Box::new(rr::Terminal::new(literal.to_string())),
            ExprKind::Group(rows) => {
                self.choice(rows.iter().map(|it| it.iter().collect()).collect())
            }
            ExprKind::Repeat(inner, repeat) => {
                let inner = self.expr(inner);
                match repeat {
                    Repeat::Optional => optional(inner),
                    Repeat::Plus => repeated(inner, Box::new(rr::Empty)),
                    Repeat::Star => optional(repeated(inner, Box::new(rr::Empty))),
                }
            }
            ExprKind::Flagged(inner, settings) => {
                let label = Vec::from_iter(settings.iter().map(ToString::to_string)).join(", ");
                Box::new(rr::LabeledBox::new(self.expr(inner), rr::Comment::new(label)))
            }
            ExprKind::Name(name, arguments) => self.name(expr, name, arguments),
        }
    }

    fn name(&mut self, expr: &Expr, name: &str, arguments: &[Expr]) -> Node {
        if self.rule.parameters.iter().any(|parameter| parameter.text == name) {
            return Box::new(rr::NonTerminal::new(name.to_owned()));
        }
        if let Some(&index) = self.diagrams.rules.get(name) {
            self.used.push(index);
            // The arguments are drawn only to note the rules that they use.
            arguments.iter().for_each(|argument| _ = self.expr(argument));
            let node = rr::NonTerminal::new(expr.to_string());
            return Box::new(rr::Link::new(node, format!("#rule-{index}")));
        }
        match (name, arguments) {
            (_, []) if self.diagrams.dialect == Dialect::Macro && Mark::named(name).is_some() => {
                Box::new(rr::Empty)
            }
            (_, [spanned]) => self.expr(spanned),
            (_, [item, separator]) => {
                let list = repeated(self.expr(item), self.expr(separator));
                match name {
                    "list1" => list,
                    "list" => optional(list),
                    _ => optional(Box::new(rr::Sequence::new(vec![
                        list,
                        optional(self.expr(separator)),
                    ]))),
                }
            }
            _ => Box::new(rr::Terminal::new(name.to_owned())),
        }
    }
}

fn optional(inner: Node) -> Node {
    Box::new(rr::Optional::new(inner))
}

fn repeated(item: Node, separator: Node) -> Node {
    Box::new(rr::Repeat::new(item, separator))
}
