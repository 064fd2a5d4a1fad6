//! DEMAND, with and without a form.

use rubout_core::error::{CoreError, MathError};
use rubout_core::text::key;
use rubout_core::world::World;
use rubout_core::{Console, Stop};

use super::answer::Answer;
use super::forms::FormPosition;
use super::names::{self, Names};
use super::pager::Pager;
use super::{Flow, Machine, Served};
use crate::arithmetic::Value;
use crate::error::{RuntimeError, Warning};
use crate::service::Element;
use crate::source::is_escape;

#[derive(Clone, Default)]
pub(super) struct Demand {
    /// The answer being typed, once it has been prompted for.
    answer: Option<Answer>,
    /// The start of what has been typed for it on this line, to quote in a warning.
    typed: String,
    /// Whether a form has been printed up to its next field, with no command typed since.
    is_at_field: bool,
}

/// What some keys have come to.
enum Reply {
    Number(Value),
    /// A line has ended with no number on it.
    NoNumber,
    /// There are no more keys yet.
    Waiting,
    Interrupt,
}

impl Demand {
    /// The most of an answer that a warning quotes, in bytes.
    const QUOTED: usize = 60;

    pub(super) fn serve(
        &mut self,
        element: &Element,
        position: Option<FormPosition>,
        names: &mut Names,
        machine: &mut Machine,
        pager: &mut Pager,
        world: &mut World,
    ) -> Served {
        let mut buffer = Vec::new();
        let subscripts = names::subscripts(&machine.variables, element, &mut buffer)?;
        let label = names::label(&machine.variables, element.var, subscripts);
        if self.answer.is_none() {
            let prompt = self.prompt(position.as_ref(), &label)?;
            names.may_set(&machine.variables, element.var, subscripts)?;
            pager.write(&prompt, world)?;
        }
        let value = loop {
            let mut answer = self.answer.take().unwrap_or_default();
            match self.read(&mut answer, pager, world)? {
                Reply::Number(value) => {
                    let is_split =
                        self.typed.ends_with(',') && are_thousands(world.keyboard.ahead());
                    let typed = self.take_typed();
                    if answer.has_dropped_digits() {
                        Warning::AnswerCut(typed, label).give(machine.location(), world);
                    } else if is_split {
                        Warning::AnswerSplit(typed, label).give(machine.location(), world);
                    }
                    break value;
                }
                Reply::NoNumber => {
                    let typed = self.take_typed();
                    if !typed.is_empty() {
                        Warning::AnswerDropped(typed, label.clone())
                            .give(machine.location(), world);
                    }
                }
                Reply::Waiting => {
                    self.answer = Some(answer);
                    if world.keyboard.has_ended() {
                        return Err(CoreError::InputEnded.into());
                    }
                    return Ok(Flow::Stop(Stop::Input));
                }
                Reply::Interrupt => return Ok(Flow::Interrupt),
            }
        };
        names.store(&mut machine.variables, element.var, subscripts, value, world)?;
        if let Some(mut position) = position {
            position.join();
            let text = position.after();
            let (cursor, next) = position.next_cursor();
            machine.variables.set(cursor, next);
            self.is_at_field = true;
            // The RETURN that ended the answer does for the form's own new line.
            match text.strip_prefix('\n') {
                Some(rest) if !world.paper.is_mid_line() => pager.write(rest, world)?,
                _ => pager.write(text, world)?,
            }
        }
        Ok(Flow::Advance)
    }

    fn prompt(&self, position: Option<&FormPosition>, label: &str) -> Result<String, RuntimeError> {
        if let Some(position) = position {
            let unprinted = position.before()?;
            match position.lead_in() {
                // GO has come back to the middle of the form, so its last words are far above.
                Some(text) if !self.is_at_field => {
                    if !text.trim().is_empty() {
                        return Ok(text.trim_start().to_owned());
                    }
                }
                _ => return Ok(unprinted.to_owned()),
            }
        }
        Ok(format!("{label} = "))
    }

    fn take_typed(&mut self) -> String {
        let typed = std::mem::take(&mut self.typed);
        typed.trim_matches(|c: char| c.is_whitespace() || c == ',' || c == ';').to_owned()
    }

    /// Reads keys until they make a number, or end a line, or there is a reason to stop.
    fn read(
        &mut self,
        answer: &mut Answer,
        pager: &mut Pager,
        world: &mut World,
    ) -> Result<Reply, MathError> {
        // Someone who types `1.5` and a space expects the next prompt at once.
        let is_live = matches!(world.console, Console::Teletype | Console::Editor);
        while (answer.look_ahead(world.keyboard.ahead()) || is_live && !answer.is_as_typed())
            && let Some(key) = world.keyboard.read_answer(answer.is_begun())
        {
            world.fuel.consume(1);
            let echo = match key {
                _ if is_escape(key) || key == key::control('C') => return Ok(Reply::Interrupt),
                key::BACKSPACE => {
                    if answer.pop() {
                        self.typed.pop();
                        pager.print("↑", &mut world.paper);
                    }
                    continue;
                }
                _ if key == key::control('Q') => '←',
                key::LINE_FEED => '\n',
                other => other,
            };
            pager.print(echo.encode_utf8(&mut [0; 4]), &mut world.paper);
            if echo == '←' {
                // The typist has asked to start again.
                *answer = Answer::default();
                self.typed.clear();
                continue;
            }
            if self.typed.len() < Self::QUOTED && !echo.is_control() {
                self.typed.push(echo);
            }
            match answer.push(echo) {
                Some(number) => return number.map(Reply::Number),
                None if echo == '\n' => return Ok(Reply::NoNumber),
                None => {}
            }
        }
        Ok(Reply::Waiting)
    }
}

/// Whether the keys after a comma can only be the rest of a number such as 250,000. Nobody starts
/// a second answer of three digits with a zero.
fn are_thousands(keys: impl Iterator<Item = char>) -> bool {
    let digits: String = keys.take(4).take_while(char::is_ascii_digit).collect();
    digits.len() == 3 && digits.starts_with('0')
}
