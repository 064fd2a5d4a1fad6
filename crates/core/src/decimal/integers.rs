//! Conversions between the decimal and the integers.

use super::{BEYOND, Decimal, NumberError};

/// Rounds to twelve digits.
impl From<i64> for Decimal {
    #[inline]
    fn from(whole: i64) -> Self {
        if whole.unsigned_abs() < BEYOND {
            return Self::pack(whole, 0);
        }
        Self::rounded(whole, 0)
    }
}

/// Rounds to twelve digits.
impl From<i128> for Decimal {
    fn from(whole: i128) -> Self {
        i64::try_from(whole).map_or_else(|_| Self::rounded_long(whole, 0), Self::from)
    }
}

/// Rounds to twelve digits.
impl From<u128> for Decimal {
    fn from(whole: u128) -> Self {
        // The last of 39 digits cannot affect the first twelve.
        i128::try_from(whole)
            .map_or_else(|_| Self::rounded_long((whole / 10) as i128, 1), Self::from)
    }
}

macro_rules! from_integers {
    ($($integer:ty),* as $wider:ty) => {$(
        impl From<$integer> for Decimal {
            #[inline]
            fn from(whole: $integer) -> Self {
                Self::from(whole as $wider)
            }
        }
    )*};
}

from_integers!(bool, i8, i16, i32, isize, u8, u16, u32 as i64);
from_integers!(u64, usize as i128);

impl Decimal {
    /// The magnitude, if the value is whole.
    fn whole_magnitude(self) -> Result<u128, NumberError> {
        let value = self.tidy();
        let power = u32::try_from(value.exponent()).map_err(|_| NumberError::NotWhole)?;
        let digits = u128::from(value.coefficient().unsigned_abs());
        let unit = 10_u128.checked_pow(power);
        unit.and_then(|unit| unit.checked_mul(digits)).ok_or(NumberError::TooLarge)
    }
}

macro_rules! to_integers {
    ($($integer:ty),*) => {$(
        /// It is exact, or it fails.
        impl TryFrom<Decimal> for $integer {
            type Error = NumberError;

            #[inline]
            fn try_from(value: Decimal) -> Result<Self, NumberError> {
                let magnitude = value.whole_magnitude()?;
                let whole = if value.coefficient() < 0 {
                    0_i128.checked_sub_unsigned(magnitude).and_then(|it| it.try_into().ok())
                } else {
                    magnitude.try_into().ok()
                };
                whole.ok_or(NumberError::TooLarge)
            }
        }
    )*};
}

to_integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// Any value but zero is true.
impl From<Decimal> for bool {
    fn from(value: Decimal) -> Self {
        value != Decimal::ZERO
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    fn decimal(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn a_conversion_to_an_integer_is_exact_or_fails() {
        assert_eq!(u8::try_from(decimal("255")), Ok(255));
        assert_eq!(u8::try_from(decimal("256")), Err(NumberError::TooLarge));
        assert_eq!(u8::try_from(decimal("-1")), Err(NumberError::TooLarge));
        assert_eq!(i8::try_from(decimal("-128")), Ok(-128));
        assert_eq!(i32::try_from(decimal("2.5")), Err(NumberError::NotWhole));
        assert_eq!(u64::try_from(decimal("1E19")), Ok(10_u64.pow(19)));
        assert_eq!(i64::try_from(decimal("1E19")), Err(NumberError::TooLarge));
        assert_eq!(u128::try_from(decimal("3E38")), Ok(3 * 10_u128.pow(38)));
        assert_eq!(i128::try_from(decimal("-1E99")), Err(NumberError::TooLarge));
    }

    #[test]
    fn a_large_integer_is_rounded_and_does_not_wrap() {
        assert_eq!(Decimal::from(u32::MAX), decimal("4294967295"));
        assert_eq!(Decimal::from(u64::MAX), decimal("1.84467440737E19"));
        assert_eq!(Decimal::from(u128::MAX), decimal("3.40282366921E38"));
        assert_eq!(Decimal::from(i128::MIN), decimal("-1.70141183460E38"));
    }

    #[test]
    fn equal_values_hash_alike_in_either_form() {
        let one = decimal(".5").checked_add(decimal(".5")).unwrap();
        assert_eq!(HashSet::from([one, 1.into(), true.into()]).len(), 1);
    }
}
