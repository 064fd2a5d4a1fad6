//! Declaring DIAL's names, and looking them up.

use rubout_core::parsing::{Span, Spanned};
use rubout_core::variables::Reg;

use super::Lowerer;
use super::workspace::{Array, Binding, Procedure};
use crate::arithmetic::Word;
use crate::error::{NameKind, SyntaxError, Warning};
use crate::service::{Reserved, Routine};
use crate::syntax::*;

/// The size of a display procedure that is declared with none.
pub(super) const DEFAULT_SIZE: i64 = 1024;

/// What a reserved name means, unless it is a variable.
fn built_in(name: &str) -> Option<Binding> {
    let characters = |text: &str| Binding::Characters(Word::pack(text.bytes()));
    Some(match name {
        "NEWLINE" => characters("\r\n"),
        "NL" => characters("\r"),
        "SPACE" => characters(" "),
        "TAB" => characters("\t"),
        "RUBOUT" => characters("\x7F"),
        "SSIZE" => Binding::ScreenSize,
        "SCALX" => Binding::Scaled(0),
        "SCALY" => Binding::Scaled(1),
        _ => return None,
    })
}

pub(crate) fn is_reserved(name: &str) -> bool {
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
            let Some(binding) = self.declared(name, kind) else { continue };
            if is_reserved(&self.name(name)) {
                self.error(SyntaxError::Reserved(self.name(name)), name);
            } else if !self.added.declare(self.name(name), binding) {
                self.error(SyntaxError::Redeclared(self.name(name)), name);
            }
        }
        for definition in definitions {
            self.define(definition.name, definition.formals.len());
        }
        for internal in
            declarations.iter().filter(|it| matches!(it.kind, DeclarationKind::Internal))
        {
            match self.lookup(internal.name) {
                Some(Binding::Variable(_) | Binding::Array(_)) => {
                    self.added.make_internal(self.name(internal.name))
                }
                other => _ = self.wrong_kind(other, internal.name, NameKind::Data),
            }
        }
    }

    fn declare_reserved(&mut self, name: &str) {
        let var = self.code.variable(name);
        let binding = if name == Reserved::Text.name() {
            Binding::Array(Array::new(var, [Reserved::TEXT_WORDS as i64].into()))
        } else {
            Binding::Variable(var.reg())
        };
        self.added.declare(name.to_owned(), binding);
    }

    /// The binding that a declaration gives a name. INTERNAL gives none.
    fn declared(&mut self, name: Span, kind: &DeclarationKind) -> Option<Binding> {
        let name = self.name(name);
        let var = self.code.variable(&name);
        Some(match kind {
            DeclarationKind::New(bounds) if bounds.is_empty() => Binding::Variable(var.reg()),
            DeclarationKind::New(bounds) => {
                let bounds = bounds.iter().map(|&bound| self.positive(bound)).collect();
                Binding::Array(Array::new(var, bounds))
            }
            DeclarationKind::Display(size) => {
                let size = Some(size.map_or(DEFAULT_SIZE, |size| self.positive(size)));
                Binding::Procedure(Procedure { formals: None, size, number: var.index() })
            }
            DeclarationKind::External => {
                Binding::External(self.functions.id(&name), Routine::named(&name))
            }
            DeclarationKind::Invalid => Binding::Invalid,
            DeclarationKind::Internal => return None,
        })
    }

    /// A name that is declared in NEW is a procedure if it is given a definition anywhere. One text
    /// can give it only one, which replaces any from before.
    fn define(&mut self, span: Span, formals: usize) {
        let name = self.name(span);
        let size = match self.lookup(span) {
            Some(Binding::Variable(_)) if !is_reserved(&name) => None,
            Some(Binding::Procedure(procedure)) => {
                if procedure.formals.is_some() && self.added.lookup(&name).is_some() {
                    self.error(SyntaxError::Redefined(name), span);
                    return;
                }
                procedure.size
            }
            other => {
                self.wrong_kind(other, span, NameKind::Definable);
                return;
            }
        };
        let number = self.code.variable(&name).index();
        self.added
            .declare(name, Binding::Procedure(Procedure { formals: Some(formals), size, number }));
    }

    pub(super) fn lookup(&self, name: Span) -> Option<Binding> {
        let name = self.name(name);
        let declared = || self.added.lookup(&name).or_else(|| self.workspace.lookup(&name));
        self.formals.get(&name).or_else(declared).cloned().or_else(|| built_in(&name))
    }

    /// Reports a name that means something else, or nothing.
    pub(super) fn wrong_kind(
        &mut self,
        binding: Option<Binding>,
        name: Span,
        wanted: NameKind,
    ) -> Reg {
        match binding {
            Some(Binding::Invalid) => self.code.whole(0),
            Some(_) => self.error(SyntaxError::WrongKind(self.name(name), wanted), name),
            None => self.error(SyntaxError::Undeclared(self.name(name)), name),
        }
    }

    pub(super) fn number(&mut self, span: Span) -> Word {
        self.signed_number(1, span)
    }

    /// The digits at `span`, times a `sign`. They may fill all 36 bits, but then they wrap round.
    pub(super) fn signed_number(&mut self, sign: i64, span: Span) -> Word {
        let digits = self.name(span).parse().ok().filter(|&it| Word::fitting(it).is_some());
        let Some(digits) = digits else {
            self.error(SyntaxError::Number, span);
            return Word::wrapping(1);
        };
        let word = Word::wrapping(sign * digits);
        if word.get() != sign * digits {
            self.warnings.add(Spanned::new(Warning::WrappedConstant(word.get()), span));
        }
        word
    }

    fn positive(&mut self, span: Span) -> i64 {
        let value = self.number(span).get();
        if value < 1 {
            self.error(SyntaxError::NotPositive, span);
        }
        value.max(1)
    }
}
