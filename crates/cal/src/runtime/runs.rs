//! Starting, stopping and going on: PAUSE, interrupts, errors, GO, STEP and CANCEL.

use rubout_core::error::CoreError;
use rubout_core::ir::Address;
use rubout_core::machine::Suspended;
use rubout_core::numbering::Target;
use rubout_core::parsing::Excerpt;
use rubout_core::program::Unit;

use super::Machine;
use crate::arithmetic::Value;
use crate::error::{Misuse, RuntimeError};
use crate::service::Service;
use crate::source;

/// The run in progress, and the one that is paused under it.
#[derive(Clone, Default)]
pub(super) struct Runs {
    run: Option<Run>,
    pause: Option<Pause>,
    /// Whether the last stop has been forgotten.
    has_forgotten: bool,
}

#[derive(Clone)]
struct Run {
    /// The code of the direct step that began it.
    command: Address,
    /// How far STEP has got, if that is what this is.
    stepping: Option<Stepping>,
}

#[derive(Clone, Default)]
struct Stepping {
    /// The step being done, and the depth of calls at its start.
    step: Option<(Address, usize)>,
    /// Whether any of it has been done.
    has_moved: bool,
}

/// A run that GO can take up again.
#[derive(Clone)]
struct Pause {
    run: Suspended<Value>,
    command: Address,
    point: StopPoint,
    /// Whether any stored step is in progress, and not only a direct one.
    is_in_program: bool,
}

/// Where in its step a run has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum StopPoint {
    /// At the end, so that the step may be changed.
    End,
    Within,
    /// At something that has failed, which STEP is to try again.
    Failure,
}

/// The number, as it was typed, of the innermost step that is running.
pub(super) fn step_label(machine: &Machine) -> Option<&str> {
    let mut units = machine.addresses().filter_map(|address| machine.program.unit_at(address));
    units.find(|unit| unit.number.is_some()).map(|unit| source::step_label(&unit.source.text))
}

impl Runs {
    pub(super) fn is_running(&self) -> bool {
        self.run.is_some()
    }

    pub(super) fn is_paused(&self) -> bool {
        self.pause.is_some()
    }

    /// Where the paused run stopped, and then each of its callers.
    pub(super) fn paused_at(&self) -> impl Iterator<Item = Address> {
        self.pause.iter().flat_map(|pause| pause.run.addresses())
    }

