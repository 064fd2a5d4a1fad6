//! Lowers the statements that type and draw.

use rubout_core::control::Lower;
use rubout_core::number::Orderings;
use rubout_core::parsing::Span;
use rubout_core::variables::Reg;

use super::Lowerer;
use super::workspace::{Binding, Procedure};
use crate::error::NameKind;
use crate::service::{Drawing, Piece, PlacementRegisters, Service};
use crate::syntax::*;

impl Lowerer<'_, '_> {
    /// Lowers the items of TYPE or DISPLAY.
    pub(super) fn items(&mut self, items: &[Item], service: fn(Piece) -> Service) {
        for item in items {
            let mark = self.code.temporaries();
            let (Item::Value(expr) | Item::Characters(expr)) = item;
            let is_string = |name| matches!(self.lookup(name), Some(Binding::Characters(_)));
            let piece = match (item, &*expr.kind) {
                (_, ExprKind::Text) => Piece::Text(self.string(expr.span).into()),
                (Item::Value(_), ExprKind::Named(named)) if is_string(named.name) => {
                    Piece::Characters(self.value(expr))
                }
                (Item::Value(_), _) => Piece::Number(self.value(expr)),
                (Item::Characters(_), _) => Piece::Characters(self.value(expr)),
            };
            self.code.at(expr.span).service(service(piece));
            self.code.release(mark);
        }
    }

    fn draw(&mut self, drawing: Drawing, span: Span) {
        self.code.at(span).service(Service::Draw(drawing));
    }

    pub(super) fn graphic(&mut self, graphic: &Graphic, span: Span) {
        match graphic {
            Graphic::Stroke(stroke, x, y) => self.stroke(*stroke, x, y, span),
            Graphic::Display(items, at) => {
                if let Some((x, y)) = at {
                    self.stroke(Stroke { is_visible: false, is_absolute: true }, x, y, span);
                }
                self.items(items, Service::Display);
                self.draw(Drawing::EndText, span);
            }
            Graphic::Call(named, placement) => _ = self.display_call(named, Some(placement), span),
            Graphic::Window(named, placement) => {
                let mark = self.code.temporaries();
                let Some((procedure, registers)) =
                    self.arguments_and_placement(named, Some(placement))
                else {
                    return;
                };
                self.draw(Drawing::Window(registers), span);
                self.call(procedure, mark, span);
                self.draw(Drawing::EndCall, span);
            }
            Graphic::Frame(named) => {
                let mark = self.code.temporaries();
                let Some(procedure) = self.frame_procedure(named.name) else { return };
                self.draws = true;
                self.arguments(procedure, named);
                self.draw(Drawing::Frame, span);
                self.call(procedure, mark, span);
                self.draw(Drawing::EndFrame(procedure.number), span);
            }
            Graphic::Delete(None) => self.draw(Drawing::DeleteAll, span),
            Graphic::Delete(Some(name)) => {
                if let Some(procedure) = self.frame_procedure(*name) {
                    self.draw(Drawing::Delete(procedure.number), span);
                }
            }
        }
    }

    fn stroke(&mut self, stroke: Stroke, x: &Expr, y: &Expr, span: Span) {
        let (x, y) = (self.before(x, y), self.value(y));
        self.draw(Drawing::Stroke(stroke, x, y), span);
    }

    fn frame_procedure(&mut self, name: Span) -> Option<Procedure> {
        match self.lookup(name) {
            Some(Binding::Procedure(procedure)) => Some(procedure),
            other => {
                self.wrong_kind(other, name, NameKind::Procedure);
                None
            }
        }
    }

    /// Works out a display procedure's arguments, and then where it is to go. The temporaries of
    /// the placement are freed at once, so they are good only for the next instruction.
    fn arguments_and_placement(
        &mut self,
        named: &Named,
        placement: Option<&Placement>,
    ) -> Option<(Procedure, PlacementRegisters)> {
        let (procedure, declared) = match self.lookup(named.name) {
            Some(Binding::Procedure(procedure @ Procedure { size: Some(size), .. })) => {
                (procedure, size)
            }
            other => {
                self.wrong_kind(other, named.name, NameKind::Display);
                return None;
            }
        };
        self.arguments(procedure, named);
        let mark = self.code.temporaries();
        let mut held = |expr: Option<&Expr>| expr.map(|expr| self.held(expr));
        let at =
            placement.and_then(|Placement { at: (x, y), .. }| held(Some(x)).zip(held(Some(y))));
        let size = held(placement.and_then(|placement| placement.size.as_ref()));
        let name = held(placement.and_then(|placement| placement.name.as_ref()));
        self.code.release(mark);
        Some((procedure, PlacementRegisters { at, size, name, declared }))
    }

    /// Calls a display procedure, unless its box is outside the window. Then the value is zero.
    pub(super) fn display_call(
        &mut self,
        named: &Named,
        placement: Option<&Placement>,
        span: Span,
    ) -> Reg {
        let (result, mark) = (self.code.temporary(), self.code.temporaries());
        let Some((procedure, registers)) = self.arguments_and_placement(named, placement) else {
            return result;
        };
        let (boxed, with_arguments) = (self.code.label(), self.code.temporaries());
        self.draw(Drawing::Call(registers, result), span);
        let zero = self.code.whole(0);
        self.code.jump_if(result, Orderings::EQUAL, zero, boxed);
        self.code.release(with_arguments);
        let value = self.call(procedure, mark, span);
        self.code.assign(mark, result, value);
        self.draw(Drawing::EndCall, span);
        self.code.place(boxed);
        result
    }
}
