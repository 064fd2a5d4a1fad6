//! What a DIAL program's names mean.

use std::sync::Arc;

use rubout_core::devices::FunctionId;
use rubout_core::parsing::Span;
use rubout_core::program::Label;
use rubout_core::variables::{Reg, Var};

use super::Lowerer;
use crate::arithmetic::Word;
use crate::error::{Kind, Mistake};
use crate::service::{Reserved, Routine};
use crate::syntax::*;

/// The size of a display procedure that is declared with none.
const USUAL_SIZE: i64 = 1024;

#[derive(Clone)]
pub(super) enum Meaning {
    Variable(Reg),
    Array(Array),
    Procedure(Procedure),
    /// An EXTERNAL: the host's function if it has supplied one, or else a file routine.
    External(FunctionId, Option<Routine>),
    /// A reserved string, which TYPE and DISPLAY show as its characters.
    Characters(Word),
    ScreenSize,
    /// SCALX or SCALY, and the index of its axis.
    Scaled(usize),
}

/// An array's elements are numbered from 1, with the first subscript varying fastest.
#[derive(Clone)]
pub(crate) struct Array {
    pub(crate) var: Var,
    pub(crate) bounds: Arc<[i64]>,
    /// Its name, where it is declared.
    pub(crate) declared: Span,
}

impl Array {
    pub(crate) fn length(&self) -> usize {
        self.bounds.iter().fold(1, |length: usize, &bound| length.saturating_mul(bound as usize))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Procedure {
    pub(super) label: Label,
    /// How many formals it has, once its definition has been seen.
    pub(super) formals: Option<usize>,
    /// Its declared size, if it is a display procedure.
    pub(super) size: Option<i64>,
    /// What its frame is called in the picture.
    pub(super) number: usize,
}

impl Lowerer<'_, '_> {
    pub(super) fn declare(&mut self, declarations: &[Declaration], definitions: &[Definition]) {
        let is_internal =
            |declaration: &&Declaration| matches!(declaration.kind, Declared::Internal);
        for Declaration { name, kind } in
            declarations.iter().filter(|declaration| !is_internal(declaration))
        {
            let meaning = self.declared(*name, kind);
            if self.names.insert(self.name(*name), meaning).is_some() {
                self.refuse(Mistake::Redeclared(self.name(*name)), *name);
            }
        }
        self.declare_reserved(declarations);
        definitions.iter().for_each(|it| self.define(it.name, it.formals.len()));
        for &Declaration { name, .. } in declarations.iter().filter(is_internal) {
            let array = match self.meaning(name) {
                Some(Meaning::Array(array)) => array,
                Some(Meaning::Variable(_)) => Array {
                    var: self.code.variable(&self.name(name)),
                    bounds: [].into(),
                    declared: name,
                },
                other => {
                    self.wrong_kind(other, name, Kind::Data);
                    continue;
                }
            };
            self.layout.internals.insert(self.name(name), array);
        }
    }

    fn declared(&mut self, name: Span, kind: &Declared) -> Meaning {
        let text = self.name(name);
        match kind {
            Declared::New(bounds) if !bounds.is_empty() => {
                let bounds = bounds.iter().map(|&bound| self.positive(bound)).collect();
                self.array(&text, bounds, name)
            }
            Declared::Display(size) => {
                let size = size.map_or(USUAL_SIZE, |size| self.positive(size));
                Meaning::Procedure(Procedure { size: Some(size), ..self.new_procedure(name) })
            }
            Declared::External => {
                Meaning::External(self.functions.id(&text), Routine::named(&text))
            }
            _ => Meaning::Variable(self.code.variable(&text).reg()),
        }
    }

    fn array(&mut self, name: &str, bounds: Arc<[i64]>, declared: Span) -> Meaning {
        let array = Array { var: self.code.variable(name), bounds, declared };
        self.layout.arrays.push(array.clone());
        Meaning::Array(array)
    }

    fn new_procedure(&mut self, name: Span) -> Procedure {
        Procedure {
            label: self.code.label(),
            formals: None,
            size: None,
            number: name.start as usize,
        }
    }

    fn declare_reserved(&mut self, declarations: &[Declaration]) {
        let characters = |text: &str| Meaning::Characters(Word::pack(text.bytes()));
        let mut reserved = vec![
            ("NEWLINE", characters("\r\n")),
            ("NL", characters("\r")),
            ("SPACE", characters(" ")),
            ("TAB", characters("\t")),
            ("RUBOUT", characters("\x7F")),
            ("SSIZE", Meaning::ScreenSize),
            ("SCALX", Meaning::Scaled(0)),
            ("SCALY", Meaning::Scaled(1)),
        ];
        reserved.extend(Reserved::NAMES.map(|name| match name {
            "INTEXT" => {
                (name, self.array(name, [Reserved::TEXT_WORDS as i64].into(), Span::default()))
            }
            _ => (name, Meaning::Variable(self.code.variable(name).reg())),
        }));
        for (name, meaning) in reserved {
            if self.names.insert(name.to_owned(), meaning).is_some() {
                let declaration =
                    declarations.iter().find(|declaration| self.name(declaration.name) == name);
                self.refuse(
                    Mistake::Reserved(name.to_owned()),
                    declaration.map(|found| found.name).unwrap_or_default(),
                );
            }
        }
    }

    /// A name that is declared in NEW is a procedure if it is given a definition anywhere.
    fn define(&mut self, name: Span, formals: usize) {
        let procedure = match self.meaning(name) {
            Some(Meaning::Variable(_)) if !Reserved::NAMES.contains(&&*self.name(name)) => {
                self.new_procedure(name)
            }
            Some(Meaning::Procedure(procedure)) if procedure.formals.is_none() => procedure,
            Some(Meaning::Procedure(_)) => {
                self.refuse(Mistake::Redefined(self.name(name)), name);
                return;
            }
            other => {
                self.wrong_kind(other, name, Kind::Definable);
                return;
            }
        };
        self.names.insert(
            self.name(name),
            Meaning::Procedure(Procedure { formals: Some(formals), ..procedure }),
        );
    }

    pub(super) fn meaning(&self, name: Span) -> Option<Meaning> {
        let name = self.name(name);
        let formal = self.formals.get(&name);
        formal.map(|&reg| Meaning::Variable(reg)).or_else(|| self.names.get(&name).cloned())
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