    pub(super) fn is_stepping(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.stepping.is_some())
    }

    /// Runs the direct step at `command`, on top of any paused run.
    pub(super) fn begin(&mut self, command: Address, machine: &mut Machine) {
        machine.jump(command);
        self.run = Some(Run { command, stepping: None });
    }

    /// Ends the run, and leaves any paused one as it is.
    pub(super) fn end(&mut self, machine: &mut Machine) {
        if let Some(run) = self.run.take() {
            machine.program.discard(run.command);
        }
        if self.pause.is_none() {
            machine.unwind();
        }
    }

    /// Forgets the paused run.
    pub(super) fn cancel(&mut self, machine: &mut Machine) {
        if let Some(pause) = self.pause.take() {
            machine.program.discard(pause.command);
            machine.unwind();
            self.has_forgotten = true;
        }
    }

    /// Forgets the paused run if it is in the middle of a unit that `has_changed`.
    pub(super) fn cancel_if_within(
        &mut self,
        machine: &mut Machine,
        has_changed: impl Fn(&Unit) -> bool,
    ) {
        let Some(pause) = &self.pause else { return };
        let addresses = pause.run.addresses().skip((pause.point == StopPoint::End).into());
        if addresses.filter_map(|address| machine.program.unit_at(address)).any(has_changed) {
            self.cancel(machine);
        }
    }

    pub(super) fn pause(&mut self, machine: &mut Machine) {
        self.suspend(machine, StopPoint::Within);
    }

    /// Sets the run aside for GO. It takes the place of any that was paused before.
    fn suspend(&mut self, machine: &mut Machine, point: StopPoint) {
        let Some(Run { command, .. }) = self.run.take() else { return };
        let is_in_program = step_label(machine).is_some();
        if let Some(earlier) =
            self.pause.replace(Pause { run: machine.suspend(), command, point, is_in_program })
        {
            machine.program.discard(earlier.command);
        }
        self.has_forgotten = false;
    }

    /// GO, or STEP. STEP starts at the first step, unless a stop has been forgotten.
    pub(super) fn resume(
        &mut self,
        machine: &mut Machine,
        is_stepping: bool,
    ) -> Result<(), RuntimeError> {
        let mut stepping = Stepping::default();
        let command = match self.pause.take() {
            Some(pause) => {
                machine.resume(pause.run);
                let failed = machine.unit().filter(|_| pause.point == StopPoint::Failure);
                stepping.step = failed.map(|unit| (unit.start, machine.depth()));
                pause.command
            }
            None if is_stepping && !self.has_forgotten => {
                let mut code = machine.builder(Excerpt::typed("STEP"), None);
                code.jump(Target::From(Default::default()));
                let command = code.finish(usize::MAX)?;
                machine.jump(command);
                command
            }
            None => return Err(Misuse::NotPaused.into()),
        };
        self.run = Some(Run { command, stepping: is_stepping.then_some(stepping) });
        Ok(())
    }

    /// Notes that an instruction has been done.
    pub(super) fn note_progress(&mut self) {
        if let Some(Run { stepping: Some(stepping), .. }) = &mut self.run {
            stepping.has_moved = true;
        }
    }

    /// Pauses if STEP has done its one step: control is at the end of it, or at the start of another.
    pub(super) fn pause_if_stepped(&mut self, machine: &mut Machine) -> bool {
        let Some(Run { stepping: Some(stepping), .. }) = &mut self.run else { return false };
        let Some(unit) = machine.unit().filter(|unit| unit.number.is_some()) else { return false };
        let (pc, here) = (machine.pc(), (unit.start, machine.depth()));
        // A step's last instruction is the one that ends its line.
        let (is_at_start, is_at_end) = (pc == unit.start, pc.next() == unit.end);
        let is_done = match stepping.step {
            None => {
                *stepping = Stepping { step: is_at_start.then_some(here), has_moved: false };
                stepping.step.is_some() && is_at_end
            }
            // A loop comes back to the start of its own step too, but a TO step has none.
            Some(step) if is_at_start => {
                step != here || stepping.has_moved && source::is_transfer(&unit.source.text)
            }
            Some(_) => is_at_end,
        };
        // A blank step is its own end, and would be stepped to for ever.
        if !is_done || is_at_start && is_at_end {
            stepping.step = stepping.step.filter(|_| !is_done || stepping.has_moved);
            return false;
        }
        let point = if is_at_start { StopPoint::Within } else { StopPoint::End };
        self.suspend(machine, point);
        true
    }

    /// Pauses for an error that has come between two instructions.
    pub(super) fn break_off(&mut self, machine: &mut Machine) {
        // A direct step that is not at fault must not cost the program its place.
        let is_direct = self.run.is_some() && step_label(machine).is_none();
        let Some(pause) = self.pause.take_if(|pause| is_direct && pause.is_in_program) else {
            return self.pause(machine);
        };
        machine.resume(pause.run);
        self.pause = Some(Pause { run: machine.suspend(), ..pause });
        self.end(machine);
    }

    /// Pauses where GO is to try again, now that the next instruction has failed.
    pub(super) fn fail(&mut self, machine: &mut Machine, error: &RuntimeError) {
        if error.is_about_a_value() {
            machine.back_to_operand();
        }
        machine.back_up(Service::calculation);
        // A run that has used up the memory is not kept, since it would leave none for going on.
        let is_exhausted =
            matches!(error, RuntimeError::Core(CoreError::Depth(_) | CoreError::Memory));
        if !is_exhausted && (step_label(machine).is_some() || self.is_worth_keeping(machine)) {
            self.suspend(machine, StopPoint::Failure);
        } else {
            self.cancel(machine);
            self.end(machine);
        }
        machine.program.rearm();
    }

    /// A direct step that fails is kept if typing it again would repeat what it has done. But the
    /// manuals have it end a stopped program, and its locals must not hide the user's variables.
    fn is_worth_keeping(&self, machine: &Machine) -> bool {
        self.run.as_ref().is_some_and(|run| machine.addresses().last() != Some(run.command))
            && !self.pause.as_ref().is_some_and(|pause| pause.is_in_program)
            && !machine.variables.has_locals()
    }
}
