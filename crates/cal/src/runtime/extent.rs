//! How far a picture's points reach, so as to suggest a SCALE when some are off the display.

use rubout_core::Decimal;
use rubout_core::decimal::math;
use rubout_core::picture::Scale;

use crate::error::Warning;

/// The values that have been plotted along one axis.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    /// The least and the greatest.
    ends: Option<(Decimal, Decimal)>,
    is_off_display: bool,
}

impl Extent {
    pub(super) fn include(&mut self, value: Decimal, is_off_display: bool) {
        let (least, greatest) = self.ends.unwrap_or((value, value));
        self.ends = Some((least.min(value), greatest.max(value)));
        self.is_off_display |= is_off_display;
    }

    /// Round numbers that have all the values between them.
    fn rounded(self) -> Option<(Decimal, Decimal)> {
        let (mut least, mut greatest) = self.ends?;
        if least == greatest {
            (least, greatest) = (least.min(Decimal::ZERO), greatest.max(Decimal::ZERO));
        }
        if least == greatest {
            greatest = 1.into();
        }
        let half = greatest.checked_sub(least)?.checked_div(2.into())?;
        let unit = math::from_parts(1, math::digits(half).exponent - 1).ok()?;
        let down = |value: Decimal| math::floor(value.checked_div(unit)?).checked_mul(unit);
        let negated = |value: Decimal| Decimal::ZERO.checked_sub(value);
        Some((down(least)?, negated(down(negated(greatest)?)?)?))
    }
}

/// The warning for points that were plotted under these `scales`, if any were off the display.
pub(super) fn warning(extents: [Extent; 2], scales: [Scale; 2]) -> Option<Warning> {
    let mut fitting = Vec::new();
    let mut is_scaled = true;
    for ((extent, scale), axis) in extents.into_iter().zip(scales).zip(["X", "Y"]) {
        if extent.is_off_display
            && let Some((from, to)) = extent.rounded()
        {
            fitting.push(format!("SCALE {axis} FROM {from} TO {to}"));
            is_scaled &= scale.is_set;
        }
    }
    (!fitting.is_empty()).then_some(Warning::OffScale { is_scaled, fitting })
}
