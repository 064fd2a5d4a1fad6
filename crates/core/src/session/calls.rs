//! Calls between a host and its program, in both directions.

use std::mem::{replace, take};

use super::values::{Arguments, FromDecimal, HostFunction};
use super::variables::converted;
use super::{FrontEnd, Session, in_capitals};
use crate::decimal::Decimal;
use crate::error::{CoreError, Error, ErrorKind, HostError, Report};
use crate::teletype::Keyboard;
use crate::world::{Call, World};

/// The most arguments that a host may pass.
const MOST_ARGUMENTS: usize = u8::MAX as usize;

impl Session {
    /// Calls part of the program: a CAL function, a DIAL procedure, or a FOCAL group or line such
    /// as `"2"` or `"2.1"`. The arguments go by value. FOCAL,1969 takes none and gives `()`; the
    /// BK-0010 takes one and gives a value, as its FSBR does.
    ///
    /// This works straight after [`Session::load`], and while a program waits, is paused or is at a
    /// breakpoint. That run is left where it was, even if the call fails, but what the call has
    /// assigned, printed or drawn stays. The call has the whole limit of steps to itself. It has no
    /// keys to read, stops at no breakpoint, and puts no error message on the paper.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.load("price.cal", "DEFINE P[N, Q] = N*Q*1.2")?;
    /// assert_eq!(cal.call::<f64>("P", (12.5, 4))?, 60.0);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn call<R: FromDecimal>(
        &mut self,
        name: &str,
        arguments: impl Arguments,
    ) -> Result<R, Error> {
        let mut values = take(&mut self.arguments);
        values.clear();
        arguments.push_to(&mut values)?;
        let result = self.call_with_decimals(name, &values)?;
        self.arguments = values;
        match result {
            Some(value) => converted(value),
            None => R::from_nothing().ok_or_else(|| {
                let explanation = format!("{name} gives no value, so its result must be `()`");
                Report::new(ErrorKind::Misuse, explanation).error()
            }),
        }
    }

    fn call_with_decimals(
        &mut self,
        name: &str,
        arguments: &[Decimal],
    ) -> Result<Option<Decimal>, Error> {
        if arguments.len() > MOST_ARGUMENTS {
            let explanation = format!("a call can have at most {MOST_ARGUMENTS} arguments");
            return Err(Report::new(ErrorKind::Misuse, explanation).error());
        }
        let name = in_capitals(name);
        self.in_isolation(|front_end, world| front_end.call(&name, arguments, world))
    }

    /// Works out one expression, and refuses anything more. It sees what a direct command would,
    /// and is otherwise on the same terms as [`Session::call`].
    ///
    /// ```
    /// let mut focal = rubout::Language::Focal.session();
    /// focal.set("X", &[], 16)?;
    /// assert_eq!(focal.eval::<i32>("FSQT(X)+1")?, 5);
    /// assert!(focal.eval::<i32>("1; ERASE ALL").is_err());
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn eval<R: FromDecimal>(&mut self, expression: &str) -> Result<R, Error> {
        let expression = self.entered(expression)?;
        converted(self.in_isolation(|front_end, world| front_end.eval(&expression, world))?)
    }

    /// Does some `work` with its own fuel, and without the keys, the queue or the breakpoints of
    /// the run in progress.
    fn in_isolation<T>(
        &mut self,
        work: impl FnOnce(&mut dyn FrontEnd, &mut World) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.world.debugger.is_disabled = true;
        let outcome = self.finish_setup().and_then(|()| {
            let world = &mut self.world;
            let allowance = world.fuel.begin_call(world.limits.steps);
            let keyboard = replace(&mut world.keyboard, Keyboard::ended());
            let queue = take(&mut world.queue);
            let outcome = work(self.front_end.as_mut(), world);
            (world.keyboard, world.queue) = (keyboard, queue);
            world.fuel.end_call(allowance);
            outcome
        });
        self.world.debugger.is_disabled = false;
        let flushed = self.world.disk.flush();
        let value = outcome?;
        flushed.map_err(CoreError::from)?;
        Ok(value)
    }

    /// Supplies a function that is a plain closure of numbers, or replaces one. If it returns an
    /// error, the program fails with that as its [`source`](std::error::Error::source).
    ///
    /// This fails for a name that the language could never call. CAL calls a word of letters that
    /// is not one of its own, as in `VAT[X]`. FOCAL keeps FNEW, FX, FCOM and FADC for its host. A
    /// DIAL program declares the name EXTERNAL.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.function("HYPOT", f64::hypot)?;
    /// assert_eq!(cal.eval::<f64>("HYPOT[3, 4]")?, 5.0);
    /// assert!(cal.function("SUM", |x: f64| x).is_err());
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn function<A>(
        &mut self,
        name: &str,
        mut function: impl HostFunction<A>,
    ) -> Result<(), Error> {
        if let Err(reason) = self.front_end.syntax().check_function_name(&in_capitals(name)) {
            let explanation = format!("a program could never call {name:?}: {reason}");
            return Err(Report::new(ErrorKind::Misuse, explanation).error());
        }
        self.define(name, move |call| function.invoke(call));
        Ok(())
    }

    /// Supplies a function that needs the whole [`Call`]: to take any number of arguments, to draw,
    /// or to set DIAL's variables and arrays. Unlike [`Session::function`], it takes any name.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.define("COUNT", |call| Ok(call.count().into()));
    /// assert_eq!(cal.eval::<usize>("COUNT[7, 8, 9]")?, 3);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn define<F>(&mut self, name: &str, function: F)
    where
        F: FnMut(&mut Call<'_>) -> Result<Decimal, HostError> + Send + 'static,
    {
        self.world.functions.define(name, Box::new(function));
    }
}
