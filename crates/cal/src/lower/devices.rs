//! Lowers the steps that type, demand, and use files and the display.

use rubout_core::control::Lower;
use rubout_core::parsing::Span;
use rubout_core::variables::Reg;

use super::Lowerer;
use crate::service::{
    DisplayService, FileService, FormUse, Named, Outlet, Service, TextItem, TextService,
};
use crate::source::{self, CONTINUATION};
use crate::syntax::*;

impl Lowerer<'_> {
    pub(super) fn type_on(&mut self, device: &Device, typed: &Typed) {
        let outlet = match device {
            Device::Paper => Outlet::Paper,
            Device::File(number) => Outlet::File(self.held(number)),
            Device::Display(at) => {
                if let Some(point) = at {
                    let (x, y) = self.point(point);
                    self.code.service(Service::Display(DisplayService::WriteAt(x, y)));
                }
                Outlet::Display
            }
        };
        match typed {
            Typed::Items(items) => {
                for item in items {
                    self.item(outlet, item);
                }
            }
            Typed::Listing(subject) => self.for_each_named(subject, |named| {
                Service::Text(outlet, TextService::Item(TextItem::List(named)))
            }),
            Typed::InForm(number, values) => {
                let Some(form) = self.form(number) else { return };
                if values.is_empty() {
                    self.code.service(Service::Text(outlet, TextService::InForm(form, None)));
                }
                self.for_each_value(values, |value| {
                    Service::Text(outlet, TextService::InForm(form, Some(value)))
                });
            }
        }
    }

    fn form(&mut self, number: &Expr) -> Option<FormUse> {
        Some(FormUse { number: self.held(number), cursor: self.cursor? })
    }

    fn item(&mut self, outlet: Outlet, item: &Item) {
        let mark = self.code.temporaries();
        let (span, item) = match item {
            Item::Text(span) => {
                (*span, TextItem::Line(self.text(*span).replace(CONTINUATION, "\n").into()))
            }
            Item::Value(expr) => (expr.span(), self.value_item(expr)),
        };
        self.code.at(span).service(Service::Text(outlet, TextService::Item(item)));
        self.code.release(mark);
    }

    fn value_item(&mut self, expr: &Expr) -> TextItem {
        match expr.term() {
            Term::Place(place) if place.subscripts.is_empty() => {
                TextItem::List(Named::Variable(self.variable(place.name)))
            }
            Term::Place(place) => TextItem::Element(self.element(place)),
            _ => {
                let label = source::on_one_line(&self.text(expr.span()));
                TextItem::Value(label.into(), self.value(expr))
            }
        }
    }

    pub(super) fn demand(&mut self, form: Option<&Expr>, places: &[Place]) {
        let form = form.and_then(|number| self.form(number));
        for place in places {
            let mark = self.code.temporaries();
            let element = self.element(place);
            self.code.at(place.span).service(Service::Demand(element, form));
            self.code.release(mark);
        }
    }

    pub(super) fn file(&mut self, action: &FileAction, span: Span) {
        let service = match action {
            FileAction::Open(name, direction, number) => {
                FileService::Open(self.text(*name), *direction, self.value(number))
            }
            FileAction::OpenDrum(name) => FileService::OpenDrum(self.text(*name)),
            FileAction::Close(number) => FileService::Close(self.value(number)),
            FileAction::AtEnd(name) => FileService::AtEnd(self.callee(*name)),
            FileAction::Drum(names) => {
                FileService::Drum(names.iter().map(|&name| self.variable(name)).collect())
            }
            FileAction::Output(number, values) => {
                let file = self.held(number);
                return self.for_each_value(values, |value| {
                    Service::File(FileService::Output(file, value))
                });
            }
            FileAction::Read(coding, number, places) => {
                let file = self.held(number);
                for place in places {
                    self.read(*coding, file, place);
                }
                return;
            }
        };
        self.code.at(span).service(Service::File(service));
    }

    /// At the end of a file the service becomes a call, so its result goes where a call's would.
    fn read(&mut self, coding: Coding, file: Reg, place: &Place) {
        let live = self.code.temporaries();
        let dst = self.code.temporary();
        self.code.at(place.span).service(Service::File(FileService::Read {
            coding,
            file,
            dst,
            live,
        }));
        self.store(place, live, dst);
    }

    fn point(&mut self, (x, y): &(Expr, Expr)) -> (Reg, Reg) {
        (self.held(x), self.value(y))
    }

    pub(super) fn display(&mut self, action: &DisplayAction, span: Span) {
        let service = match action {
            DisplayAction::Open(number) => DisplayService::Open(self.value(number)),
            DisplayAction::Close => DisplayService::Close,
            DisplayAction::Clear => DisplayService::Clear,
            DisplayAction::Show => DisplayService::Show,
            DisplayAction::Range(side, axis, from, to) => {
                DisplayService::Range(*side, *axis, self.held(from), self.value(to))
            }
            DisplayAction::Plot { curve, pen, point } => {
                let curve = curve.as_ref().map(|curve| self.held(curve));
                let (x, y) = self.point(point);
                DisplayService::Plot { curve, pen: *pen, x, y }
            }
        };
        self.code.at(span).service(Service::Display(service));
    }
}
