//! The dots of a straight line.

/// Gives `plot` each dot after `from`, as far as `to`, and returns how many there were.
///
/// The ROM draws a run along the longer axis for each step along the shorter, and takes that step
/// in the middle of the run.
pub(super) fn stroke(from: [u16; 2], to: [u16; 2], mut plot: impl FnMut([u16; 2])) -> u32 {
    let offset = [0, 1].map(|axis| to[axis].wrapping_sub(from[axis]) as i16);
    let size = offset.map(|offset| i32::from(offset).abs());
    let (long, short) = if size[1] > size[0] { (1, 0) } else { (0, 1) };
    let step = |at: &mut [u16; 2], axis: usize| {
        at[axis] = at[axis].wrapping_add_signed(offset[axis].signum())
    };
    let mut run = |at: &mut [u16; 2], length: i32| {
        for _ in 0..length {
            step(at, long);
            plot(*at);
        }
    };
    let (mut at, mut error) = (from, 0);
    if size[short] == 0 {
        run(&mut at, size[long]);
    }
    for _ in 0..size[short] {
        error += size[long] % size[short];
        let extra = i32::from(error > size[short] / 2);
        error -= extra * size[short];
        let length = size[long] / size[short] + extra;
        run(&mut at, length / 2);
        step(&mut at, short);
        run(&mut at, length - length / 2);
    }
    size[long] as u32
}
