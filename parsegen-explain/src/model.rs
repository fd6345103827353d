//! Explanations as data.

use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::grammar::{Grammar, ProductionId, Symbol, TokenId};
use parsegen_core::lr::StateId;
use parsegen_core::method::Method;
use parsegen_core::written::{AlternativeId, Associativity, Expr};

/// All the conflicts that have one cause.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub cause: Cause,
    pub standing: Standing,
    /// Never empty. The message shows the first.
    pub conflicts: Vec<Conflict>,
    /// Each removes all of these conflicts and adds none. Those that do least harm come first.
    pub fixes: Vec<Fix>,
    /// All of this in words, as an error. The fixes are among its helps.
    pub diagnostic: Diagnostic,
}

/// What the table makes of some conflicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It counts them, and the grammar may allow them.
    Counted,
    /// They are forks, but some text has two best readings. That is always an error.
    Tied,
}

/// The places at which the parser reads on to make one choice.
#[derive(Clone, Debug)]
pub struct Fork {
    /// The alternatives involved, or the soft keyword.
    pub places: Vec<Place>,
    pub tokens: Vec<TokenId>,
    /// A soft keyword has none.
    pub states: Vec<StateId>,
    /// The choice, in words.
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// Operators with no precedence or associativity.
    Precedence,
    /// Operators that have levels, but stand in a rule that keeps those from counting.
    HiddenOperators,
    DanglingElse,
    /// Any other proved ambiguity.
    Ambiguity,
    /// An empty or optional part must be decided on before the text that tells.
    EarlyDecision,
    /// One token does not tell two inputs apart.
    Lookahead,
    /// LR(0) looks at no token.
    NoLookahead,
    /// SLR's FOLLOW sets hold a token that cannot follow here.
    FollowSets,
    /// Contexts that differ share a state.
    MergedStates,
    LeftRecursion,
    CommonPrefix,
    /// A token can both start a part that may be empty, and follow it.
    FollowOverlap,
    /// Two tokens stand in more than one operator-precedence relation.
    Relations,
}

/// One conflict as the table counts them, or one cycle of left recursion.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub kind: Kind,
    /// The next token. Left recursion has none.
    pub token: Option<TokenId>,
    /// Under an LR method.
    pub state: Option<StateId>,
    /// The alternatives involved, the one at fault first.
    pub places: Vec<Place>,
    /// `None` only if every example would be thousands of tokens long, or the search ran out.
    pub example: Option<Example>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    ShiftReduce,
    ReduceReduce,
    FirstFirst,
    FirstFollow,
    LeftRecursion,
    Relations,
}

#[derive(Clone, Debug)]
pub enum Example {
    /// One sentence with two trees: the proof.
    Ambiguous([Parse; 2]),
    /// Two sentences that are the same up to and including the next token.
    Alike([Parse; 2]),
    /// One or two sentences that reach the conflict.
    Reaching(Vec<Parse>),
}

/// A whole sentence, and what its parse does at the point of decision.
#[derive(Clone, Debug)]
pub struct Parse {
    /// Without the end of the input.
    pub tokens: Vec<TokenId>,
    /// How many tokens stand before the point of decision.
    pub point: usize,
    /// Its root is an entry.
    pub tree: Tree,
    /// What is done at the point, such as ``ending `stmt` (line 8)``.
    pub caption: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    Token(TokenId),
    Node(ProductionId, Vec<Tree>),
}

/// A change that was made to a copy of the grammar, and seen to work.
#[derive(Clone, Debug)]
pub struct Fix {
    /// What to write, where, and what it does to the meaning. Text to paste has lines of its own.
    pub text: String,
    pub effect: Effect,
    /// See [`super::apply`].
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// The same texts have the same parses.
    Keeps,
    /// The example loses one of its two parses.
    Chooses,
    /// No text is lost, but the parser reads on to choose.
    Forks,
    /// The example loses a parse. No sentence was seen to be lost, though one may be.
    Risks,
    /// Some sentence is no longer accepted.
    Narrows,
}

