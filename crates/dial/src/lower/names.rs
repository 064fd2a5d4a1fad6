//! Declaring DIAL's names, and looking them up.

use rubout_core::parsing::Span;
use rubout_core::variables::Reg;

use super::Lowerer;
use super::workspace::{Array, Meaning, Procedure};
use crate::arithmetic::Word;
use crate::error::{Kind, Mistake};
use crate::service::{Reserved, Routine};
use crate::syntax::*;

/// The size of a display procedure that is declared with none.
const USUAL_SIZE: i64 = 1024;

/// What a reserved name means, unless it is a variable.
fn built_in(name: &str) -> Option<Meaning> {
    let characters = |text: &str| Meaning::Characters(Word::pack(text.bytes()));
    Some(match name {
        "NEWLINE" => characters("\r\n"),
        "NL" => characters("\r"),
        "SPACE" => characters(" "),
        "TAB" => characters("\t"),
        "RUBOUT" => characters("\x7F"),
        "SSIZE" => Meaning::ScreenSize,
        "SCALX" => Meaning::Scaled(0),
        "SCALY" => Meaning::Scaled(1),
        _ => return None,
    })
}

fn is_reserved(name: &str) -> bool {
    built_in(name).is_some() || Reserved::NAMES.contains(&name)
}

impl Lowerer<'_, '_> {
    pub(super) fn declare(&mut self, declarations: &[Declaration], definitions: &[Definition]) {
        if self.workspace.is_empty() {
            for name in Reserved::NAMES {
                self.declare_reserved(name);
            }
        }
        for &Declaration { name, ref kind } in declarations {
            let Some(meaning) = self.declared(name, kind) else { continue };
            if is_reserved(&self.name(name)) {
                self.refuse(Mistake::Reserved(self.name(name)), name);
            } else if !self.added.declare(self.name(name), meaning) {
                self.refuse(Mistake::Redeclared(self.name(name)), name);
            }
        }
        for definition in definitions {
            self.define(definition.name, definition.formals.len());
        }
        for internal in declarations.iter().filter(|it| matches!(it.kind, Declared::Internal)) {
            match self.meaning(internal.name) {
                Some(Meaning::Variable(_) | Meaning::Array(_)) => {
                    self.added.make_internal(self.name(internal.name))
                }
                other => _ = self.wrong_kind(other, internal.name, Kind::Data),
            }
        }
    }

    fn declare_reserved(&mut self, name: &str) {
        let var = self.code.variable(name);
        let meaning = if name == Reserved::Text.name() {
            Meaning::Array(Array { var, bounds: [Reserved::TEXT_WORDS as i64].into() })
        } else {
            Meaning::Variable(var.reg())
        };
        self.added.declare(name.to_owned(), meaning);
    }

    /// The meaning that a declaration gives a name. INTERNAL gives none.
    fn declared(&mut self, name: Span, kind: &Declared) -> Option<Meaning> {
        let name = self.name(name);
        let var = self.code.variable(&name);
        Some(match kind {
            Declared::New(bounds) if bounds.is_empty() => Meaning::Variable(var.reg()),
            Declared::New(bounds) => Meaning::Array(Array {
                var,
                bounds: bounds.iter().map(|&it| self.positive(it)).collect(),
            }),
            Declared::Display(size) => {
                let size = Some(size.map_or(USUAL_SIZE, |size| self.positive(size)));
                Meaning::Procedure(Procedure { formals: None, size, number: var.index() })
            }
            Declared::External => {
                Meaning::External(self.functions.id(&name), Routine::named(&name))
            }
            Declared::Internal => return None,
        })
    }

    /// A name that is declared in NEW is a procedure if it is given a definition anywhere. One text
    /// can give it only one, which replaces any from before.
    fn define(&mut self, span: Span, formals: usize) {
        let name = self.name(span);
        let size = match self.meaning(span) {
            Some(Meaning::Variable(_)) if !is_reserved(&name) => None,
            Some(Meaning::Procedure(it)) if it.formals.and(self.added.meaning(&name)).is_none() => {
                it.size
            }
            other => {
                match other {
                    Some(Meaning::Procedure(_)) => self.refuse(Mistake::Redefined(name), span),
                    other => self.wrong_kind(other, span, Kind::Definable),
                };
                return;
            }
        };
        let number = self.code.variable(&name).index();
        self.added
            .declare(name, Meaning::Procedure(Procedure { formals: Some(formals), size, number }));
    }

    pub(super) fn meaning(&self, name: Span) -> Option<Meaning> {
        let name = self.name(name);
        let declared = || self.added.meaning(&name).or_else(|| self.workspace.meaning(&name));
        self.formals.get(&name).or_else(declared).cloned().or_else(|| built_in(&name))
    }

    /// Refuses a name that means something else, or nothing.
    pub(super) fn wrong_kind(&mut self, meaning: Option<Meaning>, name: Span, wanted: Kind) -> Reg {
        let text = self.name(name);
        self.refuse(
            if meaning.is_some() {
                Mistake::WrongKind(text, wanted)
            } else {
                Mistake::Undeclared(text)
            },
            name,
        )
    }

    pub(super) fn number(&mut self, span: Span) -> Word {
        self.name(span).parse().ok().and_then(Word::fitting).unwrap_or_else(|| {
            self.refuse(Mistake::Number, span);
            Word::wrapping(1)
        })
    }

    fn positive(&mut self, span: Span) -> i64 {
        let value = self.number(span).get();
        if value < 1 {
            self.refuse(Mistake::NotPositive, span);
        }
        value.max(1)
    }
}
