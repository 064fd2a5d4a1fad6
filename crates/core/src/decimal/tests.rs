//! Holds the decimal against `rust_decimal` where that has the range, and against laws beyond it.

use proptest::prelude::*;

use rust_decimal::{Decimal as Reference, MathematicalOps, RoundingStrategy};

use super::functions::*;
use super::trigonometry::*;
use super::*;
use crate::error::MathError;

fn number(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn reference(x: Decimal) -> Reference {
    x.try_into().unwrap()
}

fn twelve_digits(x: Reference) -> Reference {
    x.round_sf_with_strategy(12, RoundingStrategy::MidpointAwayFromZero).unwrap()
}

fn shifted(x: Decimal, places: i32) -> Decimal {
    from_parts(x.coefficient(), x.exponent() + places).unwrap()
}

fn is_well_formed(x: Decimal) -> bool {
    let digits = x.coefficient().unsigned_abs();
    digits < BEYOND && (x.exponent() == 0 || digits >= LEAST)
}

/// Whether `got` is within one unit of the twelfth digit of `wanted`.
fn is_close(got: Decimal, wanted: Decimal) -> bool {
    let unit = from_parts(1, wanted.normal().exponent).unwrap();
    is_well_formed(got) && abs(got.checked_sub(wanted).unwrap()) <= unit
}

/// Coefficients of every length, with the runs of nines, zeros and halves that rounding turns on.
fn coefficients() -> impl Strategy<Value = i64> {
    let magnitude = prop_oneof![
        (0..BEYOND, 0..12_usize).prop_map(|(digits, cut)| digits / POWERS[cut]),
        (1..1000_u64, 0..10_usize).prop_map(|(digits, zeros)| digits * 5 % 1000 * POWERS[zeros]),
        (0..20_u64).prop_map(|less| BEYOND - 1 - less),
        (0..20_u64).prop_map(|more| LEAST + more),
    ];
    (magnitude, any::<bool>())
        .prop_map(|(m, negative)| if negative { -(m as i64) } else { m as i64 })
}

/// Numbers in both forms, whose sums and products `rust_decimal` holds exactly.
fn numbers() -> impl Strategy<Value = Decimal> {
    (coefficients(), prop_oneof![Just(0), -14..=1], any::<bool>()).prop_map(|(c, e, tidy)| {
        let normal = Decimal::rounded(c, e);
        if tidy { normal.tidy() } else { normal }
    })
}

/// Numbers from a hundredth to ten.
fn moderate() -> impl Strategy<Value = Decimal> {
    (LEAST..BEYOND, -13..=-11).prop_map(|(c, e)| from_parts(c as i64, e).unwrap())
}

proptest! {
    #![proptest_config(crate::seeded(5000))]

    #[test]
    fn the_four_operations_are_correctly_rounded(a in numbers(), b in numbers()) {
        let (x, y) = (reference(a), reference(b));
        let mut pairs = vec![(a.checked_add(b), x + y), (a.checked_sub(b), x - y), (a.checked_mul(b), x * y)];
        if let Some(quotient) = x.checked_div(y).filter(|q| q.abs() > Reference::new(1, 3)) {
            pairs.push((a.checked_div(b), quotient));
        }
        for (got, wanted) in pairs {
            prop_assert!(is_well_formed(got.unwrap()));
            prop_assert_eq!(reference(got.unwrap()), twelve_digits(wanted));
        }
        prop_assert_eq!(a.cmp(&b), x.cmp(&y));
    }

    #[test]
    fn rounding_as_digits_is_rounding_as_a_number(a in numbers(), keep in -2..15) {
        prop_assert_eq!(rounded_digits(a, keep), digits(round_to_digits(a, keep).unwrap()));
    }

    /// These are the results that an estimate gets wrong: just short of a half, or of a carry.
    #[test]
    fn results_next_to_a_half_are_correctly_rounded(odd in (LEAST..BEYOND).prop_map(|n| n as i64 | 1), less in -3..=3_i64) {
        let exact = |coefficient| from_parts(coefficient, -11).unwrap();
        let pairs = [(odd, 500_000_000_000 + less), (999_999_999_999 - less.abs(), 100_000_000_000 + odd % 4)];
        for (a, b) in pairs.map(|(a, b)| (exact(a), exact(b))) {
            prop_assert_eq!(reference(a.checked_mul(-b).unwrap()), twelve_digits(reference(a) * -reference(b)));
        }
        let (a, b) = (exact(500_000_000_000 + less), exact(999_999_999_999 - odd % 8));
        prop_assert_eq!(reference(a.checked_div(b).unwrap()), twelve_digits(reference(a) / reference(b)));
    }

    #[test]
    fn scaling_the_operands_scales_the_result(a in numbers(), b in numbers(), p in -450..450, q in -450..450) {
        let (x, y) = (shifted(a, p), shifted(b, q));
        prop_assert_eq!(x.checked_add(shifted(b, p)), a.checked_add(b).map(|r| shifted(r, p)));
        prop_assert_eq!(x.checked_mul(y), a.checked_mul(b).map(|r| shifted(r, p + q)));
        prop_assert_eq!(x.checked_div(y), a.checked_div(b).map(|r| shifted(r, p - q)));
        prop_assert_eq!(x.cmp(&shifted(b, p)), a.cmp(&b));
        prop_assert_eq!(sqrt(shifted(abs(a), 2 * p)), sqrt(abs(a)).map(|r| shifted(r, p)));
    }

    #[test]
    fn the_square_root_is_correctly_rounded(a in numbers()) {
        let (square, root) = (abs(a).normal(), sqrt(abs(a)).unwrap().normal());
        prop_assume!(square.coefficient != 0);
        let four_squares = 4 * i128::from(square.coefficient) * 10_i128.pow((square.exponent - 2 * root.exponent) as u32);
        let twice = 2 * i128::from(root.coefficient);
        prop_assert!((twice - 1).pow(2) <= four_squares && four_squares <= (twice + 1).pow(2));
    }

    #[test]
    fn whole_parts_and_remainders_are_exact(a in numbers(), b in numbers()) {
        let (x, y) = (reference(a), reference(b));
        prop_assert_eq!(reference(floor(a)), x.floor());
        prop_assert_eq!(reference(truncate(a)), x.trunc());
        if let Some(rest) = x.checked_rem(y) {
            let wanted = if rest.is_zero() || rest.is_sign_negative() == y.is_sign_negative() { rest } else { rest + y };
            prop_assert_eq!(reference(modulo(a, b).unwrap()), twelve_digits(wanted));
        }
    }

    #[test]
    fn conversions_give_back_the_same_number(a in numbers(), p in -280..280) {
        let far = shifted(a, p);
        prop_assert_eq!(Decimal::from(reference(a)), a);
        prop_assert_eq!(shifted(a, 3 * p).to_string().parse(), Ok(shifted(a, 3 * p)));
        prop_assert_eq!(Decimal::try_from(far.to_f64()), Ok(far));
    }
}

proptest! {
    #![proptest_config(crate::seeded(500))]

    #[test]
    fn functions_agree_with_the_reference(a in moderate(), b in moderate()) {
        let (x, y) = (reference(a), reference(b));
        let pairs = [
            (sin(a), x.sin()), (cos(a), x.cos()), (tan(a), x.sin() / x.cos()),
            (ln(a), x.ln()), (log10(a), x.log10()), (exp(a), x.exp()), (exp(-a), (-x).exp()),
            (power(a, truncate(b)), x.powi(y.trunc().try_into().unwrap())),
        ];
        for (index, (got, wanted)) in pairs.into_iter().enumerate() {
            prop_assume!(wanted.abs() > Reference::new(1, 9) || wanted.is_zero());
            prop_assert!(is_close(got.unwrap(), wanted.into()), "{index}: {got:?} {wanted}");
        }
    }

    #[test]
    fn functions_keep_their_laws_over_the_whole_range(a in moderate(), p in -990..990) {
        let far = shifted(a, p);
        let logarithm = reference(a).log10() + Reference::from(p);
        prop_assert!(is_close(log10(far).unwrap(), logarithm.into()));
        prop_assert!(is_close(power(far, number(".5")).unwrap(), sqrt(far).unwrap()));
        prop_assert!(is_close(power(far, -number("1")).unwrap(), number("1").checked_div(far).unwrap()));
        let (sine, cosine) = (sin(far).unwrap().to_f64(), cos(far).unwrap().to_f64());
        prop_assert!((sine * sine + cosine * cosine - 1.0).abs() < 3e-12);
    }
}

/// The expected values were worked out to 1,200 digits with mpmath.
#[test]
fn functions_hold_at_the_ends_of_the_range() {
    type Function = fn(Decimal) -> Outcome;
    let cases: [(Function, &str, &str); 17] = [
        (sin, "3.14159265359", "-2.06761537357E-13"),
        (sin, "1E22", "-0.852200849767"),
        (sin, "9.87654321098E999", "0.945057253124"),
        (sin, "-355", "3.01443533595E-5"),
        (sin, "1E-500", "1E-500"),
        (cos, "1.57079632679", "4.89661923132E-12"),
        (cos, "1E616", "0.16042903574"),
        (tan, "1.5707963268", "-195948537906"),
        (atan, "1E900", "1.57079632679"),
        (atan, "-.7", "-0.610725964389"),
        (exp, "2302.12345678", "6.30251574914E999"),
        (exp, "-2299.87654321", "1.50074956163E-999"),
        (exp, "1E-30", "1"),
        (ln, "1.00000000001", "9.99999999995E-12"),
        (ln, ".999999999999", "-1E-12"),
        (ln, "7E-990", "-2277.61333192"),
        (log10, "1000", "3"),
    ];
    for (function, argument, wanted) in cases {
        assert_eq!(function(number(argument)), Ok(number(wanted)), "{argument}");
    }
    for (base, exponent, wanted) in [
        ("2", "10", "1024"),
        ("1.00000000001", "1E14", "1.97007110417E434"),
        ("1.1", "20000.1234567", "7.22459271437E827"),
        ("7.95", "10.66", "3961991974.42"),
        ("-3", "101", "-1.5461325622E48"),
        ("1E-50", "-19.5", "1E975"),
        ("8", ".333333333333", "2"),
        ("10", "999", "1E999"),
        (".25", "-.5", "2"),
    ] {
        assert_eq!(power(number(base), number(exponent)), Ok(number(wanted)), "{base}^{exponent}");
    }
}

#[test]
fn overflow_is_an_error_and_underflow_is_zero() {
    let (huge, tiny) = (number("9.99999999999E999"), number("1E-999"));
    assert_eq!(huge.checked_add(number("4E987")), Some(huge));
    assert_eq!(huge.checked_add(number("5E987")), None);
    assert_eq!(tiny.checked_div(number("10")), Some(Decimal::ZERO));
    assert_eq!(number("1E78").within(77), None);
    assert_eq!(exp(number("2303")), Err(MathError::Overflow));
    assert_eq!("1E1000".parse::<Decimal>(), Err(NumberError::TooLarge));
    assert_eq!(Reference::try_from(number("1E29")), Err(NumberError::TooLarge));
    assert_eq!(i64::try_from(number("1.5")), Err(NumberError::NotWhole));
}

#[test]
fn only_numbers_parse() {
    for text in ["", ".", "-", "E5", "1E", "1.2.3", "1 ", "1E1.5", "--1"] {
        assert_eq!(text.parse::<Decimal>(), Err(NumberError::Invalid), "{text:?}");
    }
    assert_eq!(Decimal::try_from(f64::NAN), Err(NumberError::Invalid));
}

#[test]
fn a_precision_gives_that_many_decimals() {
    for (number, decimals, text) in [
        ("3.14159", 2, "3.14"),
        ("-2.5", 0, "-3"),
        ("9.996", 2, "10.00"),
        ("0.005", 2, "0.01"),
        ("1E-500", 3, "0.000"),
        ("0", 1, "0.0"),
        ("1.5E14", 1, "150000000000000.0"),
    ] {
        assert_eq!(format!("{:.decimals$}", number.parse::<Decimal>().unwrap()), text);
    }
}
