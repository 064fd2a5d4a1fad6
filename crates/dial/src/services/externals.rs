//! CALL: passing variables and arrays to the host, and taking back what it makes of them.

use rubout_core::Decimal;
use rubout_core::devices::{Argument, FunctionId, World};
use rubout_core::error::Fault;

use super::Routine;
use crate::arithmetic::Word;
use crate::error::Problem;
use crate::language::Interpreter;
use crate::service::Lent;

impl Interpreter {
    /// An argument's value, unless it is a whole array.
    fn scalar(&self, argument: Lent) -> Result<Option<Word>, Problem> {
        Ok(match argument {
            Lent::Value(reg) | Lent::Variable(reg) => Some(self.value(reg)),
            Lent::Element(var, index) => {
                let element = self.machine.variables.element(var, &[self.value(index).get()]);
                Some(element.ok_or_else(|| self.out_of_bounds(var, self.value(index)))?)
            }
            Lent::Array(..) => None,
        })
    }

    pub(super) fn call_external(
        &mut self,
        id: FunctionId,
        routine: Option<Routine>,
        arguments: &[Lent],
        world: &mut World,
    ) -> Result<Word, Problem> {
        if let Some(routine) = routine.filter(|_| !world.functions.is_defined(id)) {
            let values: Option<Vec<Word>> = arguments
                .iter()
                .map(|&argument| self.scalar(argument))
                .collect::<Result<_, _>>()?;
            let value = self.files.perform(routine, values.as_deref(), world)?;
            world.afford(0)?;
            return Ok(value);
        }
        // The host gets copies, and only what it changes is put back: two arguments may be one.
        let length =
            |argument: &Lent| if let Lent::Array(_, length) = argument { *length } else { 1 };
        let length: usize = arguments.iter().map(length).sum();
        world.fuel.burn(length as u64);
        world.afford(2 * length * size_of::<Decimal>())?;
        let before =
            arguments.iter().map(|&argument| self.copy(argument)).collect::<Result<Vec<_>, _>>()?;
        let mut after = before.clone();
        let value = world.call(id, &mut after)?;
        for ((&lent, before), after) in arguments.iter().zip(before).zip(after) {
            self.put_back(lent, &before, &after)?;
        }
        Ok(Word::from_decimal(value)?)
    }

    fn copy(&self, argument: Lent) -> Result<Argument, Problem> {
        let value = Decimal::from(self.scalar(argument)?.unwrap_or_default().get());
        Ok(match argument {
            Lent::Value(_) => Argument::Value(value),
            Lent::Variable(_) | Lent::Element(..) => Argument::Variable(value),
            Lent::Array(var, length) => {
                let element = |index| {
                    self.machine.variables.element(var, &[index]).unwrap_or_default().get().into()
                };
                Argument::Array((1..=length as i64).map(element).collect())
            }
        })
    }

    fn put_back(&mut self, lent: Lent, before: &Argument, after: &Argument) -> Result<(), Fault> {
        match (lent, before, after) {
            (_, Argument::Variable(old), Argument::Variable(new)) if old == new => {}
            (Lent::Variable(reg), _, &Argument::Variable(new)) => {
                self.machine.variables.set(reg, Word::from_decimal(new)?)
            }
            (Lent::Element(var, index), _, &Argument::Variable(new)) => {
                let index = self.value(index).get();
                self.machine.variables.set_element(var, &[index], Word::from_decimal(new)?);
            }
            (Lent::Array(var, _), Argument::Array(old), Argument::Array(new)) => {
                for (index, (_, &new)) in
                    (1..).zip(old.iter().zip(new)).filter(|(_, (old, new))| old != new)
                {
                    self.machine.variables.set_element(var, &[index], Word::from_decimal(new)?);
                }
            }
            _ => {}
        }
        Ok(())
    }
}
