//! The manual's overlays, as functions to give to [`Session::define`](crate::Session::define).
//!
//! They use nothing that a host's own functions cannot.
//!
//! ```
//! use rubout_focal::{Options, overlay};
//!
//! let mut session = rubout_focal::session(Options::default());
//! session.define("FX", overlay::reverse);
//! assert_eq!(session.play("TYPE %1, FX(3,6)", "")?.paper, "= 3");
//! # Ok::<(), rubout_focal::Failure>(())
//! ```

use rubout_core::{Call, Decimal, HostError, Item, Picture, Point};

/// An argument's whole part.
fn whole(call: &Call, index: usize) -> Result<i64, HostError> {
    Ok(call.number(index)?.to_f64() as i64)
}

/// An argument's whole part, as the PDP-8's 12-bit word holds it.
fn word(call: &Call, index: usize) -> Result<i64, HostError> {
    Ok(whole(call, index)? & 0o7777)
}

/// An array that ERASE leaves alone. `FNEW(J)` is element J, and `FNEW(J,Z)` sets it to Z. J runs
/// from 0 to 65,535.
pub fn array() -> impl FnMut(&mut Call) -> Result<Decimal, HostError> + Send {
    let mut elements = Vec::new();
    move |call| {
        let index =
            u16::try_from(whole(call, 0)?).map_err(|_| "the subscript must be from 0 to 65535")?;
        let index = usize::from(index);
        elements.resize(elements.len().max(index + 1), Decimal::ZERO);
        if call.count() > 1 {
            elements[index] = call.number(1)?;
        }
        Ok(elements[index])
    }
}

/// Lines and circles, drawn as dots. `FNEW(N,P,Q,X,Y,K)` draws N+1 of them. If K is 0 they go from
/// X,Y in steps of P,Q. Otherwise they go round X,Y from the offset P,Q in steps of K radians.
pub fn clin(call: &mut Call) -> Result<Decimal, HostError> {
    let argument = |index| call.number(index).map(Decimal::to_f64);
    let (mut p, mut q) = (argument(1)?, argument(2)?);
    let (mut x, mut y, turn) = (argument(3)?, argument(4)?, argument(5)?);
    // The allowance keeps a sum such as ten tenths from falling just short of its whole number.
    let on_screen = |value: f64| ((value + 1e-9) as i32).rem_euclid(Picture::SIZE);
    for _ in 0..=word(call, 0)? {
        let (dot_x, dot_y) = if turn == 0.0 {
            (x, y) = (x + p, y + q);
            (x, y)
        } else {
            p -= q * turn;
            q += p * turn;
            (x + p, y + q)
        };
        call.draw(Item::Dot(Point { x: on_screen(dot_x), y: on_screen(dot_y) }));
    }
    Ok(Decimal::ZERO)
}

/// Bit reversal, for Fourier transforms. `FX(N,V)` is the low N bits of V in the opposite order.
pub fn reverse(call: &mut Call) -> Result<Decimal, HostError> {
    let (bits, value) = (whole(call, 0)?, whole(call, 1)?);
    if !(0..=32).contains(&bits) {
        return Err("the number of bits must be from 0 to 32".into());
    }
    Ok((0..bits).fold(0, |reversed, bit| reversed << 1 | value >> bit & 1).into())
}

/// A converter for FADC that gives these readings in turn, whatever the channel, and then zero.
pub fn readings(
    readings: Vec<Decimal>,
) -> impl FnMut(&mut Call) -> Result<Decimal, HostError> + Send {
    let mut readings = readings.into_iter();
    move |_| Ok(readings.next().unwrap_or_default())
}
