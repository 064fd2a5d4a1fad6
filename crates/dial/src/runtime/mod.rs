//! Does what only DIAL does while a program runs. Each part owns its own state.

mod beam;
mod events;
mod externals;
mod files;
mod frames;
mod geometry;
mod input;

use std::time::Duration;

use rubout_core::Stop;
use rubout_core::machine::{Exit, Machine};
use rubout_core::number::Number;
use rubout_core::variables::{Reg, Var, Variables};
use rubout_core::world::World;

use beam::{Beam, PlacementValues};
pub(crate) use events::MOUSE;
use events::{Event, Events};
use files::Files;
use frames::Frames;
use geometry::Vector;
use input::Input;

use crate::arithmetic::Word;
use crate::error::RuntimeError;
use crate::service::{Dial, Drawing, Piece, PlacementRegisters, Service};

#[derive(Default)]
pub(crate) struct Runtime {
    beam: Beam,
    frames: Frames,
    events: Events,
    input: Input,
    files: Files,
    /// Whether what is running is a host's call, which has no part in the program's states.
    is_in_host_call: bool,
}

impl Runtime {
    pub(crate) fn bytes(&self) -> usize {
        self.beam.bytes() + self.frames.bytes() + self.files.bytes()
    }

    /// A copy, with no file open.
    pub(crate) fn duplicate(&self) -> Self {
        Self {
            beam: self.beam.clone(),
            frames: self.frames.clone(),
            events: self.events.clone(),
            input: self.input.clone(),
            ..Self::default()
        }
    }

    pub(crate) fn elapse(&mut self, time: Duration) {
        self.events.elapse(time);
    }

    /// Forgets the frames that were being made and the input that was on its way.
    pub(crate) fn end_run(&mut self) {
        (self.beam, self.events) = Default::default();
        self.input.clear();
    }

    pub(crate) fn close_files(&mut self) {
        self.files = Files::default();
    }

    /// Runs the program until there is a reason to stop.
    pub(crate) fn run(
        &mut self,
        machine: &mut Machine<Dial>,
        world: &mut World,
    ) -> Result<Stop, RuntimeError> {
        loop {
            let exit = machine.run(world)?;
            world.set_memory_used(machine.bytes() + self.bytes());
            match exit {
                Exit::OutOfFuel => return Ok(Stop::OutOfFuel),
                Exit::Breakpoint => return Ok(Stop::Breakpoint),
                Exit::Finished => return Ok(Stop::Finished),
                Exit::Service(id) | Exit::Once(id) => {
                    if let Some(stop) = self.serve(machine.service(id), machine, world)? {
                        return Ok(stop);
                    }
                }
                // Every element is dense and set, so the evaluator asks only for those that are not there.
                Exit::Load { array, index, .. } | Exit::Store { array, index, .. } => {
                    return Err(out_of_bounds(&machine.variables, array, index));
                }
            }
            machine.advance();
        }
    }

    /// Runs a host's call to its end. Any frame that the program is making is left alone.
    pub(crate) fn run_for_host(
        &mut self,
        machine: &mut Machine<Dial>,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        let beam = std::mem::take(&mut self.beam);
        self.is_in_host_call = true;
        let outcome = self.run(machine, world);
        (self.beam, self.is_in_host_call) = (beam, false);
        match outcome? {
            Stop::Finished => Ok(()),
            _ => Err(world.out_of_steps().into()),
        }
    }

