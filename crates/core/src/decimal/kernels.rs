//! Sines, logarithms and exponentials of doubles, good to about fourteen digits.
//!
//! The decimal needs only twelve, so each is a small table and a short polynomial, with no branch
//! and no division. The tables are worked out from the series when the crate is compiled.

use std::f64::consts::{LN_2, LN_10, TAU};

/// How many entries each table has.
const STEPS: usize = 128;

/// Splits `x` into the nearest whole number of steps, and what is left.
#[inline(always)]
fn in_steps(x: f64, step: f64) -> (i32, f64) {
    // Near this number, doubles are the consecutive integers, and so are their low bits.
    const WHOLE: f64 = (3_u64 << 51) as f64;
    let shifted = x * (1.0 / step) + WHOLE;
    (shifted.to_bits() as i32, x - (shifted - WHOLE) * step)
}

/// The sum of `first`, and the terms after it in the series of a sine or a cosine (`stride` 2) or of
/// an exponential (`stride` 1). Each term is the last times `factor`, over the next integers.
const fn series(first: f64, factor: f64, mut n: u32, stride: u32) -> f64 {
    let (mut term, mut sum) = (first, 0.0);
    while n < 60 {
        sum += term;
        term *= factor / if stride == 2 { (n + 1) * (n + 2) } else { n + 1 } as f64;
        n += stride;
    }
    sum
}

const TURN_STEP: f64 = TAU / STEPS as f64;

/// The sine at each step of a turn.
const SINES: [f64; STEPS] = {
    let (mut table, mut step) = ([0.0; STEPS], 1);
    while step <= STEPS / 4 {
        let angle = step as f64 * TURN_STEP;
        let sine = series(angle, -angle * angle, 1, 2);
        (table[step], table[STEPS / 2 - step]) = (sine, sine);
        (table[STEPS / 2 + step], table[STEPS - step]) = (-sine, -sine);
        step += 1;
    }
    table
};

/// The sine of `angle` and `quarters` quarter turns more. It is off by up to 4E-16 of the angle,
/// beside its own rounding.
#[inline(always)]
pub(super) fn sine(angle: f64, quarters: usize) -> f64 {
    let (steps, r) = in_steps(angle, TURN_STEP);
    let at = |quarters: usize| SINES[(steps as usize).wrapping_add(quarters * STEPS / 4) % STEPS];
    let square = r * r;
    let sine = r + r * square * (square * (1.0 / 120.0) - 1.0 / 6.0);
    let cosine = 1.0 - square * (0.5 - square * (1.0 / 24.0 - square * (1.0 / 720.0)));
    at(quarters) * cosine + at(quarters + 1) * sine
}

const DECADE_STEP: f64 = LN_10 / STEPS as f64;

/// The exponential at each step from 1 up to 10.
const EXPONENTIALS: [f64; STEPS] = {
    let (mut table, mut step) = ([0.0; STEPS], 0);
    while step < STEPS {
        table[step] = series(1.0, step as f64 * DECADE_STEP, 0, 1);
        step += 1;
    }
    table
};

/// The exponential of `x`, as a number from just under 1 to 10 and a power of ten. It is off by up
/// to 4E-16 of itself for each unit of `x`.
#[inline(always)]
pub(super) fn exponential(x: f64) -> (f64, i32) {
    let (steps, r) = in_steps(x, DECADE_STEP);
    let square = r * r;
    let rest =
        1.0 + r + square * (0.5 + r * (1.0 / 6.0) + square * (1.0 / 24.0 + r * (1.0 / 120.0)));
    (EXPONENTIALS[steps as usize % STEPS] * rest, steps >> STEPS.ilog2())
}

/// The reciprocal and the logarithm at each step from 1 up to 2.
const LOGARITHMS: [(f64, f64); STEPS] = {
    let (mut table, mut step) = ([(1.0, 0.0); STEPS], 0);
    while step < STEPS {
        let x = 1.0 + step as f64 / STEPS as f64;
        // The logarithm is twice the sum of the odd powers of `ratio`, each over its exponent.
        let ratio = (x - 1.0) / (x + 1.0);
        let (mut sum, mut n) = (0.0, 41);
        while n > 0 {
            (sum, n) = (sum * ratio * ratio + 1.0 / n as f64, n - 2);
        }
        table[step] = (1.0 / x, 2.0 * ratio * sum);
        step += 1;
    }
    table
};

/// The natural logarithm of a positive, normal `x`. Near 1 it is off by up to 1E-15.
#[inline(always)]
pub(super) fn logarithm(x: f64) -> f64 {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    const STEP_SHIFT: u32 = FRACTION_BITS - STEPS.ilog2();
    let steps =
        (x.to_bits() as i64 - 1_f64.to_bits() as i64 + (1 << (STEP_SHIFT - 1))) >> STEP_SHIFT;
    let twos = steps >> STEPS.ilog2();
    let (reciprocal, logarithm) = LOGARITHMS[steps as usize % STEPS];
    let r =
        f64::from_bits((x.to_bits() as i64 - (twos << FRACTION_BITS)) as u64) * reciprocal - 1.0;
    let square = r * r;
    let rest = r + square * (r * (1.0 / 3.0) - 0.5 + square * (r * 0.2 - 0.25));
    twos as f64 * LN_2 + logarithm + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_is_within_its_stated_error() {
        for x in (-30_000..30_000).map(|n| f64::from(n) * 0.010_000_37) {
            let allowed = 4e-16 * x.abs() + 2e-15;
            assert!((sine(x, 0) - libm::sin(x)).abs() < allowed, "{x}");
            assert!((sine(x, 1) - libm::cos(x)).abs() < allowed, "{x}");
            let (leading, tens) = exponential(x);
            let ratio = leading * libm::exp10(tens.into()) / libm::exp(x);
            assert!((ratio - 1.0).abs() < allowed, "{x}");
            for y in [libm::exp(x), libm::exp(x / 300.0)] {
                let wanted = libm::log(y);
                assert!((logarithm(y) - wanted).abs() < 1e-15 * wanted.abs().max(1.0), "{y}");
            }
        }
    }
}
