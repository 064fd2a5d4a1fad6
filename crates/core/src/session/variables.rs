//! A program's variables, as its host sees them.

use std::collections::BTreeMap;

use super::values::{FromDecimal, IntoDecimal};
use super::{Session, in_capitals};
use crate::decimal::Decimal;
use crate::error::{CoreError, Error, ErrorKind, Report};

/// A variable, or one of its elements, and its value. It displays as `A(1,2) = 5`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    name: String,
    subscripts: Vec<i64>,
    value: Decimal,
}

/// One entry for [`FrontEnd::variables`](super::FrontEnd::variables).
pub fn variable(name: impl Into<String>, subscripts: Vec<i64>, value: Decimal) -> Variable {
    Variable { name: name.into(), subscripts, value }
}

impl Variable {
    /// The name, as the language keeps it: in capitals, and in FOCAL of two characters at most.
    ///
    /// ```
    /// let mut focal = rubout::Language::Focal.session();
    /// focal.set("total", &[], 1)?;
    /// assert_eq!(focal.variables().next().unwrap().name(), "TO");
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The subscripts, of which a plain variable has none.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.set("A", &[2, 3], 6)?;
    /// assert_eq!(cal.variables().next().unwrap().subscripts(), [2, 3]);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn subscripts(&self) -> &[i64] {
        &self.subscripts
    }

    /// The value.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.set("X", &[], 2.5)?;
    /// assert_eq!(cal.variables().next().unwrap().value().to_f64(), 2.5);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn value(&self) -> Decimal {
        self.value
    }
}

impl std::fmt::Display for Variable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} = {}", label(&self.name, &self.subscripts), self.value)
    }
}

fn label(name: &str, subscripts: &[i64]) -> String {
    let subscripts: Vec<_> = subscripts.iter().map(i64::to_string).collect();
    if subscripts.is_empty() {
        name.to_owned()
    } else {
        format!("{name}({})", subscripts.join(","))
    }
}

/// The values that the host has set while a loaded text has yet to finish setting itself up, which
/// may erase them.
pub(super) type Presets = BTreeMap<(String, Vec<i64>), Decimal>;

impl Session {
    /// The value of a variable, or of one of its elements, if it has one. Of a DIAL program's
    /// names, only the INTERNAL ones can be reached.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.enter("A(2,3) = 6");
    /// cal.finish()?;
    /// assert_eq!(cal.get("A", &[2, 3]), Some(6.into()));
    /// assert_eq!(cal.get("A", &[]), None);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn get(&self, name: &str, subscripts: &[i64]) -> Option<Decimal> {
        self.front_end.get(&in_capitals(name), subscripts)
    }

    /// Sets a variable, or one of its elements. Do this after loading, which in FOCAL and DIAL
    /// clears the variables. The value is then kept, even if the text begins by erasing them.
    ///
    /// DIAL drops a fraction, and takes any number that fits in 36 bits, signed or unsigned.
    ///
    /// ```
    /// let mut focal = rubout::Language::Focal.session();
    /// focal.load("half.fc", "ERASE ALL\n1.1 TYPE %3.01, X/2")?;
    /// focal.set("X", &[], 4.6)?;
    /// focal.start();
    /// focal.finish()?;
    /// assert_eq!(focal.take_paper(), "=  2.3");
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn set(
        &mut self,
        name: &str,
        subscripts: &[i64],
        value: impl IntoDecimal,
    ) -> Result<(), Error> {
        self.set_decimal(&in_capitals(name), subscripts, value.into_decimal()?)
    }

    fn set_decimal(&mut self, name: &str, subscripts: &[i64], value: Decimal) -> Result<(), Error> {
        self.front_end.set(name, subscripts, value, &mut self.world)?;
        if self.world.queue.has_setup() {
            self.progress.presets.insert((name.to_owned(), subscripts.to_vec()), value);
        }
        Ok(())
    }

    /// Sets again whatever the host has set and the loaded text has since erased.
    pub(super) fn restore_presets(&mut self) -> Result<(), Error> {
        for ((name, subscripts), &value) in &self.progress.presets {
            if self.front_end.get(name, subscripts).is_none() {
                self.front_end.set(name, subscripts, value, &mut self.world)?;
            }
        }
        Ok(())
    }

    /// Sets the elements of an array of one subscript, from the subscript `first` upward.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.set_array("A", 1, &[1.5, 2.0, 4.0])?;
    /// assert_eq!(cal.eval::<f64>("SUM(I = 1 TO 3: A(I))")?, 7.5);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn set_array<T>(&mut self, name: &str, first: i64, values: &[T]) -> Result<(), Error>
    where
        T: IntoDecimal + Clone,
    {
        let values = values.iter().map(|value| value.clone().into_decimal());
        let values: Vec<_> = values.collect::<Result<_, _>>()?;
        let name = in_capitals(name);
        for (offset, value) in (0..).zip(values) {
            let too_large = || Report::new(ErrorKind::Misuse, "the subscript is too large").error();
            self.set_decimal(&name, &[first.checked_add(offset).ok_or_else(too_large)?], value)?;
        }
        Ok(())
    }

    /// The elements of an array of one subscript. One that has no value is an error, but in FOCAL
    /// it is zero, so long as any of the others has been used.
    ///
    /// ```
    /// let mut focal = rubout::Language::Focal.session();
    /// focal.enter("FOR I=1,4; SET S(I)=I*I");
    /// focal.finish()?;
    /// assert_eq!(focal.array::<u8>("S", 1..=4)?, [1, 4, 9, 16]);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn array<T: FromDecimal>(
        &self,
        name: &str,
        subscripts: impl IntoIterator<Item = i64>,
    ) -> Result<Vec<T>, Error> {
        let name = in_capitals(name);
        let unset = |subscript| Error::from(CoreError::Unset(label(&name, &[subscript])));
        let most = self.world.limits.memory / size_of::<Decimal>();
        let (mut values, mut first_unset, mut has_any) = (Vec::new(), None, false);
        for (count, subscript) in subscripts.into_iter().enumerate() {
            let value = self.front_end.get(&name, &[subscript]);
            match value {
                Some(_) => has_any = true,
                None if self.front_end.starts_at_zero() => _ = first_unset.get_or_insert(subscript),
                None => return Err(unset(subscript)),
            }
            if count >= most {
                return Err(CoreError::Memory.into());
            }
            values.push(converted(value.unwrap_or_default())?);
        }
        match first_unset {
            Some(subscript) if !has_any => Err(unset(subscript)),
            _ => Ok(values),
        }
    }

    /// Every variable and element that has a value, with those of one name together. While a
    /// program is stopped inside a call, a name gives what it means there.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.enter("A(I) = 10*I FOR I = 1, 2");
    /// cal.finish()?;
    /// let mut all: Vec<_> = cal.variables().map(|variable| variable.to_string()).collect();
    /// all.sort();
    /// assert_eq!(all, ["A(1) = 10", "A(2) = 20", "I = 2"]);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.front_end.variables()
    }
}

/// A program's value as the type that the host wants.
pub(super) fn converted<T: FromDecimal>(value: Decimal) -> Result<T, Error> {
    T::from_decimal(value).map_err(|error| {
        let name = std::any::type_name::<T>();
        let explanation = format!("{value} cannot be taken as {name}: {error}");
        Report::new(ErrorKind::Arithmetic, explanation).error()
    })
}
