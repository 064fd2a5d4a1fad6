//! The shapes of the characters.
//!
//! `font.txt` has them in blocks. A block's first line names each shape by the characters that
//! share it. In a shape that is five dots wide, the second and the fourth are drawn twice. One that
//! is eight wide is drawn as it stands.
//!
//! The shapes are not the ROM's. But games tell what is in a cell by reading a line of it from the
//! screen's memory, so `#`, `o`, `<`, `&`, `─` and `▒` have what they look for in the fifth line,
//! and `▒` in the sixth and the ninth too.

use std::collections::HashMap;
use std::sync::LazyLock;

pub(super) const HEIGHT: usize = 10;

/// The lines of a character, from the top, each with its leftmost dot in its lowest bit.
pub(super) type Glyph = [u8; HEIGHT];

/// The box-drawing characters, each with the strokes in its arms: up, down, left and right.
const BOXES: &str = "─0011 │1100 ┌0101 ┐0110 └1001 ┘1010 ├1101 ┤1110 ┬0111 ┴1011 ┼1111 ═0022 \
                     ║2200 ╞1102 ╡1120 ╤0122 ╧1022 ╥0211 ╨2011 ╪1122 ╫2211 ╬2222";

pub(super) fn glyph(character: char) -> Glyph {
    static FONT: LazyLock<HashMap<char, Glyph>> = LazyLock::new(|| {
        let mut font = HashMap::from([('■', [0xFF; HEIGHT])]);
        font.insert('▒', std::array::from_fn(|y| 0xAA >> (y % 2)));
        font.extend(BOXES.split(' ').filter_map(boxed));
        let lines: Vec<&str> = include_str!("font.txt").lines().collect();
        for block in lines.split(|line| line.is_empty()) {
            read_block(block, &mut font);
        }
        font
    });
    FONT.get(&character).copied().unwrap_or_default()
}

fn read_block(block: &[&str], font: &mut HashMap<char, Glyph>) {
    let Some((names, lines)) = block.split_first() else { return };
    for (y, line) in lines.iter().enumerate() {
        for (names, dots) in names.split_whitespace().zip(line.split(' ')) {
            for name in names.chars() {
                font.entry(name).or_default()[y + 1] = read_line(dots);
            }
        }
    }
}

fn read_line(dots: &str) -> u8 {
    const WIDENED: [u8; 5] = [0b1, 0b110, 0b1000, 0b11_0000, 0b100_0000];
    let bits = |x: usize| if dots.len() == WIDENED.len() { WIDENED[x] } else { 1 << x };
    dots.match_indices('#').map(|(x, _)| bits(x)).sum()
}

/// Each arm runs from its edge to the farthest stroke that crosses it.
fn boxed(entry: &str) -> Option<(char, Glyph)> {
    let mut parts = entry.chars();
    let character = parts.next()?;
    let mut strokes = || parts.next()?.to_digit(3).map(|count| count as usize);
    let (up, down, left, right) = (strokes()?, strokes()?, strokes()?, strokes()?);
    // Whether a dot is on one of an arm's strokes, which lie at or beside the middle.
    let is_on = |strokes: usize, at: usize, middle: usize| at.abs_diff(middle) + 1 == strokes;
    let (wide, tall) = (usize::from(up.max(down) == 2), usize::from(left.max(right) == 2));
    let is_lit = |x: usize, y: usize| {
        (is_on(up, x, 3) && y <= 4 + tall)
            || (is_on(down, x, 3) && y + tall >= 4)
            || (is_on(left, y, 4) && x <= 3 + wide)
            || (is_on(right, y, 4) && x + wide >= 3)
    };
    Some((character, std::array::from_fn(|y| (0..8).map(|x| u8::from(is_lit(x, y)) << x).sum())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bk0010::charset;

    #[test]
    fn every_character_but_the_space_has_a_shape() {
        let blank = (0..=255).filter_map(charset::character).filter(|&it| glyph(it) == [0; HEIGHT]);
        assert_eq!(String::from_iter(blank), " ");
    }
}
