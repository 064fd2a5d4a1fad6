//! How a host's own types cross into a program, and back.
//!
//! The traits are sealed, so that they can change: to pass a type of your own, give it
//! `Into<Decimal>`.

use crate::decimal::{Decimal, NumberError};
use crate::error::HostError;
use crate::world::Call;

pub(super) mod sealed {
    use super::{Call, Decimal, HostError, NumberError};

    pub trait IntoDecimal {
        fn into_decimal(self) -> Result<Decimal, NumberError>;
    }

    pub trait FromDecimal: Sized {
        fn from_decimal(value: Decimal) -> Result<Self, NumberError>;

        /// What a call that has no value gives, if that will do.
        fn from_nothing() -> Option<Self> {
            None
        }
    }

    pub trait Arguments {
        fn push_to(self, values: &mut Vec<Decimal>) -> Result<(), NumberError>;
    }

    /// What a host's closure may return.
    pub trait Returned {
        fn into_result(self) -> Result<Decimal, HostError>;
    }

    pub trait HostFunction<A> {
        fn invoke(&mut self, call: &Call<'_>) -> Result<Decimal, HostError>;
    }
}

/// A number that a program can be given: any integer, `f32`, `f64`, `bool`, [`Decimal`],
/// [`rust_decimal::Decimal`], or anything else that is `Into<Decimal>`.
///
/// It is rounded to twelve digits, and `true` is 1. A NaN or an infinity is an error.
pub trait IntoDecimal: sealed::IntoDecimal {}

impl<T: sealed::IntoDecimal> IntoDecimal for T {}

impl<T: Into<Decimal>> sealed::IntoDecimal for T {
    #[inline]
    fn into_decimal(self) -> Result<Decimal, NumberError> {
        Ok(self.into())
    }
}

impl sealed::IntoDecimal for f64 {
    #[inline]
    fn into_decimal(self) -> Result<Decimal, NumberError> {
        self.try_into()
    }
}

impl sealed::IntoDecimal for f32 {
    /// Goes by the shortest spelling, since `0.1_f32` widened is 0.100000001490.
    fn into_decimal(self) -> Result<Decimal, NumberError> {
        if self.is_finite() { self.to_string().parse() } else { f64::from(self).try_into() }
    }
}

/// A type that a program's number can be taken as: any integer, `f64`, `bool`, [`Decimal`] or
/// [`rust_decimal::Decimal`]. Or `()`, which takes no notice of it.
///
/// A number that the type cannot hold is an error, and so is a fraction for an integer. Any number
/// but zero is `true`.
pub trait FromDecimal: sealed::FromDecimal {}

impl<T: sealed::FromDecimal> FromDecimal for T {}

macro_rules! from_decimal {
    ($($number:ty),*) => {$(
        impl sealed::FromDecimal for $number {
            #[inline]
            fn from_decimal(value: Decimal) -> Result<Self, NumberError> {
                value.try_into()
            }
        }
    )*};
}

from_decimal!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
from_decimal!(f64, rust_decimal::Decimal);

impl sealed::FromDecimal for Decimal {
    fn from_decimal(value: Decimal) -> Result<Self, NumberError> {
        Ok(value)
    }
}

impl sealed::FromDecimal for bool {
    fn from_decimal(value: Decimal) -> Result<Self, NumberError> {
        Ok(value.into())
    }
}

impl sealed::FromDecimal for () {
    fn from_decimal(_: Decimal) -> Result<Self, NumberError> {
        Ok(())
    }

