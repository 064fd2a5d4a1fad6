//! DIAL's syntax tree. Every statement has a value, so statements and expressions are one type.

use rubout_core::control::Section;
use rubout_core::ir::Operator;
use rubout_core::number::Orderings;
use rubout_core::parsing::Span;

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) title: Span,
    /// The lines above the title, which are no part of the program.
    pub(crate) above: Vec<Span>,
    /// The same, below the last END.
    pub(crate) below: Vec<Span>,
    /// The procedures from earlier that an entry of the conversation may call.
    pub(crate) earlier: Vec<Definition>,
    pub(crate) declarations: Vec<Declaration>,
    /// Where a whole program's declarations are.
    pub(crate) declarations_span: Span,
    /// Every procedure, wherever it is written. A definition takes effect when it is compiled.
    pub(crate) definitions: Vec<Definition>,
    pub(crate) statements: Vec<Expr>,
}

pub(crate) struct Definition {
    pub(crate) name: Span,
    pub(crate) formals: Vec<Formal>,
    pub(crate) body: Vec<Expr>,
    /// All of it, from the name to the closing quote.
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) struct Formal {
    pub(crate) name: Span,
    /// Whether it has been given bounds, which is a syntax error.
    pub(crate) is_invalid: bool,
}

pub(crate) struct Declaration {
    pub(crate) name: Span,
    pub(crate) kind: DeclarationKind,
}

#[derive(Clone)]
pub(crate) enum DeclarationKind {
    /// A variable, an array with these bounds, or a procedure.
    New(Vec<Span>),
    /// A display procedure, and its size if one has been given.
    Display(Option<Span>),
    Internal,
    External,
    /// An array whose bounds have a syntax error.
    Invalid,
}

pub(crate) struct Expr {
    pub(crate) kind: Box<ExprKind>,
    pub(crate) span: Span,
}

/// A name, and any subscripts or arguments.
pub(crate) struct Named {
    pub(crate) name: Span,
    pub(crate) arguments: Vec<Expr>,
    pub(crate) span: Span,
}

pub(crate) enum ExprKind {
    /// An empty statement, or the place of a definition.
    Nothing,
    Number,
    Text,
    Named(Named),
    Negate(Expr),
    /// Operators of one precedence, from left to right. A flat list keeps the tree shallow.
    Chain(Expr, Vec<(Operator, Expr)>),
    Relation(Expr, Orderings, Expr),
    Not(Expr),
    Logic(Connective, Vec<Expr>),
    Assign(Named, Expr),
    Block(Vec<Expr>),
    /// Each condition with its statement, and the statement if none holds.
    If(Vec<(Expr, Expr)>, Option<Expr>),
    While(Expr, Expr),
    For(Named, Section<Expr>, Expr),
    /// CALL.
    External(Named),
    Type(Vec<Item>),
    Graphic(Graphic),
    Interaction(Interaction),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Connective {
    And,
    Or,
}

impl Connective {
    /// The truth of a condition that settles the whole.
    pub(crate) fn settled_by(self) -> bool {
        self == Self::Or
    }
}

pub(crate) enum Item {
    Value(Expr),
    /// `$`
    Characters(Expr),
}

pub(crate) enum Graphic {
    Stroke(Stroke, Expr, Expr),
    Display(Vec<Item>, Option<(Expr, Expr)>),
    /// A call of a display procedure.
    Call(Named, Placement),
    Window(Named, Placement),
    Frame(Named),
    /// DELETE of a frame, or ALL.
    Delete(Option<Span>),
}

/// LINE, ZIP or MOVE, with or without TO.
#[derive(Clone, Copy)]
pub(crate) struct Stroke {
    pub(crate) is_visible: bool,
    pub(crate) is_absolute: bool,
}

/// `AT x,y SIZE s AS n`
pub(crate) struct Placement {
    pub(crate) at: (Expr, Expr),
    pub(crate) size: Option<Expr>,
    pub(crate) name: Option<Expr>,
}

pub(crate) enum Interaction {
    Enter(Expr),
    Entering(Expr, Expr),
    /// DURING a state, or ALL.
    During(Option<Expr>, Expr),
    On(Trigger, Option<Expr>, Expr),
    SetFlag(Expr),
    Pause(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Trigger {
    Character,
    Symbol,
    Number,
    Switch,
    Hit,
    Flag,
}

impl Trigger {
    /// They are in the order of the variants.
    pub(crate) const WORDS: [(&str, Self); 6] = [
        ("CHAR", Self::Character),
        ("SYM", Self::Symbol),
        ("NUM", Self::Number),
        ("SW", Self::Switch),
        ("HIT", Self::Hit),
        ("PFLAG", Self::Flag),
    ];

    pub(crate) fn word(self) -> &'static str {
        Self::WORDS[self as usize].0
    }
}

impl Expr {
    pub(crate) fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind: Box::new(kind), span }
    }

    /// Whether it is written for its value, and not for what it does.
    pub(crate) fn is_expression(&self) -> bool {
        use ExprKind::*;
        match &*self.kind {
            Number | Text | Named(_) | External(_) | If(..) => true,
            Negate(_) | Chain(..) | Relation(..) | Not(_) | Logic(..) => true,
            Block(statements) => statements.len() == 1,
            Nothing | Assign(..) | While(..) | For(..) | Type(_) | Graphic(_) | Interaction(_) => {
                false
            }
        }
    }
}
