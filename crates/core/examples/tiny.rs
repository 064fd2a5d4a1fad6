//! Tiny: a whole language made from core's internals. It has one command to a line:
//!
//! ```text
//! SET name = value [ + - * / value ]
//! PRINT value
//! WHILE value        repeats the lines up to its END while the value is above zero
//! END
//! ```
//!
//! This file says only what those mean. Decimal arithmetic, limits, fuel, breakpoints and snapshots
//! all come from core.

use rubout_core::error::{CoreError, Report, frame};
use rubout_core::ir::{Address, Dialect, Op, Operator};
use rubout_core::machine::{Exit, Machine};
use rubout_core::number::{Orderings, Ranged};
use rubout_core::parsing::{Excerpt, Lines, Span};
use rubout_core::program::{Builder, Label};
use rubout_core::session::{FrontEnd, HostEvent, Request, Role, Syntax, new_session};
use rubout_core::variables::Reg;
use rubout_core::world::World;
use rubout_core::{Decimal, Error, ErrorKind, Frame, Limits, Session, Stop};

/// The decimal, from 1E-99 to 1E99.
type Number = Ranged<99>;

/// The one thing that Tiny does and the IR cannot.
#[derive(Clone)]
struct Print(Reg);

#[derive(Clone)]
struct Tiny;

impl Dialect for Tiny {
    type Number = Number;
    type Service = Print;
    const BINDS: bool = false;
}

const OPERATORS: [(&str, Operator); 4] = [
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("*", Operator::Multiply),
    ("/", Operator::Divide),
];

/// Lowers a program straight from its words, since it needs no tree.
struct Lowerer<'m> {
    code: Builder<'m, Tiny>,
    /// The top and the bottom of each WHILE that has had no END.
    loops: Vec<(Label, Label)>,
}

impl Lowerer<'_> {
    fn command(&mut self, words: &[&str]) -> Result<(), &'static str> {
        let mark = self.code.temporaries();
        match *words {
            ["SET", name, "=", value] => {
                let (dst, src) = (self.variable(name)?, self.value(value)?);
                self.code.emit(Op::Move { dst, src });
            }
            ["SET", name, "=", a, sign, b] => {
                let (_, operator) =
                    OPERATORS.iter().find(|it| it.0 == sign).ok_or("expected + - * or /")?;
                let op = operator.op(self.variable(name)?, self.value(a)?, self.value(b)?);
                self.code.emit(op);
            }
            ["PRINT", value] => {
                let value = self.value(value)?;
                self.code.service(Print(value));
            }
            ["WHILE", value] => {
                let (top, bottom) = (self.code.label(), self.code.label());
                self.code.place(top);
                let (value, zero) = (self.value(value)?, self.code.whole(0));
                self.code.jump_if(value, Orderings::GREATER.opposite(), zero, bottom);
                self.loops.push((top, bottom));
            }
            ["END"] => {
                let (top, bottom) = self.loops.pop().ok_or("this END has no WHILE")?;
                self.code.jump(top);
                self.code.place(bottom);
            }
            _ => return Err("expected SET, PRINT, WHILE or END, with blanks between the words"),
        }
        self.code.release(mark);
        Ok(())
    }

    fn variable(&mut self, word: &str) -> Result<Reg, &'static str> {
        let is_name = word.chars().all(|letter| letter.is_ascii_uppercase());
        if is_name {
            Ok(self.code.variable(word).reg())
        } else {
            Err("expected a name or a number")
        }
    }

    fn value(&mut self, word: &str) -> Result<Reg, &'static str> {
        let Ok(number) = word.parse() else { return self.variable(word) };
        Ok(self.code.constant(Number::new(number).map_err(|_| "this number is too large")?))
    }
}

/// Puts a program in an empty machine, in at most `room` bytes, and says where it starts.
fn compile(source: &Excerpt, machine: &mut Machine<Tiny>, room: usize) -> Result<Address, Error> {
    let error = |explanation, span| {
        let location = Some(source.locate(span));
        Report { location, ..Report::new(ErrorKind::Syntax, explanation) }.error()
    };
    let mut lowerer = Lowerer { code: machine.builder(source.clone(), None), loops: Vec::new() };
    let mut span = Span::default();
    for (index, line) in source.text.split_inclusive('\n').enumerate() {
        span = Span { start: span.end, end: span.end + line.len() as u32 };
        let words: Vec<&str> = line.split_whitespace().collect();
        if !words.is_empty() {
            lowerer.code.at(span).begin_line(source.line.wrapping_add(index));
            lowerer.command(&words).map_err(|explanation| error(explanation, span))?;
        }
    }
    if !lowerer.loops.is_empty() {
        return Err(error("a WHILE has no END", span));
    }
    lowerer.code.end_line();
    Ok(lowerer.code.finish(room)?)
}

/// A file is one program.
impl Syntax for Tiny {
    fn next_command(&self, lines: &mut Lines) -> Option<Excerpt> {
        Some(lines.rest()).filter(|rest| !rest.text.is_empty())
    }

    fn role(&self, _: &Excerpt) -> Role {
        Role::Program
    }

    fn check(&self, command: &Excerpt, limits: &Limits) -> Vec<Error> {
        Vec::from_iter(compile(command, &mut Machine::default(), limits.memory).err())
    }
}

#[derive(Clone, Default)]
struct Interpreter {
    machine: Machine<Tiny>,
    start: Option<Address>,
    is_running: bool,
}

