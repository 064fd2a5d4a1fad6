//! FOCAL's syntax tree.
//!
//! The tape finds an error only when it reads that far, after all that comes before has had its
//! effect. So every line has a tree, with each [`DeferredError`] at the point where the tape
//! would meet it.

use rubout_core::control::Section;
use rubout_core::parsing::{Span, Spanned, Tree};

use crate::dec::arithmetic::{MathFunction, Numeral};
use crate::dec::error::SyntaxError;
use crate::dec::numbering::Selection;

/// A syntax error, which is not raised until control reaches it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DeferredError {
    pub(crate) cause: SyntaxError,
    /// What to point at.
    pub(crate) span: Span,
    /// The byte that the tape is looking at when it notices.
    pub(crate) noticed: u32,
}

impl DeferredError {
    /// An error that is noticed on coming to `span`.
    pub(crate) fn before(cause: SyntaxError, span: Span) -> Self {
        Self { cause, span, noticed: span.start }
    }

    /// An error that is noticed once `span` has been read.
    pub(crate) fn after(cause: SyntaxError, span: Span) -> Self {
        Self { cause, span, noticed: span.end }
    }
}

pub(crate) struct Line {
    /// Its number, unless it is a direct command.
    pub(crate) head: Option<Head>,
    pub(crate) commands: Tree<Vec<Command>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Head {
    pub(crate) number: Selection,
    /// The byte at which the line's text starts.
    pub(crate) body: u32,
}

pub(crate) struct Command {
    pub(crate) word: Span,
    pub(crate) action: Action,
}

pub(crate) enum Action {
    /// SET or FOR. With a limit, it repeats the rest of the line.
    Set(Variable, Box<Section<Expr>>),
    TypeOrAsk(Vec<Item>),
    /// IF, its test, and up to three targets.
    If(Box<Expr>, Vec<Target>),
    Do(Reference),
    Goto(Reference),
    Write(Reference),
    Modify(Reference),
    /// ERASE with these lines, or with none for the variables.
    Erase(Option<Reference>),
    Library(LibraryCommand, Span),
    Comment,
    Quit,
    Return,
    /// `*`
    SwitchTape,
    /// A variable that is looked up before the error is noticed, and the error.
    Bad(Option<Variable>, DeferredError),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LibraryCommand {
    Save,
    Call,
    Delete,
    List,
}

pub(crate) enum Item {
    /// `!` or `#`, as the text to print.
    Control(&'static str, Span),
    /// What is between two quotes, and the end of the closing one.
    Text(Span, u32),
    Format(Reference),
    Table(Span),
    Type(Expr),
    Ask(Variable),
    Bad(DeferredError),
}

/// One of IF's line numbers, and the end of whatever else comes before the next comma.
pub(crate) struct Target {
    pub(crate) reference: Reference,
    pub(crate) end: u32,
}

/// A line number, where one is wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reference {
    pub(crate) lines: Result<Selection, DeferredError>,
    /// How many digits follow the point.
    pub(crate) step_digits: usize,
    pub(crate) span: Span,
}

/// The operators, from the one that binds least to the one that binds most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sign {
    Plus,
    Minus,
    Slash,
    Star,
    Arrow,
}

/// Operands and the operators between them, as written. Lowering applies the precedence.
pub(crate) struct Expr {
    pub(crate) first: Operand,
    pub(crate) rest: Vec<(Sign, Operand)>,
    /// An error in place of an operator. It is noticed before the waiting operators are applied.
    pub(crate) interrupted: Option<DeferredError>,
    /// An error in what ends the expression. It is noticed once the value is known.
    pub(crate) ending: Option<DeferredError>,
    pub(crate) span: Span,
}

/// A term, with the span of any spaces after it too.
pub(crate) type Operand = Spanned<Term>;

pub(crate) enum Term {
    /// Nothing, which is zero: before a leading minus, or as the whole of an expression.
    Empty,
    Number(Numeral),
    Variable(Variable),
    Group(Box<Expr>),
    /// A function's arguments, and any error in the bracket that should close them.
    Call(Function, Vec<Expr>, Option<DeferredError>),
    /// An expression that is worked out before the error is noticed, and the error.
    Bad(Option<Box<Expr>>, DeferredError),
}

pub(crate) struct Variable {
    /// The name as it is written.
    pub(crate) name: String,
    pub(crate) subscript: Option<Box<Expr>>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    /// One that the arithmetic works out.
    Math(MathFunction),
    Display,
    /// One that the host supplies.
    Host(&'static str),
}

impl Function {
    const NAMES: &[(&str, Self)] = &[
        ("ABS", Self::Math(MathFunction::Abs)),
        ("SGN", Self::Math(MathFunction::Sign)),
        ("ITR", Self::Math(MathFunction::Integer)),
        ("SQT", Self::Math(MathFunction::Root)),
        ("RAN", Self::Math(MathFunction::Random)),
        ("EXP", Self::Math(MathFunction::Exp)),
        ("LOG", Self::Math(MathFunction::Log)),
        ("SIN", Self::Math(MathFunction::Sin)),
        ("COS", Self::Math(MathFunction::Cos)),
        ("ATN", Self::Math(MathFunction::Atan)),
        ("DIS", Self::Display),
        ("ADC", Self::Host("FADC")),
        ("NEW", Self::Host("FNEW")),
        ("COM", Self::Host("FCOM")),
        ("X", Self::Host("FX")),
    ];

    /// Whether this is the whole name of a function that a host may supply.
    pub(crate) fn is_left_to_host(name: &str) -> bool {
        Self::NAMES.iter().any(|&(_, function)| matches!(function, Self::Host(it) if it == name))
    }

    /// The function whose name, after the F, is `name`, and its proper spelling. The tape compares
    /// only a 12-bit hash of the letters, so some other names are taken for it too.
    pub(crate) fn named(name: &str) -> Option<(&'static str, Self)> {
        let hash =
            |name: &str| name.chars().fold(0, |hash, c| (hash * 2 + (c as u32 | 0o200)) & 0o7777);
        Self::NAMES.iter().copied().find(|(known, _)| hash(known) == hash(name))
    }
}

impl Variable {
    /// The first two characters of the name, which are all that count.
    pub(crate) fn short_name(&self) -> &str {
        self.name.char_indices().nth(2).map_or(&self.name, |(end, _)| &self.name[..end])
    }
}

impl Expr {
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        let rest = self.rest.iter().map(|(_, operand)| &operand.value);
        std::iter::once(&self.first.value).chain(rest)
    }

    /// Whether working it out refers to any element.
    pub(crate) fn has_elements(&self) -> bool {
        self.terms().any(|term| match term {
            Term::Variable(variable) => variable.subscript.is_some(),
            Term::Group(inner) => inner.has_elements(),
            Term::Call(_, arguments, _) => arguments.iter().any(Self::has_elements),
            Term::Empty | Term::Number(_) | Term::Bad(..) => false,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_functions_have_the_same_hash() {
        for &(name, function) in Function::NAMES {
            assert_eq!(Function::named(name), Some((name, function)));
        }
    }
}
