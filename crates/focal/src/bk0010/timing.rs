//! About how long the ROM takes over each step of a line.
//!
//! The numbers are counts of its instructions, found by timing loops of each kind of step.

use rubout_core::ir::Operator;

use super::hardware::Cost;
use super::syntax::{Action, Function, Statement, Step, ValueStatement};

/// Stepping and testing a FOR's variable.
pub(super) const PASS: Cost = Cost(370);
/// Calling a function, apart from its arguments.
pub(super) const CALL: Cost = Cost(150);
/// Reading one character of a line.
const READING: u32 = 25;
/// Taking in one digit of a constant, which the ROM does afresh each time.
const DIGIT: u32 = 400;

/// The cost of a step, whose span covers `text`.
pub(super) fn of(step: &Step, text: &str) -> Cost {
    let is_simple = ["FABS", "FSGN", "FITR", "FCLK"].iter().any(|name| text.starts_with(name));
    let work = match &step.action {
        Action::Number(_) => 150 + DIGIT * text.len().min(12) as u32,
        Action::Load(variable) if variable.has_subscript => 550,
        Action::Load(_) | Action::Set(_) | Action::Begin(_) | Action::Ask(_) => 250,
        Action::Operate(Operator::Add | Operator::Subtract) | Action::Pair => 150,
        Action::Operate(_) => 450,
        Action::Power => 1500,
        Action::Apply(_) if is_simple => 700,
        Action::Apply(_) | Action::Call(Function::Arcsine | Function::Arccosine) => 4500,
        Action::Call(function) => 350 * function.arity() as u32,
        Action::Goto | Action::Do | Action::Subroutine { .. } => 400,
        Action::ValueStatement(ValueStatement::Type) => 6000,
        Action::Statement(Statement::Text(_)) | Action::Word(_) | Action::Read | Action::Drop => 0,
        _ => 100,
    };
    Cost(work + READING * step.read.range().len().min(256) as u32)
}
