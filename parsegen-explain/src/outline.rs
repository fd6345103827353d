//! Draws parses in one line each, with brackets only where they tell something.

use std::ops::Range;

use super::clash::{Clash, Site, reasons};
use super::words::is_midrule;
use super::{Parse, Tree, word};
use parsegen_core::grammar::{Grammar, ProductionId, RuleKind};
use parsegen_core::operator::Relation;

/// A sentence of more characters is cut down to the part that matters.
const WHOLE: usize = 56;
/// Unless it is part of a proof, at most this many tokens are shown on each side of the point.
const REACH: usize = 16;

/// A parse tree as a list, each node before those inside it.
pub struct Outline<'a> {
    grammar: &'a Grammar,
    parse: &'a Parse,
    pub nodes: Vec<Node>,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub production: ProductionId,
    /// The tokens that it covers.
    pub start: usize,
    pub end: usize,
    parent: Option<usize>,
}

impl Node {
    fn is_like(&self, other: &Self) -> bool {
        (self.production, self.start, self.end) == (other.production, other.start, other.end)
    }
}

impl<'a> Outline<'a> {
    pub fn new(grammar: &'a Grammar, parse: &'a Parse) -> Self {
        Self { grammar, parse, nodes: nodes(&parse.tree) }
    }

    /// The node that reads the token after the point. One that merely wraps the token says little,
    /// so its parent is taken.
    pub fn reader(&self) -> Option<Node> {
        let point = self.parse.point;
        let node = *self.nodes.iter().rfind(|it| (it.start..it.end).contains(&point))?;
        let is_wrapper = (node.start, node.end) == (point, point + 1);
        let parent = self.ancestors(node).nth(1).filter(|it| is_wrapper && it.start < point);
        Some(parent.unwrap_or(node))
    }

    /// The node that a side of the clash ends, chooses or carries on.
    pub fn chosen(&self, clash: &Clash, side: usize) -> Option<Node> {
        let point = self.parse.point;
        if let (Site::Relations, Some(relations)) = (&clash.site, &clash.relations) {
            let ends_here = |it: &&Node| it.end == point && it.start < point;
            return match reasons(relations)[side].relation {
                Relation::Takes => self.nodes.iter().rfind(ends_here).copied(),
                _ => self.nodes.iter().rfind(|it| (it.start..it.end).contains(&point)).copied(),
            };
        }
        let Some(production) = clash.sides[side] else { return self.reader() };
        let mut nodes = self.nodes.iter().filter(|it| it.production == production).copied();
        match clash.site {
            Site::State(_) => nodes.rfind(|it| it.end == point),
            _ => (nodes.clone().find(|it| it.start == point))
                .or_else(|| nodes.rfind(|it| it.start < point && point <= it.end)),
        }
    }

    /// Whether the token after the point joins an earlier token in one operator-precedence handle.
    pub fn continues_handle(&self) -> bool {
        let holder = |at| {
            self.nodes.iter().rposition(|node| {
                let rule = &self.grammar.rules[self.grammar.productions[node.production].rule];
                !rule.is_substituted && (node.start..node.end).contains(&at)
            })
        };
        (0..self.parse.point).any(|at| holder(at) == holder(self.parse.point))
    }