    /// Gives a reason to stop, or `None` to go on with the next instruction.
    fn serve(
        &mut self,
        service: Service,
        machine: &mut Machine<Dial>,
        world: &mut World,
    ) -> Result<Option<Stop>, RuntimeError> {
        if self.is_in_host_call
            && let Some(word) = service.state_word()
        {
            return Err(RuntimeError::InHostCall(word));
        }
        let variables = &mut machine.variables;
        match service {
            Service::Type(piece) => {
                world.print(&text(variables, &piece))?;
                self.events.keep_echoes();
            }
            Service::Display(piece) => {
                let text = text(variables, &piece);
                world.fuel.consume(text.len() as u64);
                world.ensure_room(0)?;
                self.beam.write(&text);
            }
            Service::Draw(drawing) => self.draw(drawing, variables, world)?,
            Service::ScreenSize(dst) => variables.set(dst, self.beam.size()),
            Service::Scaled { axis, name, dst } => {
                let (name, mouse) = (value(variables, name), self.input.mouse());
                let Vector { x, y } =
                    self.frames.within(name, mouse, &mut world.fuel).unwrap_or_default();
                variables.set(dst, Word::wrapping(geometry::nearest([x, y][axis])));
            }
            Service::Enter { state, dst } => {
                variables.set(dst, variables.value(state).unwrap_or_default());
                machine.unwind();
                self.beam = Beam::default();
            }
            Service::Wait => match self.events.next_event(world) {
                Some(event) => self.input.offer(event, variables),
                None if world.keyboard.has_ended() => return Ok(Some(Stop::Finished)),
                None => return Ok(Some(self.events.timer().map_or(Stop::Input, Stop::Timer))),
            },
            Service::On { trigger, wanted, matches } => {
                let wanted = wanted.map(|reg| value(variables, reg));
                let taken = self.input.take(trigger, wanted, &self.frames, variables, world);
                variables.set(matches, Word::from_whole(taken.is_some().into()));
                if let Some(Event::Key(code, _)) = taken {
                    self.events.take_key(code);
                }
            }
            Service::SetFlag(flag) => self.events.set_flag(value(variables, flag)),
            Service::Pause(sixtieths) => self.events.set_timer(value(variables, sixtieths)),
            Service::External { id, routine: Some(routine), arguments, dst }
                if !world.functions.is_defined(id) =>
            {
                let values = arguments.iter().map(|&it| externals::scalar(it, variables));
                let values: Option<Vec<Word>> = values.collect::<Result<_, _>>()?;
                variables.set(dst, self.files.perform(routine, values.as_deref(), world)?);
                world.ensure_room(0)?;
            }
            Service::External { id, arguments, dst, .. } => {
                let result = externals::call(id, &arguments, variables, world)?;
                variables.set(dst, result);
            }
        }
        Ok(None)
    }

    fn draw(
        &mut self,
        drawing: Drawing,
        variables: &mut Variables<Word>,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        // An item of DISPLAY may call a procedure that draws.
        self.beam.end_text();
        if let Drawing::Stroke(..) | Drawing::Call(..) | Drawing::Window(_) | Drawing::Frame =
            drawing
        {
            world.ensure_room(0)?;
        }
        match drawing {
            Drawing::Stroke(stroke, x, y) => self.beam.stroke(stroke, vector(variables, (x, y))),
            Drawing::EndText => {}
            Drawing::Call(placement, runs) => {
                let is_running = self.beam.begin_call(placement_values(variables, placement));
                variables.set(runs, Word::from_whole(is_running.into()));
            }
            Drawing::Window(placement) => match placement_values(variables, placement) {
                values @ PlacementValues { size: 1.0.., .. } => self.beam.begin_window(values),
                _ => return Err(RuntimeError::WindowSize),
            },
            Drawing::EndCall => self.beam.end_call(),
            Drawing::Frame => self.beam.begin_frame(),
            Drawing::EndFrame(number) => {
                if let Some(frame) = self.beam.end_frame() {
                    self.frames.show(number, frame, &mut world.canvas);
                }
            }
            Drawing::Delete(number) => self.frames.delete(number, &mut world.canvas),
            Drawing::DeleteAll => self.frames.delete_all(&mut world.canvas),
        }
        Ok(())
    }
}

/// A register's 36 bits, without any mark that they are a string.
fn value(variables: &Variables<Word>, reg: Reg) -> Word {
    Word::wrapping(variables.value(reg).map_or(0, Word::get))
}

fn text(variables: &Variables<Word>, piece: &Piece) -> String {
    match *piece {
        Piece::Text(ref text) => text.to_string(),
        Piece::Number(reg) => value(variables, reg).get().to_string(),
        Piece::Characters(reg) => value(variables, reg).text().replace('\x7F', ""),
    }
}

fn vector(variables: &Variables<Word>, (x, y): (Reg, Reg)) -> Vector {
    Vector { x: value(variables, x).get() as f64, y: value(variables, y).get() as f64 }
}

fn placement_values(
    variables: &Variables<Word>,
    PlacementRegisters { at, size, name, declared }: PlacementRegisters,
) -> PlacementValues {
    PlacementValues {
        at: at.map(|at| vector(variables, at)).unwrap_or_default(),
        size: size.map_or(declared, |size| value(variables, size).get()) as f64,
        name: name.map(|name| value(variables, name)),
        declared: declared as f64,
    }
}

fn out_of_bounds(variables: &Variables<Word>, array: Var, index: Word) -> RuntimeError {
    let bound = (1..).take_while(|&at| variables.element(array, &[at]).is_some()).count();
    RuntimeError::Subscript {
        name: variables.name(array).to_owned(),
        subscript: index.get(),
        bound,
    }
}
