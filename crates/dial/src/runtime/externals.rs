//! CALL: passing variables and arrays to the host, and taking back what it makes of them.

use rubout_core::Decimal;
use rubout_core::error::MathError;
use rubout_core::variables::Variables;
use rubout_core::world::{Argument, FunctionId, World};

use super::{out_of_bounds, value};
use crate::arithmetic::Word;
use crate::error::RuntimeError;
use crate::service::CallArgument;

/// An argument's value, unless it is a whole array.
pub(super) fn scalar(
    argument: CallArgument,
    variables: &Variables<Word>,
) -> Result<Option<Word>, RuntimeError> {
    match argument {
        CallArgument::Value(reg) | CallArgument::Variable(reg) => Ok(Some(value(variables, reg))),
        CallArgument::Element(var, index) => {
            let index = value(variables, index);
            let element = variables.element(var, &[index.get()]);
            element.map(Some).ok_or_else(|| out_of_bounds(variables, var, index))
        }
        CallArgument::Array(..) => Ok(None),
    }
}

/// The host gets copies, and only what it changes is put back: two arguments may be one.
pub(super) fn call(
    id: FunctionId,
    arguments: &[CallArgument],
    variables: &mut Variables<Word>,
    world: &mut World,
) -> Result<Word, RuntimeError> {
    let length = |argument: &CallArgument| {
        if let CallArgument::Array(_, length) = argument { *length } else { 1 }
    };
    // One large array, passed many times, is too long to count in WebAssembly's 32 bits.
    let length = arguments.iter().map(length).fold(0, usize::saturating_add);
    world.fuel.consume(length as u64);
    world.ensure_room(length.saturating_mul(2 * size_of::<Decimal>()))?;
    let before: Vec<_> =
        arguments.iter().map(|&it| copy(it, variables)).collect::<Result<_, _>>()?;
    let mut after = before.clone();
    let result = world.call(id, &mut after)?;
    for ((&argument, before), after) in arguments.iter().zip(&before).zip(&after) {
        put_back(argument, before, after, variables)?;
    }
    Ok(Word::from_decimal(result)?)
}

fn copy(argument: CallArgument, variables: &Variables<Word>) -> Result<Argument, RuntimeError> {
    let decimal = |word: Option<Word>| Decimal::from(word.unwrap_or_default().get());
    Ok(match argument {
        CallArgument::Value(_) => Argument::Value(decimal(scalar(argument, variables)?)),
        CallArgument::Variable(_) | CallArgument::Element(..) => {
            Argument::Variable(decimal(scalar(argument, variables)?))
        }
        CallArgument::Array(var, length) => Argument::Array(
            (1..=length as i64).map(|at| decimal(variables.element(var, &[at]))).collect(),
        ),
    })
}

fn put_back(
    argument: CallArgument,
    before: &Argument,
    after: &Argument,
    variables: &mut Variables<Word>,
) -> Result<(), MathError> {
    match (argument, before, after) {
        (_, Argument::Variable(old), Argument::Variable(new)) if old == new => {}
        (CallArgument::Variable(reg), _, &Argument::Variable(new)) => {
            variables.set(reg, Word::from_decimal(new)?)
        }
        (CallArgument::Element(var, index), _, &Argument::Variable(new)) => {
            variables.set_element(var, &[value(variables, index).get()], Word::from_decimal(new)?);
        }
        (CallArgument::Array(var, _), Argument::Array(old), Argument::Array(new)) => {
            for (index, (old, &new)) in (1..).zip(old.iter().zip(new)) {
                if *old != new {
                    variables.set_element(var, &[index], Word::from_decimal(new)?);
                }
            }
        }
        _ => {}
    }
    Ok(())
}
