//! Finds where a program that is started from its first step goes further than was meant.
//!
//! A file with no DO or TO of its own starts as `TO STEP 0` does. No DO is then in progress, so
//! neither DONE nor the end of a part stops it.

use rubout_core::Limits;
use rubout_core::error::Location;
use rubout_core::numbering::LineNumber;
use rubout_core::parsing::Excerpt;

use crate::arithmetic;
use crate::error::Warning;
use crate::parser::parse;
use crate::source;
use crate::syntax::*;

/// What a step or a function does to the flow of control.
#[derive(Clone, Copy)]
enum Effect {
    None,
    /// A DO, or a function's TO, and where it leads.
    Call(LineNumber),
    /// A TO, where it leads if that is a constant, and whether it is always taken.
    Jump {
        to: Option<LineNumber>,
        is_certain: bool,
    },
    /// A PAUSE or a RETURN with no modifier.
    Stop,
    Done,
}

fn constant(number: &Expr) -> Option<LineNumber> {
    match *number.term() {
        Term::Number(value) => value.map(arithmetic::step_number),
        _ => None,
    }
}

impl Effect {
    fn of(command: &Excerpt, limits: &Limits) -> Self {
        let Ok(tree) = parse(&command.text, limits) else { return Self::None };
        tree.walk(|command| match command {
            Command::Indirect(_, step) => Self::of_step(step),
            Command::Define(function) if let Body::Step(step) = &function.body => {
                match Self::of_step(step) {
                    Self::Jump { to: Some(to), .. } => Self::Call(to),
                    other => other,
                }
            }
            _ => Self::None,
        })
    }

    fn of_step(step: &Step) -> Self {
        let is_certain = step.modifiers.iter().all(|it| matches!(it, Modifier::Where(_)));
        match &step.action {
            Action::DoStep(number) | Action::DoPart(number) => {
                constant(number).map_or(Self::None, Self::Call)
            }
            Action::To(number) => Self::Jump { to: constant(number), is_certain },
            Action::Pause | Action::Return(_) if is_certain => Self::Stop,
            Action::Done => Self::Done,
            _ => Self::None,
        }
    }
}

/// Looks for a place where control runs on from one part into another that is called as well, or
/// else for a DONE that it reaches. The `steps` are in order.
pub(crate) fn overrun<'e>(
    steps: &[(LineNumber, &'e Excerpt)],
    functions: impl Iterator<Item = &'e Excerpt>,
    limits: &Limits,
) -> Option<(Warning, Location)> {
    let first = steps.first()?.0.part;
    let index_of = |target| steps.partition_point(|&(number, _)| number < target);
    let locate = |step: &Excerpt| step.locate((0..source::step_label(&step.text).len()).into());

    let mut is_called = vec![false; steps.len() + 1];
    let mut has_done = false;
    // Most steps can be told from their first word to have no effect, and need not be parsed again.
    for command in steps.iter().map(|&(_, step)| step).chain(functions) {
        match source::verb(&command.text) {
            "DO" | "DEFINE" if let Effect::Call(target) = Effect::of(command, limits) => {
                is_called[index_of(target)] = true;
            }
            "DONE" => has_done = true,
            _ => {}
        }
    }
    if !has_done && !is_called.contains(&true) {
        return None;
    }

    let mut is_reached = vec![false; steps.len()];
    let mut ahead = vec![0];
    let mut done = None;
    while let Some(index) = ahead.pop() {
        let Some(&(number, step)) = steps.get(index) else { continue };
        if std::mem::replace(&mut is_reached[index], true) {
            continue;
        }
        let effect = match source::verb(&step.text) {
            "TO" | "DONE" | "PAUSE" | "RETURN" => Effect::of(step, limits),
            _ => Effect::None,
        };
        match effect {
            Effect::Jump { to, is_certain } => {
                if let Some(to) = to {
                    ahead.push(index_of(to));
                }
                if is_certain {
                    continue;
                }
            }
            Effect::Stop => continue,
            Effect::Done => done = done.or(Some(step)),
            Effect::Call(_) | Effect::None => {}
        }
        if let Some(&(next, next_step)) = steps.get(index + 1)
            && next.part != number.part
            && is_called[index + 1]
        {
            let warning = Warning::RunsOn { first, from: number.part, into: next.part };
            return Some((warning, locate(next_step)));
        }
        ahead.push(index + 1);
    }
    done.map(|step| (Warning::DonePassedOver { first }, locate(step)))
}
