//! TYPE, WRITE and DEMAND, with and without forms.

use std::sync::Arc;

use rubout_core::devices::World;
use rubout_core::error::{Fault, MathError};
use rubout_core::number::Number;
use rubout_core::text::key;
use rubout_core::variables::{Reg, Var};
use rubout_core::{Console, Stop};

use super::{Element, Named, Served, Then};
use crate::arithmetic::{self, Value};
use crate::error::{Misuse, Problem};
use crate::language::Cal;
use crate::runtime::format::{self, Form};
use crate::source::is_escape;
use crate::syntax::Coding;

/// Where text goes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Outlet {
    Paper,
    /// The file whose number is in this register.
    File(Reg),
    Display,
}

#[derive(Clone, Debug)]
pub(crate) enum TextService {
    Line(Arc<str>),
    /// An expression's text, and its value.
    Value(Arc<str>, Reg),
    Variable(Var),
    Element(Element),
    List(Named),
    /// The next field of a form, and its value.
    Field(FormUse, Reg),
    /// A form's text up to its first field.
    FormText(FormUse),
}

/// The temporaries that hold the form that a step is in, and its next field. Being temporaries,
/// they survive a pause, or a function that uses a form of its own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    pub(crate) form: Reg,
    pub(crate) field: Reg,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FormUse {
    pub(crate) number: Reg,
    pub(crate) cursor: Cursor,
}

impl Cal {
    pub(super) fn write(
        &mut self,
        outlet: Outlet,
        text: &str,
        world: &mut World,
    ) -> Result<(), Problem> {
        match outlet {
            Outlet::Paper => {
                world.pay_for_paper(text.len())?;
                self.pager.print(text, &mut world.paper);
            }
            Outlet::File(number) => self.files.write(
                arithmetic::whole(self.value(number)?),
                Coding::Text,
                text.as_bytes(),
                world,
            )?,
            Outlet::Display => {
                world.fuel.burn(text.len() as u64);
                world.afford(0)?;
                self.display.write(text, &mut world.canvas)?;
            }
        }
        Ok(())
    }

    pub(super) fn type_text(
        &mut self,
        outlet: Outlet,
        service: TextService,
        world: &mut World,
    ) -> Result<(), Problem> {
        let text = match service {
            TextService::Line(text) => format!("{text}\n"),
            TextService::Value(label, value) => equation(&label, self.value(value)?),
            TextService::Variable(var) => self.listing(Named::Variable(var), world)?,
            TextService::Element(element) => {
                let subscripts = self.subscripts(&element)?;
                let label = self.label(element.var, &subscripts);
                match self.look_up(element.var, &subscripts)? {
                    Some(value) => equation(&label, value),
                    None => {
                        self.not_a_function(element.var)?;
                        return Err(Problem::Undefined(label));
                    }
                }
            }
            TextService::List(named) => self.listing(named, world)?,
            TextService::FormText(form) => {
                let (_, form, _) = self.form(form)?;
                format!(
                    "{}{}",
                    form.texts[0],
                    if form.fields.is_empty() && form.ends_line { "\n" } else { "" }
                )
            }
            TextService::Field(used, value) => {
                let (value, (form, field)) = (self.value(value)?, self.next_field(used)?);
                let filled = form.fields[field]
                    .fill(value)
                    .ok_or_else(|| Misuse::FieldTooSmall(format::plain(value)))?;
                let before = if field == 0 { &form.texts[0][..] } else { "" };
                self.write(outlet, &format!("{before}{filled}{}", form.after(field)), world)?;
                self.pass_field(used, &form, field);
                return Ok(());
            }
        };
        self.write(outlet, &text, world)
    }