    /// The node, then those around it.
    pub fn ancestors(&self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(node), |node| Some(self.nodes[node.parent?]))
    }

    /// The nearest of the node's ancestors that the user wrote as an alternative.
    pub fn owner(&self, node: Node) -> Node {
        self.ancestors(node).find(|&it| !self.kind(it).is_helper()).unwrap_or(node)
    }

    /// The node's only child, if the node is of the rule `plain` and so would go without a label.
    fn unwrapped(&self, node: Node, plain: &str) -> Node {
        let is_child = |it: &&Node| it.parent.is_some_and(|at| self.nodes[at].is_like(&node));
        let only = self
            .nodes
            .iter()
            .filter(is_child)
            .find(|it| (it.start, it.end) == (node.start, node.end));
        only.copied().filter(|_| self.name(node) == plain).unwrap_or(node)
    }

    fn kind(&self, node: Node) -> RuleKind {
        self.grammar.rules[self.grammar.productions[node.production].rule].kind
    }

    fn name(&self, node: Node) -> &'a str {
        &self.grammar.rules[self.grammar.productions[node.production].rule].bare_name
    }

    /// The names of helpers are full of punctuation, and would drown the tokens.
    fn label(&self, node: Node) -> Option<&'a str> {
        Some(self.name(node)).filter(|name| !self.kind(node).is_helper() && !is_midrule(name))
    }

    /// The tokens in `range`, with brackets around `nodes`. Those of the rule `plain` get no label.
    fn draw(&self, range: &Range<usize>, nodes: &[Node], plain: &str, dot: Dot) -> String {
        let Parse { tokens, point, .. } = self.parse;
        let is_taken = tokens.iter().any(|&token| word(self.grammar, token).contains(['[', ']']));
        let (open, close) = if is_taken { ('⟦', '⟧') } else { ('[', ']') };
        let mut nodes = nodes.to_vec();
        nodes.sort_by_key(|node| (node.start, std::cmp::Reverse(node.end)));
        let mut pieces = Vec::from_iter((range.start > 0).then(|| "…".to_owned()));
        for index in range.clone().chain([range.end]) {
            let empties = nodes.iter().filter(|it| it.start == index && it.end == index);
            let labels = empties.filter_map(|&it| self.label(it));
            pieces.extend(labels.map(|label| format!("{open}empty {label}{close}")));
            pieces.extend((index == *point && dot == Dot::Shown).then(|| "•".to_owned()));
            if index == range.end {
                break;
            }
            let mut piece = String::new();
            for &node in
                nodes.iter().filter(|it| it.end > index && it.start.max(range.start) == index)
            {
                piece.push(open);
                piece
                    .extend(self.label(node).filter(|&it| it != plain).map(|it| format!("{it}: ")));
            }
            piece += word(self.grammar, tokens[index]);
            let ending =
                nodes.iter().filter(|it| it.start <= index && it.end.min(range.end) == index + 1);
            piece.extend(ending.map(|_| close));
            pieces.push(piece);
        }
        pieces.extend((range.end < tokens.len()).then(|| "…".to_owned()));
        if pieces.is_empty() { "(nothing)".to_owned() } else { pieces.join(" ") }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dot {
    Shown,
    Hidden,
}

/// An ambiguous text, and its two parses.
pub struct Contrast {
    /// With the point of decision.
    pub marked: String,
    pub plain: String,
    pub parses: [String; 2],
}

pub fn contrast(grammar: &Grammar, clash: &Clash, parses: &[Parse; 2]) -> Contrast {
    let outlines = parses.each_ref().map(|parse| Outline::new(grammar, parse));
    let is_own =
        |side: usize, node: &Node| !outlines[1 - side].nodes.iter().any(|it| it.is_like(node));
    let index = parting_node(&parses[0].tree, &parses[1].tree);
    let root = outlines[0].nodes[index];
    let point = parses[0].point;
    let range = match parses[0].tokens.len() {
        length if is_short(grammar, &parses[0]) => 0..length,
        length => root.start.min(point)..root.end.max(point + 1).min(length),
    };
    let drawn = [0, 1].map(|side| {
        let (outline, nodes) = (&outlines[side], &outlines[side].nodes);
        let is_shown = |node: &Node| node.end > node.start && outline.kind(*node) != RuleKind::Tail;
        let children = nodes.iter().filter(|it| it.parent == Some(index) && is_own(side, it));
        let children = children.filter(|it| is_shown(it));
        let mut marked: Vec<Node> =
            children.map(|&it| outline.unwrapped(it, outline.name(root))).collect();
        if let Some(chosen) = outline.chosen(clash, side).filter(|it| is_own(side, it))
            && !chosen.is_like(&nodes[index])
            && outline.label(chosen).is_some()
        {
            marked.retain(|it| (it.start, it.end) != (chosen.start, chosen.end));
            marked.push(chosen);
        }
        match marked.is_empty() {
            true => outline.draw(&range, &[nodes[index]], "", Dot::Hidden),
            false => outline.draw(&range, &marked, outline.name(root), Dot::Hidden),
        }
    });
    let text = |dot| outlines[0].draw(&range, &[], "", dot);
    Contrast { marked: text(Dot::Shown), plain: text(Dot::Hidden), parses: drawn }
}

/// The productions at which two parses of one text first differ, seen from the top.
pub fn parting(parses: &[Parse; 2]) -> [ProductionId; 2] {
    let index = parting_node(&parses[0].tree, &parses[1].tree);
    parses.each_ref().map(|parse| nodes(&parse.tree)[index].production)
}

/// The sentences of an example that is no proof, each with the part that its side makes.
pub fn sentences(grammar: &Grammar, clash: &Clash, parses: &[Parse]) -> Vec<String> {
    let outlines = parses.iter().map(|parse| Outline::new(grammar, parse)).collect::<Vec<_>>();
    let chosen = |index: usize| {
        let sides = if parses.len() == 2 { [index, index] } else { [0, 1] };
        let chosen = sides.into_iter().find_map(|side| outlines[index].chosen(clash, side));
        chosen.filter(|&node| outlines[index].kind(node) != RuleKind::Tail)
    };
    // What the sentences share can go, but for one token on each side of what matters.
    let (a, b) = (&parses[0].tokens, &parses[parses.len() - 1].tokens);
    let mut head = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let mut tail = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
    for (index, Parse { tokens, point, .. }) in parses.iter().enumerate() {
        let (start, end) = chosen(index).map_or((*point, *point), |node| (node.start, node.end));
        head = head.min(start.min(*point));
        tail = tail.min(tokens.len().saturating_sub(end.max(point + 1)));
    }
    let is_whole = parses.iter().all(|parse| is_short(grammar, parse));
    let [head, tail] = [head, tail].map(|cut| if is_whole { 0 } else { cut.saturating_sub(1) });
    let draw = |(index, parse): (usize, &Parse)| {
        let near = near(parse);
        let range = near.start.max(head)..near.end.min(parse.tokens.len() - tail);
        outlines[index].draw(&range, chosen(index).as_slice(), "", Dot::Shown)
    };
    parses.iter().enumerate().map(draw).collect()
}

/// A sentence with no marks.
pub fn plain(grammar: &Grammar, parse: &Parse) -> String {
    Outline::new(grammar, parse).draw(&near(parse), &[], "", Dot::Hidden)
}

fn is_short(grammar: &Grammar, parse: &Parse) -> bool {
    parse.text(grammar).chars().count() <= WHOLE
}

fn near(parse: &Parse) -> Range<usize> {
    parse.point.saturating_sub(REACH)..parse.tokens.len().min(parse.point + REACH)
}

/// The index in both outlines of the smallest node outside which two trees are the same.
fn parting_node(mut left: &Tree, mut right: &Tree) -> usize {
    let mut index = 0;
    while let (Tree::Node(a, lefts), Tree::Node(b, rights)) = (left, right) {
        let mut unequal = (0..lefts.len()).filter(|&at| a == b && lefts[at] != rights[at]);
        let (Some(only), None) = (unequal.next(), unequal.next()) else { break };
        index += 1 + lefts[..only].iter().map(|tree| nodes(tree).len()).sum::<usize>();
        (left, right) = (&lefts[only], &rights[only]);
    }
    index
}

pub fn nodes(tree: &Tree) -> Vec<Node> {
    let (mut nodes, mut at) = (Vec::<Node>::new(), 0);
    let mut open = vec![(None, std::slice::from_ref(tree).iter())];
    while let Some((parent, children)) = open.last_mut() {
        match children.next() {
            Some(Tree::Token(_)) => at += 1,
            Some(&Tree::Node(production, ref children)) => {
                nodes.push(Node { production, start: at, end: at, parent: *parent });
                open.push((Some(nodes.len() - 1), children.iter()));
            }
            None => {
                parent.iter().for_each(|&index| nodes[index].end = at);
                open.pop();
            }
        }
    }
    nodes
}