#[derive(Clone, Debug)]
pub enum Edit {
    Method(Method),
    /// `#[inline]` on the written rule with this index.
    Inline(usize),
    /// `#[shift(…)]`.
    Shift(AlternativeId, Vec<Expr>),
    /// `#[prec(…)]`.
    Prec(AlternativeId, Expr),
    /// A new level, just looser than the one that the unedited grammar has at this index.
    AddLevel(usize, Associativity, Vec<Expr>),
    /// More members for the level at this index.
    JoinLevel(usize, Vec<Expr>),
    /// Another associativity for the level at this index.
    Associate(usize, Associativity),
    Remove(AlternativeId),
    /// `#[fork]`.
    Fork(AlternativeId),
    /// `#[prefer]`, with a weight that is one higher than it had.
    Prefer(AlternativeId),
}

impl Cause {
    /// The name in prose.
    pub fn title(self) -> &'static str {
        match self {
            Self::Precedence => "missing precedence",
            Self::HiddenOperators => "operators behind a rule",
            Self::DanglingElse => "dangling else",
            Self::Ambiguity => "ambiguous grammar",
            Self::EarlyDecision => "early decision",
            Self::Lookahead => "more lookahead needed",
            Self::NoLookahead => "lookahead needed",
            Self::FollowSets => "FOLLOW sets too coarse",
            Self::MergedStates => "merged contexts",
            Self::LeftRecursion => "left recursion",
            Self::CommonPrefix => "common prefix",
            Self::FollowOverlap => "unclear end",
            Self::Relations => "clashing operator relations",
        }
    }
}

impl Kind {
    /// The classical name.
    pub fn title(self) -> &'static str {
        match self {
            Self::ShiftReduce => "shift/reduce",
            Self::ReduceReduce => "reduce/reduce",
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
            Self::LeftRecursion => "left recursion",
            Self::Relations => "precedence-relation",
        }
    }
}

impl Conflict {
    /// Whether two parses of one sentence are in hand.
    pub fn is_ambiguous(&self) -> bool {
        matches!(self.example, Some(Example::Ambiguous(_)))
    }
}

impl Example {
    /// One or two.
    pub fn parses(&self) -> &[Parse] {
        match self {
            Self::Ambiguous(parses) | Self::Alike(parses) => parses,
            Self::Reaching(parses) => parses,
        }
    }
}

impl Tree {
    /// The sum of its `#[prefer]`s.
    pub fn weight(&self, grammar: &Grammar) -> u64 {
        let nodes = super::outline::nodes(self).into_iter();
        nodes.map(|node| u64::from(grammar.productions[node.production].weight)).sum()
    }
}

impl Parse {
    /// The number of the entry that it starts from.
    pub fn entry(&self, grammar: &Grammar) -> usize {
        let Tree::Node(root, _) = self.tree else { return 0 };
        let rule = grammar.productions[root].rule;
        grammar.entries.iter().position(|entry| entry.rule == rule).unwrap_or(0)
    }

    /// The sentence, with `•` at the point of decision.
    pub fn text(&self, grammar: &Grammar) -> String {
        let mut words = self.tokens.iter().map(|&token| word(grammar, token)).collect::<Vec<_>>();
        words.insert(self.point, "•");
        words.join(" ")
    }
}

/// A token as it stands in an example: a literal's bare text where that can be read, else its name.
pub fn word(grammar: &Grammar, token: TokenId) -> &str {
    let is_plain = |text: &&str| {
        !text.is_empty()
            && !text.contains(|c: char| c.is_whitespace() || c.is_control() || c == '•')
    };
    let text = grammar.tokens[token].literal.as_ref().map(|literal| literal.text.as_str());
    text.filter(is_plain).unwrap_or(grammar.name(Symbol::Token(token)))
}
