//! The forms, and how far each step has got through its own.

use std::collections::BTreeMap;
use std::sync::Arc;

use rubout_core::error::CoreError;
use rubout_core::ir::Address;
use rubout_core::number::Number;
use rubout_core::parsing::Excerpt;
use rubout_core::program::Unit;
use rubout_core::variables::Reg;

use super::Machine;
use super::format::{self, Field};
use crate::arithmetic::{self, Value};
use crate::error::{Misuse, RuntimeError};
use crate::service::FormUse;

#[derive(Clone, Default)]
pub(super) struct Forms {
    stored: BTreeMap<i64, (Arc<Form>, Excerpt)>,
    bytes: usize,
    /// In order, the instructions that have used a form in this run, each with the last that it used.
    uses: Vec<(Address, i64)>,
}

fn bytes(source: &Excerpt) -> usize {
    /// Every other character may be a field, with its text.
    const PER_CHARACTER: usize = 48;
    256 + PER_CHARACTER * source.text.len()
}

impl Forms {
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Stores a form, if it fits in the `room` that is left.
    pub(super) fn define(
        &mut self,
        number: i64,
        text: &str,
        source: &Excerpt,
        room: usize,
    ) -> Result<(), CoreError> {
        if bytes(source) > room {
            return Err(CoreError::Memory);
        }
        self.delete(Some(number));
        self.bytes += bytes(source);
        self.stored.insert(number, (Arc::new(Form::new(text)), source.clone()));
        Ok(())
    }

    /// Deletes one form, or else all.
    pub(super) fn delete(&mut self, only: Option<i64>) {
        match only {
            Some(number) => {
                if let Some((_, source)) = self.stored.remove(&number) {
                    self.bytes -= bytes(&source);
                }
            }
            None => {
                self.stored.clear();
                self.bytes = 0;
            }
        }
    }

    pub(super) fn source(&self, number: i64) -> Option<&Excerpt> {
        Some(&self.stored.get(&number)?.1)
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = &Excerpt> {
        self.stored.values().map(|(_, source)| source)
    }

    pub(super) fn forget_uses(&mut self) {
        self.uses.clear();
    }

    /// Whether a unit has used one form, or else any.
    pub(super) fn is_used_in(&self, unit: &Unit, only: Option<i64>) -> bool {
        let uses = &self.uses[self.uses.partition_point(|&(at, _)| at < unit.start)..];
        uses.iter()
            .take_while(|&&(at, _)| at < unit.end)
            .any(|&(_, used)| only.is_none_or(|it| it == used))
    }

    /// Finds the position that the running step has reached in a form.
    pub(super) fn enter(
        &mut self,
        used: FormUse,
        machine: &mut Machine,
    ) -> Result<FormPosition<'_>, RuntimeError> {
        let (pc, variables, cursor) = (machine.pc(), &mut machine.variables, used.cursor);
        let value = variables.get(used.number)?;
        let number = arithmetic::whole(value);
        let undefined = || RuntimeError::Undefined(format!("form {}", format::plain(value)));
        let form = &self.stored.get(&number).ok_or_else(undefined)?.0;
        let is_same = arithmetic::whole(variables.get(cursor.form)?) == number;
        let field = variables.get(cursor.field)?.as_index();
        let field = field.filter(|&field| is_same && field < form.fields.len()).unwrap_or(0);
        variables.set(cursor.form, value);
        variables.set(cursor.field, Value::from_whole(field as i32));
        match self.uses.binary_search_by_key(&pc, |&(at, _)| at) {
            Ok(index) => self.uses[index].1 = number,
            Err(index) => self.uses.insert(index, (pc, number)),
        }
        Ok(FormPosition { number, form, field, cursor: cursor.field })
    }
}

/// A form, and which of its fields is next.
pub(super) struct FormPosition<'f> {
    number: i64,
    form: &'f Form,
    field: usize,
    /// The temporary that keeps `field` for the step.
    cursor: Reg,
}

impl FormPosition<'_> {
    /// The form's text up to its first field.
    pub(super) fn heading(&self) -> &str {
        &self.form.texts[0]
    }

    /// What is still to be printed before the field, of which there must be one.
    pub(super) fn before(&self) -> Result<&str, Misuse> {
        if self.form.fields.is_empty() {
            return Err(Misuse::NoFields(self.number));
        }
        Ok(if self.field == 0 { &self.form.texts[0] } else { "" })
    }

    /// The text between the last field and this one, unless this is the first.
    pub(super) fn lead_in(&self) -> Option<&str> {
        (self.field > 0).then(|| self.form.texts[self.field].as_str())
    }

    /// The text from the field up to the next one, or to the end of the form.
    pub(super) fn after(&self) -> &str {
        &self.form.texts[self.field + 1]
    }

    /// Adds the field with a number in it, and its text on both sides.
    pub(super) fn fill(&self, value: Value, text: &mut String) -> Result<(), Misuse> {
        *text += self.before()?;
        let field = self.form.fields[self.field];
        field.fill(value, text).ok_or_else(|| Misuse::FieldTooSmall(format::plain(value)))?;
        *text += self.after();
        Ok(())
    }

    /// Moves to the last of an unbroken group of fields, which are one number to DEMAND.
    pub(super) fn join(&mut self) {
        self.field +=
            self.form.is_joined[self.field + 1..].iter().take_while(|&&joined| joined).count();
    }

    /// What moves the step past the field: a temporary, and its new value.
    pub(super) fn next_cursor(&self) -> (Reg, Value) {
        let next = if self.field + 1 == self.form.fields.len() { 0 } else { self.field + 1 };
        (self.cursor, Value::from_whole(next as i32))
    }
}

/// A form: its fields, and the text before, between and after them.
struct Form {
    fields: Vec<Field>,
    /// One more than there are fields. An `&` has been left out, and the last text ends the line
    /// unless the form ended in one.
    texts: Vec<String>,
    /// Whether each field runs straight on from the one before it.
    is_joined: Vec<bool>,
}

impl Form {
    fn new(text: &str) -> Self {
        let ends_line = !text.trim_end_matches([' ', '\t']).ends_with('&');
        let mut rest = if ends_line { text } else { text.trim_end() };
        let mut form = Self { fields: Vec::new(), texts: Vec::new(), is_joined: Vec::new() };
        while let Some(mut start) = rest.find(['%', '#']) {
            // A point can start a field, unless it ends a word or a row of dots.
            if rest[start..].starts_with('%')
                && let Some(text) = rest[..start].strip_suffix('.')
                && !text.ends_with(|c: char| c.is_alphanumeric() || c == '.')
            {
                start -= 1;
            }
            form.is_joined.push(start == 0 && !form.fields.is_empty());
            form.texts.push(rest[..start].replace('&', ""));
            rest = &rest[start..];
            form.fields.push(take_field(&mut rest));
        }
        form.texts.push(rest.replace('&', "") + if ends_line { "\n" } else { "" });
        form
    }
}

/// Takes the field that the text starts with.
fn take_field(text: &mut &str) -> Field {
    if text.starts_with('#') {
        return Field::Scientific(take_run(text, '#'));
    }
    let before = take_run(text, '%');
    let Some(decimals) = text.strip_prefix('.') else { return Field::Fixed(before, None) };
    *text = decimals;
    Field::Fixed(before, Some(take_run(text, '%')))
}

/// Takes any number of `mark` from the front of the text, and says how many.
fn take_run(text: &mut &str, mark: char) -> usize {
    let length = text.len();
    *text = text.trim_start_matches(mark);
    length - text.len()
}