    fn from_nothing() -> Option<Self> {
        Some(())
    }
}

/// The arguments of a [`call`](crate::Session::call): one [number](IntoDecimal); a tuple of up to
/// eight, such as `()` or `(12.5, 4)`; or an array, a slice or a vector of them.
pub trait Arguments: sealed::Arguments {}

impl<T: sealed::Arguments> Arguments for T {}

fn push_all(
    numbers: impl IntoIterator<Item: IntoDecimal>,
    values: &mut Vec<Decimal>,
) -> Result<(), NumberError> {
    for number in numbers {
        values.push(sealed::IntoDecimal::into_decimal(number)?);
    }
    Ok(())
}

impl<T: sealed::IntoDecimal> sealed::Arguments for T {
    fn push_to(self, values: &mut Vec<Decimal>) -> Result<(), NumberError> {
        push_all([self], values)
    }
}

impl<T: IntoDecimal, const N: usize> sealed::Arguments for [T; N] {
    fn push_to(self, values: &mut Vec<Decimal>) -> Result<(), NumberError> {
        push_all(self, values)
    }
}

impl<T: IntoDecimal> sealed::Arguments for Vec<T> {
    fn push_to(self, values: &mut Vec<Decimal>) -> Result<(), NumberError> {
        push_all(self, values)
    }
}

impl<T: IntoDecimal + Clone> sealed::Arguments for &[T] {
    fn push_to(self, values: &mut Vec<Decimal>) -> Result<(), NumberError> {
        push_all(self.iter().cloned(), values)
    }
}

/// A closure for [`Session::function`](crate::Session::function). It takes up to eight
/// [numbers](FromDecimal), and returns a [number](IntoDecimal), or `()` for zero, or a `Result` of
/// either.
pub trait HostFunction<A>: sealed::HostFunction<A> + Send + 'static {}

impl<A, F: sealed::HostFunction<A> + Send + 'static> HostFunction<A> for F {}

impl<T: sealed::IntoDecimal> sealed::Returned for T {
    fn into_result(self) -> Result<Decimal, HostError> {
        Ok(self.into_decimal()?)
    }
}

impl sealed::Returned for () {
    fn into_result(self) -> Result<Decimal, HostError> {
        Ok(Decimal::ZERO)
    }
}

impl<T: sealed::Returned, E: Into<HostError>> sealed::Returned for Result<T, E> {
    fn into_result(self) -> Result<Decimal, HostError> {
        self.map_err(Into::into)?.into_result()
    }
}

/// Why a call does not suit a host's closure.
#[derive(Debug, thiserror::Error)]
enum ArgumentError {
    #[error("it takes {wanted} argument{}, and was given {given}", if *wanted == 1 { "" } else { "s" })]
    Count { wanted: usize, given: usize },
    #[error("argument {} is {value}: {source}", index + 1)]
    Value { index: usize, value: Decimal, source: NumberError },
}

/// Fails unless there are as many arguments as `wanted`. FOCAL has no call without one, so its
/// single zero will do for none.
fn check_count(call: &Call<'_>, wanted: usize) -> Result<(), ArgumentError> {
    let given = call.count();
    let is_placeholder = || given == 1 && call.number(0).is_ok_and(|it| it == Decimal::ZERO);
    if given == wanted || wanted == 0 && is_placeholder() {
        return Ok(());
    }
    Err(ArgumentError::Count { wanted, given })
}

fn argument<T: FromDecimal>(call: &Call<'_>, index: usize) -> Result<T, HostError> {
    let value = call.number(index)?;
    Ok(T::from_decimal(value).map_err(|source| ArgumentError::Value { index, value, source })?)
}

macro_rules! tuple {
    ($count:literal: $($type:ident $index:tt),*) => {
        impl<$($type: IntoDecimal),*> sealed::Arguments for ($($type,)*) {
            #[inline]
            fn push_to(self, values: &mut Vec<Decimal>) -> Result<(), NumberError> {
                let numbers: [Decimal; $count] = [$(self.$index.into_decimal()?),*];
                values.extend(numbers);
                Ok(())
            }
        }

        impl<Func, R, $($type),*> sealed::HostFunction<($($type,)*)> for Func
        where
            Func: FnMut($($type),*) -> R,
            R: sealed::Returned,
            $($type: FromDecimal,)*
        {
            fn invoke(&mut self, call: &Call<'_>) -> Result<Decimal, HostError> {
                check_count(call, $count)?;
                self($(argument(call, $index)?),*).into_result()
            }
        }
    };
}

tuple!(0:);
tuple!(1: A 0);
tuple!(2: A 0, B 1);
tuple!(3: A 0, B 1, C 2);
tuple!(4: A 0, B 1, C 2, D 3);
tuple!(5: A 0, B 1, C 2, D 3, E 4);
tuple!(6: A 0, B 1, C 2, D 3, E 4, F 5);
tuple!(7: A 0, B 1, C 2, D 3, E 4, F 5, G 6);
tuple!(8: A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7);
