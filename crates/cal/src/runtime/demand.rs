//! DEMAND, with and without a form.

use rubout_core::error::{CoreError, MathError};
use rubout_core::text::key;
use rubout_core::world::World;
use rubout_core::{Console, Stop};

use super::answer::Answer;
use super::forms::FormPosition;
use super::names::{self, Names};
use super::pager::Pager;
use super::{Flow, Served, Variables};
use crate::arithmetic::Value;
use crate::error::RuntimeError;
use crate::service::Element;
use crate::source::is_escape;

#[derive(Default)]
pub(super) struct Demand {
    /// The answer being typed, once it has been prompted for.
    answer: Option<Answer>,
}

impl Demand {
    pub(super) fn serve(
        &mut self,
        element: &Element,
        position: Option<FormPosition>,
        names: &mut Names,
        variables: &mut Variables,
        pager: &mut Pager,
        world: &mut World,
    ) -> Served {
        let subscripts = names::subscripts(variables, element)?;
        if self.answer.is_none() {
            let prompt = match &position {
                Some(position) => position.before()?.to_owned(),
                None => names::label(variables, element.var, &subscripts) + " = ",
            };
            names.may_set(variables, element.var, &subscripts)?;
            pager.write(&prompt, world)?;
        }
        let value = match self.read(pager, world)? {
            Ok(value) => value,
            Err(flow) => return Ok(flow),
        };
        names.store(variables, element.var, &subscripts, value, world)?;
        if let Some(mut position) = position {
            position.join();
            let text = position.after();
            position.pass(variables);
            // The RETURN that ended the answer does for the form's own new line.
            pager.write(
                text.strip_prefix('\n').filter(|_| !world.paper.is_mid_line()).unwrap_or(&text),
                world,
            )?;
        }
        Ok(Flow::Advance)
    }

    /// Reads keys until they make a number, or there is a reason to stop.
    fn read(
        &mut self,
        pager: &mut Pager,
        world: &mut World,
    ) -> Result<Result<Value, Flow>, RuntimeError> {
        let mut answer = self.answer.take().unwrap_or_default();
        // Someone who types `1.5` and a space expects the next prompt at once.
        let is_live = matches!(world.console, Console::Teletype | Console::Editor);
        while (answer.look(world.keyboard.ahead()) || is_live && !answer.is_as_typed())
            && let Some(key) = world.keyboard.read_answer(answer.is_begun())
        {
            world.fuel.consume(1);
            let echo = match key {
                _ if is_escape(key) || key == key::control('C') => return Ok(Err(Flow::Interrupt)),
                key::BACKSPACE => {
                    pager.print(if answer.pop() { "↑" } else { "" }, &mut world.paper);
                    continue;
                }
                _ if key == key::control('Q') => '←',
                key::LINE_FEED => '\n',
                other => other,
            };
            pager.print(echo.encode_utf8(&mut [0; 4]), &mut world.paper);
            if let Some(number) = answer.push(echo) {
                return Ok(Ok(number.ok_or(MathError::Overflow)?));
            }
        }
        self.answer = Some(answer);
        if world.keyboard.has_ended() {
            Err(CoreError::InputEnded.into())
        } else {
            Ok(Err(Flow::Stop(Stop::Input)))
        }
    }
}
