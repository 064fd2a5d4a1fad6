//! Functions that a host supplies to programs.

use std::fmt;

use hashbrown::HashMap;

use crate::decimal::Decimal;
use crate::error::{CoreError, HostError};
use crate::picture::{Canvas, Item};

pub(crate) type Function = Box<dyn FnMut(&mut Call<'_>) -> Result<Decimal, HostError> + Send>;

/// One argument of a call.
#[derive(Clone, Debug)]
pub enum Argument {
    /// The value of an expression.
    Value(Decimal),
    /// A variable, which the function may set.
    Variable(Decimal),
    /// An array, whose elements the function may set.
    Array(Vec<Decimal>),
}

/// A program's call of a function that the host has [defined](crate::Session::define).
///
/// ```
/// use rubout_core::{Call, Decimal, HostError};
///
/// fn hypotenuse(call: &mut Call) -> Result<Decimal, HostError> {
///     let (a, b) = (call.number(0)?.to_f64(), call.number(1)?.to_f64());
///     Ok(a.hypot(b).try_into()?)
/// }
/// ```
pub struct Call<'a> {
    arguments: &'a mut [Argument],
    canvas: &'a mut Canvas,
    warnings: &'a mut Vec<String>,
    drawn: u64,
}

impl fmt::Debug for Call<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call").field("arguments", &self.arguments).finish_non_exhaustive()
    }
}

impl Call<'_> {
    /// How many arguments there are.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.define("COUNT", |call| Ok(call.count().into()));
    /// assert_eq!(cal.eval::<usize>("COUNT[7, 8, 9]")?, 3);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn count(&self) -> usize {
        self.arguments.len()
    }

    /// The value of the argument at `index`, from 0. Fails if there is none, or it is an array.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.define("SECOND", |call| call.number(1));
    /// assert_eq!(cal.eval::<i32>("SECOND[7, 8]")?, 8);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn number(&self, index: usize) -> Result<Decimal, HostError> {
        match self.arguments.get(index) {
            Some(Argument::Value(value) | Argument::Variable(value)) => Ok(*value),
            _ => Err(wanted(index, "a number")),
        }
    }

    /// Sets the variable that was passed at `index`. Only DIAL passes variables.
    ///
    /// ```
    /// let mut dial = rubout::Language::Dial.session();
    /// dial.define("FILL", |call| call.set(0, 7.into()).map(|()| 0.into()));
    /// let program = "TITLE P\nBEGIN NEW X; EXTERNAL FILL; CALL FILL[X]; TYPE X END";
    /// assert_eq!(dial.play(program, "")?.paper, "7");
    /// # Ok::<(), rubout::Failure>(())
    /// ```
    pub fn set(&mut self, index: usize, value: Decimal) -> Result<(), HostError> {
        match self.arguments.get_mut(index) {
            Some(Argument::Variable(variable)) => *variable = value,
            _ => return Err(wanted(index, "a variable")),
        }
        Ok(())
    }

    /// The elements of the array that was passed at `index`, with the first subscript varying
    /// fastest, as in FORTRAN. Only DIAL passes arrays.
    ///
    /// ```
    /// let mut dial = rubout::Language::Dial.session();
    /// dial.define("LENGTH", |call| Ok(call.array(0)?.len().into()));
    /// let program = "TITLE P\nBEGIN NEW A[4,5]; EXTERNAL LENGTH; TYPE CALL LENGTH[A] END";
    /// assert_eq!(dial.play(program, "")?.paper, "20");
    /// # Ok::<(), rubout::Failure>(())
    /// ```
    pub fn array(&mut self, index: usize) -> Result<&mut [Decimal], HostError> {
        match self.arguments.get_mut(index) {
            Some(Argument::Array(elements)) => Ok(elements),
            _ => Err(wanted(index, "an array")),
        }
    }

    /// Tells the user of something that stops nothing. See
    /// [`Session::take_warnings`](crate::Session::take_warnings).
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.define("OLD", |call| {
    ///     call.warn("OLD is going away");
    ///     call.number(0)
    /// });
    /// cal.eval::<f64>("OLD[1]")?;
    /// assert_eq!(cal.take_warnings().len(), 1);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn warn(&mut self, explanation: impl Into<String>) {
        self.warnings.push(explanation.into());
    }

    /// Adds to the picture.
    ///
    /// ```
    /// use rubout::{Item, Point};
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.define("MARK", |call| {
    ///     call.draw(Item::Dot(Point { x: 3, y: 4 }));
    ///     Ok(0.into())
    /// });
    /// cal.eval::<()>("MARK[0]")?;
    /// assert_eq!(cal.picture().items().count(), 1);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn draw(&mut self, item: Item) {
        self.drawn += 1;
        self.canvas.draw(item);
    }
}

fn wanted(index: usize, what: &str) -> HostError {
    format!("argument {} must be {what}", index + 1).into()
}

/// A function's name, looked up ahead of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionId(usize);

/// The names that programs have called or the host has defined.
#[derive(Default)]
pub struct Functions {
    entries: Vec<(Box<str>, Option<Function>)>,
    ids: HashMap<Box<str>, FunctionId>,
    /// What the last call has warned of.
    pub(super) warnings: Vec<String>,
    bytes: usize,
}

/// The memory that a name takes.
fn bytes_for(name: &str) -> usize {
    128 + 2 * name.len()
}

impl Functions {
    /// The id of a name, whether or not it has been defined yet.
    pub fn id(&mut self, name: &str) -> FunctionId {
        *self.ids.entry_ref(name).or_insert_with(|| {
            self.bytes += bytes_for(name);
            self.entries.push((name.into(), None));
            FunctionId(self.entries.len() - 1)
        })
    }

    /// How many names have an id.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Forgets all but the first `count` names. No code that calls the others may be left.
    pub fn truncate(&mut self, count: usize) {
        for (name, _) in self.entries.drain(count..) {
            self.bytes -= bytes_for(&name);
            self.ids.remove(&name);
        }
    }

    /// Whether the host has defined the function.
    pub fn is_defined(&self, id: FunctionId) -> bool {
        self.entries[id.0].1.is_some()
    }

    pub(crate) fn define(&mut self, name: &str, function: Function) {
        let id = self.id(&name.to_ascii_uppercase());
        self.entries[id.0].1 = Some(function);
    }

    /// The names, in the order of their ids.
    pub(crate) fn names(&self) -> Vec<Box<str>> {
        self.entries.iter().map(|(name, _)| name.clone()).collect()
    }

    /// Gives some [`Functions::names`] the ids that they had, and keeps the host's functions.
    pub(crate) fn renumber(&mut self, names: &[Box<str>]) {
        let old = std::mem::take(self);
        for name in names {
            self.id(name);
        }
        for (name, function) in old.entries {
            if let Some(function) = function {
                self.define(&name, function);
            }
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Gives a function's value, and how many items it has drawn.
    pub(super) fn call(
        &mut self,
        id: FunctionId,
        arguments: &mut [Argument],
        canvas: &mut Canvas,
    ) -> Result<(Decimal, u64), CoreError> {
        let (name, function) = &mut self.entries[id.0];
        let function = function.as_mut().ok_or_else(|| CoreError::NoFunction(name.to_string()))?;
        let mut call = Call { arguments, canvas, warnings: &mut self.warnings, drawn: 0 };
        let failed =
            |error: HostError| CoreError::Host { name: name.to_string(), cause: error.into() };
        Ok((function(&mut call).map_err(failed)?, call.drawn))
    }
}