impl Interpreter {
    fn run(&mut self, world: &mut World) -> Result<Stop, CoreError> {
        world.set_memory_used(self.machine.bytes());
        loop {
            match self.machine.run(world)? {
                Exit::Service(id) => {
                    let Print(reg) = self.machine.service(id);
                    world.print(&format!("{}\n", self.machine.variables.get(reg)?.get()))?;
                    self.machine.advance();
                }
                Exit::OutOfFuel => return Ok(Stop::OutOfFuel),
                Exit::Breakpoint => return Ok(Stop::Breakpoint),
                // Tiny has no arrays, so any other exit is the end.
                _ => {
                    self.is_running = false;
                    return Ok(Stop::Finished);
                }
            }
        }
    }
}

impl FrontEnd for Interpreter {
    fn name(&self) -> &'static str {
        "Tiny"
    }

    fn bytes(&self) -> usize {
        self.machine.bytes()
    }

    fn duplicate(&self) -> Box<dyn FrontEnd> {
        Box::new(self.clone())
    }

    fn syntax(&self) -> &dyn Syntax {
        &Tiny
    }

    fn accept(&mut self, request: Request, world: &mut World) -> Result<(), Error> {
        match request {
            Request::Store(text) | Request::Obey(text) => {
                let mut machine = Machine::default();
                let start = compile(&text, &mut machine, world.room())?;
                *self = Self { machine, start: Some(start), is_running: false };
            }
            Request::Start => {
                if let Some(start) = self.start {
                    self.machine.jump(start);
                    self.is_running = true;
                }
            }
        }
        Ok(())
    }

    fn is_running(&self) -> bool {
        self.is_running
    }

    fn proceed(&mut self, world: &mut World) -> Stop {
        self.run(world).unwrap_or_else(|error| Stop::Failed(self.fail(error, world)))
    }

    fn fail(&mut self, error: CoreError, _: &mut World) -> Error {
        let location = self.machine.location().filter(|_| self.is_running);
        self.is_running = false;
        Report { location, ..Report::from(&error) }.error()
    }

    fn notify(&mut self, event: HostEvent, _: &mut World) {
        if matches!(event, HostEvent::Interrupt | HostEvent::Cancel) {
            self.is_running = false;
        }
    }

    fn frames(&self) -> Box<dyn Iterator<Item = Frame> + '_> {
        let location = self.machine.location().filter(|_| self.is_running);
        Box::new(location.map(|at| frame("the program", at)).into_iter())
    }

    fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        let variables = &self.machine.variables;
        variables.element(variables.find(name)?, subscripts).map(Number::get)
    }

    fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: Decimal,
        _: &mut World,
    ) -> Result<(), Error> {
        let variables = &mut self.machine.variables;
        let var = variables.find(name).filter(|_| subscripts.is_empty());
        let var = var.ok_or_else(|| CoreError::Unset(name.to_owned()))?;
        variables.set(var.reg(), Number::new(value).map_err(CoreError::from)?);
        Ok(())
    }
}

const FACTORIALS: &str = "\
SET PRODUCT = 1
WHILE N
  SET K = K + 1
  SET PRODUCT = PRODUCT * K
  PRINT PRODUCT
  SET N = N - 1
END";

/// A session that is ready to print the first `count` factorials.
fn factorials(count: i32) -> Result<Session, Error> {
    let mut session = new_session(Interpreter::default());
    session.load("factorials", FACTORIALS)?;
    session.set("N", &[], count)?;
    session.start();
    Ok(session)
}

fn main() -> Result<(), Error> {
    let mut session = factorials(10)?;
    session.finish()?;
    print!("{}", session.take_paper());
    Ok(())
}

#[cfg(test)]
mod tests {
    use rubout_core::Limit;

    use super::*;

    #[test]
    fn it_stops_at_a_breakpoint_and_goes_on_from_a_snapshot() -> Result<(), Error> {
        let mut session = factorials(4)?;
        session.set_breakpoints("factorials", &[6])?;
        assert_eq!([session.run(100), session.run(100)], [Stop::Breakpoint, Stop::Breakpoint]);
        assert_eq!(session.frames().next().map(|frame| frame.line()), Some(6));
        assert_eq!(session.get("PRODUCT", &[]), Some(2.into()));

        let mut other = new_session(Interpreter::default());
        other.restore(&session.snapshot()?)?;
        assert_eq!(other.run(1), Stop::OutOfFuel);
        other.finish()?;
        assert_eq!(other.take_paper(), "1\n2\n6\n24\n");
        Ok(())
    }

    #[test]
    fn an_error_has_its_kind_and_its_line() {
        let mut limits = Limits::default();
        (limits.steps, limits.memory) = (Some(2_000_000), 1 << 16);
        let fail = |program| {
            let mut session = new_session(Interpreter::default());
            session.set_limits(limits);
            let error = session.play(program, "").unwrap_err().error;
            (error.kind(), error.limit(), error.location().map(|at| at.line()))
        };
        assert_eq!(fail("PRINT 1\n\nEND"), (ErrorKind::Syntax, None, Some(3)));
        assert_eq!(fail("PRINT 1\nSET X = 1 / 0"), (ErrorKind::Arithmetic, None, Some(2)));
        assert_eq!(fail("WHILE 1\nEND").1, Some(Limit::Steps));
        assert_eq!(fail("WHILE 1\nPRINT 123456789\nEND").1, Some(Limit::Memory));
    }
}
