//! The functions that reach outside arithmetic.

use rubout_core::number::Number;
use rubout_core::world::World;

use super::Runtime;
use crate::bk0010::arithmetic::Real;
use crate::bk0010::error::Problem;
use crate::bk0010::hardware::screen::Mark;
use crate::bk0010::syntax::Function;
use crate::bk0010::timing;

fn signed(word: u16) -> Real {
    Real::from_whole((word as i16).into())
}

impl Runtime {
    /// A function's value, or nothing if it must wait for a key.
    pub(super) fn call(
        &mut self,
        function: Function,
        arguments: [Real; 3],
        world: &mut World,
    ) -> Result<Option<Real>, Problem> {
        let [a, b, c] = arguments.map(Real::word);
        let (first, last) = (arguments[0], arguments[function.arguments() - 1]);
        let mark = if a as u8 == 0 { Mark::Clear } else { Mark::Light };
        let terminal = &mut self.terminal;
        terminal.clock.spend(timing::CALL);
        match function {
            Function::Arcsine => return first.arcsine().map(Some).ok_or(Problem::NotASine),
            Function::Arccosine => return first.arccosine().map(Some).ok_or(Problem::NotASine),
            Function::Random => return Ok(Some(self.random.next(first)?)),
            Function::Character if (a as i16) < 0 => {
                let key = terminal.keys.wait(false, &mut world.keyboard)?;
                return Ok(key.map(|key| signed(key.into())));
            }
            Function::Character => terminal.print(&[a as u8], world)?,
            Function::Cursor => terminal.screen.move_cursor(a, b),
            Function::Dot => terminal.screen.dot(mark, [b, c]),
            Function::Vector => {
                let length = terminal.screen.line(mark, [b, c]);
                terminal.pay_for_dots(length, world);
            }
            Function::Bus if (a as i16) < 0 => self.bus.write(b, c, terminal)?,
            Function::Bus => {
                let word = self.bus.read(b, terminal, &mut world.keyboard)?;
                return Ok(word.map(|word| signed(if a == 0 { word & c } else { word })));
            }
            Function::Port => return Ok(Some(signed(self.bus.port(a, b)?))),
        }
        Ok(Some(last.whole()))
    }
}
