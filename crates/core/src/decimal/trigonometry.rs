//! The decimal's sine, cosine, tangent and arctangent.

use std::f64::consts::FRAC_PI_2;

use super::functions::{Outcome, from_double, from_rough, split};
use super::{Decimal, Normal, POWERS, kernels};
use crate::error::MathError;

/// π, to twelve digits.
pub const PI: Decimal = Decimal::pack(314_159_265_359, -11);

/// Below this, the sine, tangent and arctangent equal their argument to twelve digits.
const TINY: f64 = 1e-7;

/// The decimals of 1/2π: enough to find where in its turn an angle of 1E999 ends.
const TURNS_PER_RADIAN: &[u8] = b"\
    1591549430918953357688837633725143620344596457404564487476673440588967976342265350901138\
    0276625308595607284272675795803689291184611457865287796741073169983922923996693740907757\
    3077746396925307688717392896217397661693362390241723629011832380114222699755715940461890\
    0869026739561204894109369378440855287230999464434002486723477394596108983230967830749061\
    6698646280469944865218788157478656696424103899587413934860998386809919996244287558517117\
    8858431117518767160546547536988009739460364759333768059302494496635305327156775503220324\
    7778163971660229467481195981658406060168030359981339119874988327866544352797550700162406\
    7756438884957131088012219937614768137776473789063306804645797848176131242731406996077502\
    4500297759857089056902796785131525210016317746020924811606240561456203146484089248459191\
    4352115754075562008715266068022171591407574745827225977462853998751553293908139817724093\
    5825479707332871904069997590765770784934703935898280871734256403668951166254570594332763\
    1268650026122717971153211259950438667945037625560836317116952597581282249416233343145106";

/// The sine of an angle in radians.
#[inline(always)]
pub fn sin(x: Decimal) -> Outcome {
    let angle = x.to_rough_f64();
    if angle.abs() < TINY { Ok(x) } else { from_rough(sine(x, angle, 0)) }
}

/// The cosine of an angle in radians.
#[inline(always)]
pub fn cos(x: Decimal) -> Outcome {
    from_rough(sine(x, x.to_rough_f64(), 1))
}

/// The tangent of an angle in radians.
pub fn tan(x: Decimal) -> Outcome {
    let angle = x.to_f64();
    if angle.abs() < TINY {
        return Ok(x);
    }
    from_rough(sine(x, angle, 0) / sine(x, angle, 1))
}

/// The arctangent, in radians.
pub fn atan(x: Decimal) -> Outcome {
    let tangent = x.to_f64();
    if tangent.abs() < TINY { Ok(x) } else { from_double(libm::atan(tangent), 0) }
}

/// The angle, from -π to π, whose tangent is `rise / run`.
pub fn atan2(rise: Decimal, run: Decimal) -> Outcome {
    let ((y, y_tens), (x, x_tens)) = (split(rise), split(run));
    let steepness = y_tens - x_tens;
    if x > 0.0 && steepness < -8 {
        return rise.checked_div(run).ok_or(MathError::Overflow);
    }
    from_double(libm::atan2(super::convert::scale(y, steepness.clamp(-40, 40)), x), 0)
}

/// The sine of `x`, whose double is `angle`, and `quarters` quarter turns more.
#[inline(always)]
fn sine(x: Decimal, angle: f64, quarters: usize) -> f64 {
    // The error is up to 6E-16 of the angle. That shows only if the result is far smaller.
    let rough = kernels::sine(angle, quarters);
    if rough.abs().min(1.0) * 300.0 > angle.abs() { rough } else { careful_sine(x, quarters) }
}

#[inline(never)]
fn careful_sine(x: Decimal, quarters: usize) -> f64 {
    let (quarter, rest) = reduce(x);
    match (quarter + quarters as i64).rem_euclid(4) {
        0 => libm::sin(rest),
        1 => libm::cos(rest),
        2 => -libm::sin(rest),
        _ => -libm::cos(rest),
    }
}

/// Splits an angle into the nearest number of quarter turns and the radians left over.
///
/// The decimals of 1/2π that would only add whole turns are skipped. The next 54, as three limbs,
/// leave more than enough after the coefficient's twelve and the deepest cancellation.
#[cold]
fn reduce(x: Decimal) -> (i64, f64) {
    const LIMB: i128 = POWERS[18] as i128;
    let Normal { coefficient, exponent } = x.normal();
    let decimal = |at: i32| {
        let digit = usize::try_from(at).ok().and_then(|at| TURNS_PER_RADIAN.get(at));
        digit.map_or(0, |digit| i128::from(digit - b'0'))
    };
    let [high, middle, low] = [0, 18, 36].map(|start| {
        let limb = (0..18).fold(0, |limb, at| limb * 10 + decimal(exponent + start + at));
        limb * 4 * i128::from(coefficient)
    });
    // In units of 1E-36 of a quarter turn.
    let quarters = (high % (4 * LIMB)) * LIMB + middle + low / LIMB;
    let nearest = (quarters + LIMB * LIMB / 2).div_euclid(LIMB * LIMB);
    (nearest as i64, (quarters - nearest * LIMB * LIMB) as f64 * 1e-36 * FRAC_PI_2)
}