    /// The form that a step is using: its number, the form, and which field is next.
    fn form(&mut self, used: FormUse) -> Result<(i64, Arc<Form>, usize), Problem> {
        let value = self.value(used.number)?;
        let number = arithmetic::whole(value);
        let form = self
            .forms
            .get(&number)
            .ok_or_else(|| Problem::Undefined(format!("form {}", format::plain(value))))?;
        let is_same = arithmetic::whole(self.value(used.cursor.form)?) == number;
        let field = self
            .value(used.cursor.field)?
            .as_index()
            .filter(|&field| is_same && field < form.form.fields.len());
        let form = Arc::clone(&form.form);
        self.machine.variables.set(used.cursor.form, value);
        self.machine.variables.set(used.cursor.field, Value::from_whole(field.unwrap_or(0) as i32));
        self.forms_in_use.insert(self.machine.pc(), number);
        Ok((number, form, field.unwrap_or(0)))
    }

    fn next_field(&mut self, used: FormUse) -> Result<(Arc<Form>, usize), Problem> {
        let (number, form, field) = self.form(used)?;
        if form.fields.is_empty() {
            Err(Misuse::NoFields(number).into())
        } else {
            Ok((form, field))
        }
    }

    fn pass_field(&mut self, used: FormUse, form: &Form, field: usize) {
        let next = (field + 1) % form.fields.len();
        self.machine.variables.set(used.cursor.field, Value::from_whole(next as i32));
    }

    pub(super) fn demand(
        &mut self,
        element: &Element,
        used: Option<FormUse>,
        world: &mut World,
    ) -> Served {
        let subscripts = self.subscripts(element)?;
        let in_form = used
            .map(|used| self.next_field(used).map(|(form, field)| (used, form, field)))
            .transpose()?;
        if self.answer.is_none() {
            self.drum_key(self.not_a_function(element.var)?, &subscripts)?;
            let prompt = match &in_form {
                Some((_, form, 0)) => form.texts[0].clone(),
                Some(_) => String::new(),
                None => format!("{} = ", self.label(element.var, &subscripts)),
            };
            self.write(Outlet::Paper, &prompt, world)?;
        }
        let value = match self.read_answer(world)? {
            Ok(value) => value,
            Err(stop) => return Ok(Then::Stop(stop)),
        };
        self.store(element.var, &subscripts, value, world)?;
        if let Some((used, form, mut field)) = in_form {
            // Any unbroken group of `%` and `#` is one number here.
            field += form.is_joined[field + 1..].iter().take_while(|&&joined| joined).count();
            self.pass_field(used, &form, field);
            let text = form.after(field);
            // The RETURN that ended the answer does for the form's own new line.
            let text =
                text.strip_prefix('\n').filter(|_| !world.paper.is_mid_line()).unwrap_or(&text);
            self.write(Outlet::Paper, text, world)?;
        }
        Ok(Then::Advance)
    }

    /// Reads keys until they make a number, or there is a reason to stop.
    fn read_answer(&mut self, world: &mut World) -> Result<Result<Value, Stop>, Problem> {
        let mut answer = self.answer.take().unwrap_or_default();
        // Someone who types `1.5` and a space expects the next prompt at once.
        let is_live = matches!(world.console, Console::Teletype | Console::Editor);
        while (answer.look(world.keyboard.ahead()) || is_live && !answer.is_as_typed())
            && let Some(key) = world.keyboard.read_answer(answer.is_begun())
        {
            world.fuel.burn(1);
            if is_escape(key) || key == key::control('C') {
                self.interrupt(world);
                // At a Teletype this is one key of the conversation, and more follow it.
                let goes_on = world.console == Console::Teletype;
                return Ok(Err(if goes_on { Stop::Paused } else { Stop::Interrupted }));
            }
            if key == key::BACKSPACE {
                self.pager.print(if answer.pop() { "↑" } else { "" }, &mut world.paper);
                continue;
            }
            let echo = match key {
                _ if key == key::control('Q') => '←',
                key::LINE_FEED => '\n',
                other => other,
            };
            self.pager.print(echo.encode_utf8(&mut [0; 4]), &mut world.paper);
            if let Some(number) = answer.push(echo) {
                return Ok(Ok(number.ok_or(MathError::Overflow)?));
            }
        }
        self.answer = Some(answer);
        if world.keyboard.has_ended() {
            Err(Fault::InputEnded.into())
        } else {
            Ok(Err(Stop::Input))
        }
    }
}

pub(super) fn equation(label: &str, value: Value) -> String {
    format!("{label} = {}\n", format::plain(value))
}
