//! The steps that deal with the program as a whole: listing, DELETE, EDIT, DUMP and LOAD.

use std::ops::RangeInclusive;

use rubout_core::devices::World;
use rubout_core::error::Fault;
use rubout_core::machine::Machine;
use rubout_core::numbering::LineNumber;
use rubout_core::parsing::Excerpt;
use rubout_core::variables::{Reg, Var};
use rubout_core::{Console, Stop};

use super::demand::equation;
use super::{Outlet, Served, Then};
use crate::arithmetic;
use crate::error::Problem;
use crate::language::Cal;
use crate::runtime::format;
use crate::syntax::{Kind, Numbered, Shown};

/// One thing to list, delete or edit.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Named {
    /// A step, a part or a form, whose number is in this register.
    Numbered(Numbered, Reg),
    /// A variable or a function.
    Variable(Var),
    All(Option<Kind>),
}

const PROGRAM: [Kind; 3] = [Kind::Steps, Kind::Forms, Kind::Functions];

impl Cal {
    fn steps(&self, what: Numbered, number: Reg) -> Result<RangeInclusive<LineNumber>, Fault> {
        let number = arithmetic::step_number(self.value(number)?);
        Ok(if what == Numbered::Part {
            LineNumber::whole_part(number.part)
        } else {
            number..=number
        })
    }

    /// The variables in the order of their names.
    fn in_name_order(&self) -> Vec<Var> {
        let mut vars: Vec<Var> = self.machine.variables.all().collect();
        vars.sort_by_key(|&var| self.machine.variables.name(var));
        vars
    }

    /// Adds a variable's plain value and its elements to a listing, if there is memory for them.
    fn list_values(&self, var: Var, listing: &mut String, world: &World) -> Result<(), Fault> {
        let mut add = |subscripts: &[i64], value| {
            *listing += &equation(&self.label(var, subscripts), value);
            world.may_print(listing.len())
        };
        if let Some((name, drum)) = self.drum_name(var).zip(self.files.drum.as_ref()) {
            return drum.elements(name).try_for_each(|(subscript, value)| add(&[subscript], value));
        }
        self.machine
            .variables
            .element(var, &[])
            .into_iter()
            .try_for_each(|value| add(&[], value))?;
        self.machine.variables.each_element(var, add)
    }

    fn sources(&self, kind: Kind) -> Vec<&Excerpt> {
        match kind {
            Kind::Steps => self.machine.program.lines(..).map(|(_, unit)| &unit.source).collect(),
            Kind::Forms => self.forms.values().map(|form| &form.source).collect(),
            Kind::Functions => self
                .in_name_order()
                .iter()
                .filter_map(|var| Some(&self.functions.get(var)?.source))
                .collect(),
            Kind::Values => Vec::new(),
        }
    }

    fn list_all(&self, kind: Kind, listing: &mut String, world: &World) -> Result<(), Fault> {
        if kind == Kind::Values {
            return self
                .in_name_order()
                .into_iter()
                .try_for_each(|var| self.list_values(var, listing, world));
        }
        listing.extend(self.sources(kind).into_iter().flat_map(|source| [&*source.text, "\n"]));
        Ok(())
    }

    /// What TYPE prints for something. It is an error if something particular does not exist.
    pub(super) fn listing(&self, named: Named, world: &World) -> Result<String, Problem> {
        let mut listing = String::new();
        match named {
            Named::All(Some(kind)) => self.list_all(kind, &mut listing, world)?,
            Named::All(None) => PROGRAM
                .into_iter()
                .chain([Kind::Values])
                .try_for_each(|kind| self.list_all(kind, &mut listing, world))?,
            Named::Variable(var) => match self
                .machine
                .variables
                .global(var)
                .and_then(|global| self.functions.get(&global))
            {
                Some(function) => listing = format!("{}\n", function.source.text),
                None => self.list_values(var, &mut listing, world)?,
            },
            Named::Numbered(Numbered::Form, number) => {
                let form = self.forms.get(&arithmetic::whole(self.value(number)?));
                listing.extend(form.map(|form| format!("{}\n", form.source.text)));
            }
            Named::Numbered(what, number) => {
                let steps = self.machine.program.lines(self.steps(what, number)?);
                listing.extend(steps.flat_map(|(_, unit)| [&*unit.source.text, "\n"]));
            }
        }
        match named {
            Named::Variable(var) if listing.is_empty() => {
                Err(Problem::Undefined(self.label(var, &[])))
            }
            Named::Numbered(what, number) if listing.is_empty() => {
                let number = format::plain(self.value(number)?);
                let number =
                    if number.contains('.') { number.trim_end_matches('0') } else { &number };
                Err(Problem::Undefined(format!("{what:?} {number}").to_lowercase()))
            }
            _ => Ok(listing),
        }
    }

