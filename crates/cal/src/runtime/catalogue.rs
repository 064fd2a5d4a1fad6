//! What TYPE prints: values, and listings of steps, forms and functions.

use std::ops::Bound;

use rubout_core::Limits;
use rubout_core::numbering::{LineNumber, Target};
use rubout_core::parsing::{Excerpt, Lines};
use rubout_core::variables::Var;
use rubout_core::world::World;

use super::forms::Forms;
use super::names::{self, Names, label};
use super::{Machine, format};
use crate::arithmetic::{self, Value};
use crate::error::RuntimeError;
use crate::parser::parse;
use crate::review::folded;
use crate::service::{Named, TextItem};
use crate::source::listing;
use crate::syntax::{Action, Command, Kind, Numbered, Subject};

/// A range of steps.
pub(super) type Steps = (Bound<LineNumber>, Bound<LineNumber>);

pub(super) const ALL_STEPS: Steps = (Bound::Unbounded, Bound::Unbounded);

/// The step or the part that a number names.
pub(super) fn steps(what: Numbered, number: Value) -> Steps {
    let number = arithmetic::step_number(number);
    let range =
        if what == Numbered::Part { LineNumber::whole_part(number.part) } else { number..=number };
    (Bound::Included(*range.start()), Bound::Included(*range.end()))
}

fn equation(label: &str, value: Value) -> String {
    format!("{label} = {}\n", format::plain(value))
}

fn lines<'e>(sources: impl IntoIterator<Item = &'e Excerpt>) -> String {
    let mut listing = String::new();
    for source in sources {
        listing += &source.text;
        listing.push('\n');
    }
    listing
}

pub(super) struct Catalogue<'r> {
    machine: &'r Machine,
    names: &'r Names,
    forms: &'r Forms,
}

impl<'r> Catalogue<'r> {
    pub(super) fn new(machine: &'r Machine, names: &'r Names, forms: &'r Forms) -> Self {
        Self { machine, names, forms }
    }

    pub(super) fn item(&self, item: TextItem, world: &World) -> Result<String, RuntimeError> {
        let variables = &self.machine.variables;
        match item {
            TextItem::Line(text) => Ok(format!("{text}\n")),
            TextItem::Value(label, value) => Ok(equation(&label, variables.get(value)?)),
            TextItem::List(named) => self.listing(named, world),
            TextItem::Element(element) => {
                let mut buffer = Vec::new();
                let subscripts = names::subscripts(variables, &element, &mut buffer)?;
                let label = label(variables, element.var, subscripts);
                match self.names.look_up(variables, element.var, subscripts)? {
                    Some(value) => Ok(equation(&label, value)),
                    None => Err(RuntimeError::Undefined(label)),
                }
            }
        }
    }

    /// The steps, forms and functions as they were typed.
    pub(super) fn program(&self) -> String {
        self.steps(ALL_STEPS) + &lines(self.forms.sources()) + &self.functions()
    }

    /// Whether reading a file would delete any of the program, or put other text in its place.
    pub(super) fn would_lose_to(&self, mut file: Lines, limits: &Limits) -> bool {
        let mut commands = std::iter::from_fn(|| listing::next_command(&mut file)).map(folded);
        commands.any(|new| {
            let Ok(tree) = parse(&new.text, limits) else { return false };
            tree.walk(|command| match command {
                Command::Direct(step) if let Action::Delete(subject) = &step.action => {
                    self.may_hold(subject, &new)
                }
                _ => self.replaced_by(command, &new).is_some_and(|old| old.text != new.text),
            })
        })
    }

    /// Whether some of the program may be among what a DELETE names in its `source`.
    fn may_hold(&self, subject: &Subject, source: &Excerpt) -> bool {
        match subject {
            Subject::All(Some(Kind::Values)) => false,
            Subject::Names(names) => {
                names.iter().any(|&name| self.function_named(source.slice(name)).is_some())
            }
            Subject::All(_) | Subject::Numbered(..) => !self.program().is_empty(),
        }
    }

    /// The step, form or function that a command would take the place of.
    fn replaced_by(&self, command: &Command, source: &Excerpt) -> Option<&Excerpt> {
        match command {
            Command::Indirect(number, _) => {
                self.machine.program.find(Target::Exactly(*number)).map(|(_, unit)| &unit.source)
            }
            Command::Form(number, _) => self.forms.source(*number),
            Command::Define(definition) => self.function_named(source.slice(definition.name)),
            _ => None,
        }
    }

    fn function_named(&self, name: &str) -> Option<&Excerpt> {
        Some(&self.names.function(self.machine.variables.find(name)?)?.source)
    }

    /// The listing of something that EDIT can take.
    pub(super) fn editable(&self, named: Named, world: &World) -> Result<String, RuntimeError> {
        match named {
            Named::Variable(var) if self.names.function(var).is_none() => Err(
                RuntimeError::Undefined(format!("function {}", self.machine.variables.name(var))),
            ),
            _ => self.listing(named, world),
        }
    }

    /// It is an error if something particular does not exist.
    fn listing(&self, named: Named, world: &World) -> Result<String, RuntimeError> {
        let variables = &self.machine.variables;
        let (what, number) = match named {
            Named::All(None) => return self.values(self.program(), &self.in_name_order(), world),
            Named::All(Some(Kind::Values)) => {
                return self.values(String::new(), &self.in_name_order(), world);
            }
            Named::All(Some(Kind::Steps)) => {
                return Ok(self.steps(ALL_STEPS));
            }
            Named::All(Some(Kind::Forms)) => return Ok(lines(self.forms.sources())),
            Named::All(Some(Kind::Functions)) => return Ok(self.functions()),
            Named::Variable(var) => {
                let listing = match variables.global(var).and_then(|it| self.names.function(it)) {
                    Some(function) => format!("{}\n", function.source.text),
                    None => self.values(String::new(), &[var], world)?,
                };
                if listing.is_empty() {
                    return Err(RuntimeError::Undefined(variables.name(var).to_owned()));
                }
                return Ok(listing);
            }
            Named::Numbered(what, number) => (what, variables.get(number)?),
        };
        let listing = match what {
            Numbered::Form => lines(self.forms.source(arithmetic::whole(number))),
            _ => self.steps(steps(what, number)),
        };
        if listing.is_empty() {
            let word = match what {
                Numbered::Step => "step",
                Numbered::Part => "part",
                Numbered::Form => "form",
            };
            return Err(RuntimeError::Undefined(format!("{word} {}", number.get())));
        }
        Ok(listing)
    }

    fn steps(&self, steps: Steps) -> String {
        lines(self.machine.program.lines(steps).map(|(_, unit)| &unit.source))
    }

    fn functions(&self) -> String {
        lines(
            self.in_name_order()
                .into_iter()
                .filter_map(|var| Some(&self.names.function(var)?.source)),
        )
    }

    pub(super) fn in_name_order(&self) -> Vec<Var> {
        let mut vars: Vec<Var> = self.machine.variables.all().collect();
        vars.sort_by_key(|&var| self.machine.variables.name(var));
        vars
    }

    /// Adds some variables' values to a listing, if there is memory for them.
    fn values(
        &self,
        mut listing: String,
        vars: &[Var],
        world: &World,
    ) -> Result<String, RuntimeError> {
        let variables = &self.machine.variables;
        for &var in vars {
            for (subscripts, value) in self.names.values(variables, var) {
                listing += &equation(&label(variables, var, &subscripts), value);
                world.may_print(listing.len())?;
            }
        }
        Ok(listing)
    }
}
