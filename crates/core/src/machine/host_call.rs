//! A host's call of a function or an expression, made on top of whatever is running.

use super::{Machine, Suspended};
use crate::ir::{Address, Dialect};

/// Where a host's call returns to. There is no code there, so the machine finishes.
const HOST: Address = Address(u32::MAX - 1);

/// What has been set aside for a host's call.
pub struct HostCall<N> {
    run: Suspended<N>,
    has_run: bool,
}

impl<D: Dialect> Machine<D> {
    /// Sets aside any run, and puts up to 256 `arguments` in [`Reg::argument`](crate::variables::Reg::argument).
    ///
    /// Next use [`Machine::call`] or [`Machine::call_with_locals`], with no live temporaries, and
    /// run the machine until it has finished.
    pub fn begin_host_call(
        &mut self,
        arguments: impl IntoIterator<Item = D::Number>,
    ) -> HostCall<D::Number> {
        let call = HostCall { has_run: self.program.has_run(), run: self.suspend() };
        for (temporary, argument) in self.variables.temporaries().iter_mut().zip(arguments) {
            *temporary = argument;
        }
        self.pc = HOST;
        call
    }

    /// Goes back to the run that was set aside, however the call has ended. Gives the value of a
    /// function that has returned.
    pub fn end_host_call(&mut self, call: HostCall<D::Number>) -> D::Number {
        let result = self.variables.temporaries()[0];
        self.resume(call.run);
        self.program.set_has_run(call.has_run);
        result
    }
}