    pub(super) fn edit(
        &mut self,
        named: Named,
        shown: Shown,
        world: &mut World,
    ) -> Result<(), Problem> {
        if let Named::Variable(var) = named
            && !self.functions.contains_key(&var)
        {
            return Err(Problem::Undefined(format!("function {}", self.label(var, &[]))));
        }
        let listing = self.listing(named, world)?;
        let text = listing.strip_suffix('\n').unwrap_or(&listing);
        self.console.recall(text);
        match (world.console, shown) {
            (Console::Editor, _) => world.draft = Some(text.to_owned()),
            (_, Shown::Typed) => self.write(Outlet::Paper, &listing, world)?,
            (_, Shown::Silent) => {}
        }
        Ok(())
    }

    pub(crate) fn delete_form(&mut self, number: i64) {
        if let Some(form) = self.forms.remove(&number) {
            self.form_bytes -= form.bytes();
            let users = self.forms_in_use.iter().filter(|&(_, &used)| used == number);
            let users: Vec<_> = users
                .filter_map(|(&at, _)| Some(self.machine.program.unit_at(at)?.start))
                .collect();
            self.disturb(users);
        }
    }

    fn delete_steps(&mut self, steps: impl std::ops::RangeBounds<LineNumber> + Clone) {
        let starts: Vec<_> =
            self.machine.program.lines(steps.clone()).map(|(_, unit)| unit.start).collect();
        self.disturb(starts);
        self.machine.program.remove(steps);
    }

    pub(super) fn delete(&mut self, named: Named, world: &mut World) -> Served {
        let is_value = |var| !self.functions.contains_key(&var);
        if !matches!(named, Named::All(Some(Kind::Values)))
            && !matches!(named, Named::Variable(var) if is_value(var))
        {
            world.shelf.mark_edited();
        }
        match named {
            Named::Numbered(Numbered::Form, number) => {
                self.delete_form(arithmetic::whole(self.value(number)?))
            }
            Named::Numbered(what, number) => self.delete_steps(self.steps(what, number)?),
            Named::Variable(var) => self.delete_variable(var),
            Named::All(Some(Kind::Steps)) => self.delete_steps(..),
            Named::All(Some(Kind::Forms)) => Vec::from_iter(self.forms.keys().copied())
                .into_iter()
                .for_each(|form| self.delete_form(form)),
            Named::All(Some(kind)) => {
                let is_doomed =
                    |var: &Var| self.functions.contains_key(var) == (kind == Kind::Functions);
                let doomed: Vec<Var> = self.machine.variables.all().filter(is_doomed).collect();
                doomed.into_iter().for_each(|var| self.delete_variable(var));
            }
            Named::All(None) => {
                self.finish(world);
                (self.machine, self.pause, self.form_bytes) = (Machine::default(), None, 0);
                (self.forms, self.functions, self.transfers) = Default::default();
                (self.files, self.display) = Default::default();
                world.canvas.clear();
                return Ok(Then::Stop(Stop::Finished));
            }
        }
        Ok(Then::Advance)
    }

    /// The steps, forms and functions as they were typed.
    pub(crate) fn program_listing(&self) -> String {
        PROGRAM
            .into_iter()
            .flat_map(|kind| self.sources(kind))
            .flat_map(|source| [&*source.text, "\n"])
            .collect()
    }

    pub(super) fn dump(&mut self, name: &str, world: &mut World) -> Served {
        let saved =
            world.save_program(name, &self.program_listing(), |text| !text.trim().is_empty())?;
        Ok(if saved.is_ready() { Then::Advance } else { Then::Stop(Stop::Input) })
    }

    pub(super) fn load(&mut self, name: &str, world: &mut World) -> Result<(), Problem> {
        let lines = world.read_program(name)?;
        world.script.read_first(lines);
        Ok(())
    }
}
