//! About how long the ROM takes over each step of a line.
//!
//! The figures are counts of its instructions, found by timing loops of each kind of step.

use rubout_core::ir::Operator;

use super::service::Effort;
use super::syntax::{Action, Function, Order, Step, Verb};

/// Stepping and testing a FOR's variable.
pub(super) const PASS: Effort = Effort(330);
/// Drawing one character.
pub(super) const CHARACTER: Effort = Effort(190);
/// Drawing one dot of a line.
pub(super) const DOT: Effort = Effort(45);
/// Calling a function, apart from its arguments.
pub(super) const CALL: Effort = Effort(150);
/// Reading one character of a line.
const READING: u32 = 25;
/// Taking in one digit of a constant, which the ROM does afresh each time.
const DIGIT: u32 = 450;

pub(super) fn of(step: &Step) -> Effort {
    let work = match &step.action {
        Action::Number(_) => 100 + DIGIT * step.span.range().len().min(12) as u32,
        Action::Load(_) | Action::Set(_) | Action::Begin(_) | Action::Ask(_) => 250,
        Action::Operate(Operator::Add | Operator::Subtract) | Action::Pair => 250,
        Action::Operate(_) | Action::Power => 600,
        Action::Apply(_) => 600,
        Action::Call(Function::Arcsine | Function::Arccosine) => 6000,
        Action::Call(function) => 200 * function.arguments() as u32,
        Action::Goto | Action::Do | Action::Subroutine { .. } => 700,
        Action::Verb(Verb::Type) => 6000,
        Action::Order(Order::Text(_)) | Action::End | Action::Drop => 0,
        _ => 100,
    };
    Effort(work + READING * step.read.range().len().min(256) as u32)
}
