//! CAL's syntax tree.

use rubout_core::control;
use rubout_core::ir::Operator;
use rubout_core::number::Orderings;
use rubout_core::numbering::LineNumber;
use rubout_core::parsing::Span;
pub(crate) use rubout_core::picture::Pen;

pub(crate) use crate::arithmetic::Special;
use crate::arithmetic::Value;

pub(crate) type Modifier = control::Modifier<Expr, Place>;

/// One thing that can be typed. The large ones are boxed, since a command is moved many times.
pub(crate) enum Command {
    /// A step with a number, to be stored.
    Indirect(LineNumber, Box<Step>),
    Direct(Box<Step>),
    Define(Box<Definition>),
    /// A form's number and its text.
    Form(i64, String),
    Go,
    Step,
    Cancel,
}

pub(crate) struct Definition {
    pub(crate) name: Span,
    pub(crate) locals: Vec<Span>,
    pub(crate) body: Body,
}

pub(crate) enum Body {
    Value(Expr),
    Step(Step),
}

pub(crate) struct Step {
    pub(crate) action: Action,
    /// The text of the action, without the modifiers.
    pub(crate) span: Span,
    /// As written, so the last is the outermost.
    pub(crate) modifiers: Vec<Modifier>,
}

pub(crate) enum Action {
    /// A step that is blank, or only a comment.
    Nothing,
    Set(Place, Expr),
    /// TYPE or WRITE.
    Type(Device, Typed),
    /// DEMAND, and the number of its form.
    Demand(Option<Expr>, Vec<Place>),
    To(Expr),
    DoStep(Expr),
    DoPart(Expr),
    Done,
    Pause,
    Return(Expr),
    Page,
    Line,
    Delete(Subject),
    /// EDIT, which also types its subject, or MODIFY.
    Edit(Subject, Shown),
    Dump(Span),
    Load(Span),
    File(FileAction),
    Display(DisplayAction),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shown {
    Typed,
    Silent,
}

pub(crate) enum Device {
    Paper,
    File(Expr),
    /// The display, and where on it to start.
    Display(Option<(Expr, Expr)>),
}

pub(crate) enum Typed {
    Items(Vec<Item>),
    /// A form's number, and the values for its fields.
    InForm(Expr, Vec<Expr>),
    Listing(Subject),
}

pub(crate) enum Item {
    Text(Span),
    Value(Expr),
}

/// What can be listed, deleted or edited.
pub(crate) enum Subject {
    Numbered(Numbered, Vec<Expr>),
    Names(Vec<Span>),
    All(Option<Kind>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Numbered {
    Step,
    Part,
    Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Steps,
    Forms,
    Functions,
    Values,
}

pub(crate) enum FileAction {
    Open(Span, Direction, Expr),
    OpenDrum(Span),
    Close(Expr),
    /// READ or INPUT.
    Read(Coding, Expr, Vec<Place>),
    Output(Expr, Vec<Expr>),
    /// The function to call at the end of a file.
    AtEnd(Span),
    Drum(Vec<Span>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Input,
    Output,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Coding {
    Text,
    Binary,
}

pub(crate) enum DisplayAction {
    Open(Expr),
    Close,
    Clear,
    Show,
    /// SCALE or DISPLAY, an axis, and the two ends of its range.
    Range(Side, Axis, Expr, Expr),
    Plot {
        curve: Option<Expr>,
        pen: Option<Pen>,
        point: (Expr, Expr),
    },
}

/// Whose coordinates a range is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Program,
    Screen,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axis {
    X,
    Y,
}

/// A variable, or one of its elements.
pub(crate) struct Place {
    pub(crate) name: Span,
    pub(crate) subscripts: Vec<Expr>,
    pub(crate) span: Span,
}

/// An expression. All of it is boxed, since the parser moves it many times.
pub(crate) struct Expr(Box<Node>);

struct Node {
    term: Term,
    span: Span,
    /// Kept, because lowering asks for it at each level of nesting.
    has_effects: bool,
}

pub(crate) enum Term {
    /// A number, unless it is out of range.
    Number(Option<Value>),
    /// `$`
    LineOnPage,
    Place(Place),
    /// A value in brackets, which is no longer a bare name.
    Group(Expr),
    Negate(Expr),
    Not(Expr),
    /// Operators of one precedence, from left to right. A flat list keeps the tree shallow.
    Chain(Expr, Vec<(Binary, Expr)>),
    Special(Special, Expr),
    Replace(Place, Expr),
    /// Each condition with its value, and the value if none holds.
    Conditional(Vec<(Expr, Expr)>, Option<Expr>),
    /// An expression, and the assignments to make first, in the order in which they are made.
    Where(Expr, Vec<(Place, Expr)>),
    Fold(Fold, Vec<Expr>, Vec<Modifier>),
    Call(Span, Vec<Expr>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binary {
    Arithmetic(Operator),
    Relation(Orderings),
    Power,
    Modulo,
    /// ATAN with two arguments.
    Angle,
}

/// The iterative functions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fold {
    Sum,
    Product,
    Max,
    Min,
}

impl Expr {
    pub(crate) fn new(term: Term, span: Span) -> Self {
        Self(Box::new(Node { has_effects: term.has_effects(), term, span }))
    }

    pub(crate) fn term(&self) -> &Term {
        &self.0.term
    }

    pub(crate) fn span(&self) -> Span {
        self.0.span
    }

    /// Whether working it out can change a variable.
    pub(crate) fn has_effects(&self) -> bool {
        self.0.has_effects
    }
}

impl Term {
    fn has_effects(&self) -> bool {
        match self {
            Self::Number(_) | Self::LineOnPage => false,
            Self::Place(place) => place.subscripts.iter().any(Expr::has_effects),
            Self::Group(inner)
            | Self::Negate(inner)
            | Self::Not(inner)
            | Self::Special(_, inner) => inner.has_effects(),
            Self::Chain(first, rest) => {
                first.has_effects() || rest.iter().any(|(_, next)| next.has_effects())
            }
            Self::Replace(..)
            | Self::Conditional(..)
            | Self::Where(..)
            | Self::Fold(..)
            | Self::Call(..) => true,
        }
    }
}

impl Step {
    /// Whether a modifier may repeat the action.
    pub(crate) fn repeats(&self) -> bool {
        self.modifiers
            .iter()
            .any(|modifier| matches!(modifier, Modifier::For(..) | Modifier::Repeat(_)))
    }
}
