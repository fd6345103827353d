//! The tree. It lies in an arena, so dropping it takes no time and no stack however deep it is.
//!
//! Names and literals are slices of the text. Parentheses and semicolons leave no trace.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Statement<'a> {
    Empty,
    Debugger,
    Expression(Expr<'a>),
    Block(Block<'a>),
    Variables(Variables<'a>),
    Function(&'a Function<'a>),
    Class(&'a Class<'a>),
    If(&'a (Expr<'a>, Statement<'a>, Option<Statement<'a>>)),
    While(&'a (Expr<'a>, Statement<'a>)),
    DoWhile(&'a (Statement<'a>, Expr<'a>)),
    For(&'a (Head<'a>, Statement<'a>)),
    With(&'a (Expr<'a>, Statement<'a>)),
    Switch(&'a (Expr<'a>, &'a [Case<'a>])),
    Try(&'a (Block<'a>, Option<Catch<'a>>, Option<Block<'a>>)),
    Labelled(&'a str, &'a Statement<'a>),
    /// `break` or `continue`, and its label.
    Jump(&'a str, Option<&'a str>),
    Return(Option<Expr<'a>>),
    Throw(Expr<'a>),
    /// What is imported or exported, and from which module.
    Import(&'a [Renaming<'a>], &'a str),
    Export(&'a [Renaming<'a>], Option<&'a str>),
    ExportDeclaration(&'a Statement<'a>),
    ExportDefault(&'a Statement<'a>),
}

pub type Block<'a> = &'a [Statement<'a>];
/// `var`, `let` or `const`, and what it declares.
pub type Variables<'a> = (&'a str, &'a [Pattern<'a>]);
/// `default` has no expression.
pub type Case<'a> = (Option<Expr<'a>>, Block<'a>);
pub type Catch<'a> = (Option<Pattern<'a>>, Block<'a>);
/// `a as b`. The first may be `*` or `default`.
pub type Renaming<'a> = (&'a str, Option<&'a str>);

/// What stands in the parentheses of a `for`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Head<'a> {
    Steps(Option<Statement<'a>>, Option<Expr<'a>>, Option<Expr<'a>>),
    /// The first is `in`, `of` or `await`, and the second the keyword that declares the pattern.
    Each(&'a str, Option<&'a str>, Pattern<'a>, Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expr<'a> {
    Name(&'a str),
    /// Also `this`, `super`, `new.target` and `import.meta`.
    Literal(&'a str),
    /// The pieces of text, as literals, with the expressions between them.
    Template(&'a [Expr<'a>]),
    /// A hole is `None`.
    Array(&'a [Option<Expr<'a>>]),
    Object(&'a [Member<'a>]),
    Function(&'a Function<'a>),
    Arrow(&'a Function<'a>),
    Class(&'a Class<'a>),
    Property(&'a (Expr<'a>, Key<'a>)),
    Call(&'a Expr<'a>, &'a [Expr<'a>]),
    New(&'a Expr<'a>, &'a [Expr<'a>]),
    Tagged(&'a Expr<'a>, &'a [Expr<'a>]),
    /// Also `...`, `await` and `yield*`.
    Prefix(&'a str, &'a Expr<'a>),
    /// Also the `?.` in front of a property or a call.
    Postfix(&'a str, &'a Expr<'a>),
    /// Also the comma.
    Binary(&'a str, &'a [Expr<'a>; 2]),
    Conditional(&'a [Expr<'a>; 3]),
    Assign(&'a str, &'a (Pattern<'a>, Expr<'a>)),
    Yield(Option<&'a Expr<'a>>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pattern<'a> {
    Name(&'a str),
    Property(&'a (Expr<'a>, Key<'a>)),
    Array(&'a [Option<Pattern<'a>>]),
    /// The rest has no key.
    Object(&'a [(Option<Key<'a>>, Pattern<'a>)]),
    Initialized(&'a (Pattern<'a>, Expr<'a>)),
    Rest(&'a Pattern<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key<'a> {
    /// Also a string, a number or a private name.
    Name(&'a str),
    Computed(&'a Expr<'a>),
}

/// A part of an object or a class.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Member<'a> {
    Value(Key<'a>, Option<Expr<'a>>),
    Method(Key<'a>, &'a Function<'a>),
    Spread(Expr<'a>),
    Static(&'a Member<'a>),
    Block(Block<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Function<'a> {
    pub kind: Kind,
    pub name: Option<&'a str>,
    pub parameters: &'a [Pattern<'a>],
    pub body: Body<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Plain,
    Generator,
    Async,
    AsyncGenerator,
    Getter,
    Setter,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Body<'a> {
    Block(Block<'a>),
    Expression(Expr<'a>),
}

/// The parameters and the body.
pub type Code<'a> = (&'a [Pattern<'a>], Body<'a>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Class<'a> {
    pub name: Option<&'a str>,
    pub parent: Option<Expr<'a>>,
    pub members: &'a [Member<'a>],
}

#[derive(Default)]
pub struct Arena(bumpalo::Bump);

impl Arena {
    pub fn one<T: Copy>(&self, node: T) -> &T {
        self.0.alloc(node)
    }

    pub fn all<T: Copy>(&self, nodes: Vec<T>) -> &[T] {
        self.0.alloc_slice_copy(&nodes)
    }

    /// The list, with `last` at its end if there is one.
    pub fn ending<T: Copy>(&self, mut nodes: Vec<T>, last: Option<T>) -> &[T] {
        nodes.extend(last);
        self.all(nodes)
    }

    pub fn function<'a>(
        &'a self,
        kind: Kind,
        name: Option<&'a str>,
        (parameters, body): Code<'a>,
    ) -> &'a Function<'a> {
        self.one(Function { kind, name, parameters, body })
    }

    pub fn initialized<'a>(&'a self, pattern: Pattern<'a>, value: Option<Expr<'a>>) -> Pattern<'a> {
        value.map_or(pattern, |value| Pattern::Initialized(self.one((pattern, value))))
    }
}
