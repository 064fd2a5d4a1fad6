//! Turns a file, however it was saved, into the text of a program.

use encoding_rs::{Encoding, KOI8_R, WINDOWS_1251};
use rubout_core::binary_kind;
use rubout_core::parsing::{Excerpt, Lines};
use rubout_core::text::key;

use super::charset::{self, Code};
use super::error::ImageError;
use super::image;
use super::numbering::LineSpec;

/// Makes text for [`Session::load`](crate::Session::load) of a tape image, or of a listing in
/// UTF-8, KOI8-R or Windows-1251. A control code is spelt in octal, as in `{014}`.
///
/// ```
/// let koi8 = b"1.1 T \"\x0C\xE4\xC1\"";
/// assert_eq!(rubout_focal::bk0010::read(koi8)?, "1.1 T \"{014}Да\"");
/// # Ok::<(), rubout_focal::bk0010::ImageError>(())
/// ```
pub fn read(bytes: &[u8]) -> Result<String, ImageError> {
    if image::is_image(bytes) || image::has_header(bytes) {
        return Ok(listing(image::read(bytes)?.into_iter()));
    }
    if let Some(kind) = binary_kind(bytes) {
        return Err(ImageError::Binary(kind));
    }
    let mut text = String::new();
    for line in decode(bytes).split_inclusive(['\n', '\r']) {
        let end = end_mark(line);
        text.push_str(&visible(&line[..end.unwrap_or(line.len())]));
        if end.is_some() {
            break;
        }
    }
    Ok(text)
}

/// Where a control-Z ends the file, if it does in this line. In quotes it moves the cursor up.
fn end_mark(line: &str) -> Option<usize> {
    let mut is_quoted = false;
    for (at, character) in line.char_indices() {
        match character {
            '"' => is_quoted = !is_quoted,
            '\x1A' if !is_quoted => return Some(at),
            _ => {}
        }
    }
    None
}

/// The text that stores some lines when it is loaded.
pub(super) fn listing(lines: impl Iterator<Item = (LineSpec, Vec<Code>)>) -> String {
    lines.map(|(spec, text)| format!("{spec} {}\n", charset::spell(&text))).collect()
}

/// Spells out the control codes in a numbered line, which loading would take for noise.
fn visible(line: &str) -> String {
    let is_hidden = |c: char| c.is_control() && !matches!(c, '\n' | '\r' | '\t');
    let spelt = |c: char| if is_hidden(c) { charset::spell(&[c as Code]) } else { c.into() };
    if is_numbered(line) { line.chars().map(spelt).collect() } else { line.to_owned() }
}

fn decode(bytes: &[u8]) -> String {
    if str::from_utf8(bytes).is_ok() || Encoding::for_bom(bytes).is_some() {
        return encoding_rs::UTF_8.decode(bytes).0.into_owned();
    }
    let [koi8, windows] =
        [KOI8_R, WINDOWS_1251].map(|code| code.decode_without_bom_handling(bytes).0);
    let text = if russian_score(&windows) > russian_score(&koi8) { windows } else { koi8 };
    // What the code page has and the BK lacks must be one of the BK's own codes.
    let own = |(c, &byte): (char, &u8)| match charset::code(c) {
        Some(_) => c,
        None => charset::character(byte).unwrap_or(byte.into()),
    };
    text.chars().zip(bytes).map(own).collect()
}

/// How much a text looks like Russian. Each code page reads the other's letters as letters, so
/// only their frequencies, their cases and their order can tell the two apart.
fn russian_score(text: &str) -> i64 {
    const RAREST_FIRST: &str = "ъфэщцюшжхйчбзгьыяупдмклврстниаео";
    const VOWELS: &str = "аеиоуыэюя";
    let small = |c: char| c.to_lowercase().next().unwrap_or(c);
    let rank = |c: char| RAREST_FIRST.chars().position(|letter| letter == small(c));
    let word = |word: &str| {
        let letters: Vec<char> = word.chars().collect();
        let frequency: usize = word.chars().filter_map(rank).sum();
        let pair = |pair: &[char]| {
            let [a, b] = [pair[0], pair[1]].map(|c| VOWELS.contains(small(c)));
            let is_misplaced = a && "ьъы".contains(small(pair[1])) || !a && small(pair[1]) == 'й';
            let is_miscased = pair[0].is_lowercase() && pair[1].is_uppercase();
            8 * i64::from(a != b) - 40 * (i64::from(is_misplaced) + i64::from(is_miscased))
        };
        // Most of the BK's programs are in capitals.
        let start = letters.first().map_or(0, |&first| {
            20 * i64::from(first.is_uppercase()) - 40 * i64::from("ьъый".contains(small(first)))
        });
        frequency as i64 + start + letters.windows(2).map(pair).sum::<i64>()
    };
    text.split(|c| rank(c).is_none()).map(word).sum()
}

/// The next line of a file that has anything on it, without the prompt that a captured listing has.
///
/// If a file's first line ends in a lone CR, an LF beside a later one comes as the Teletype's LINE
/// FEED key. The BK has no such key, so that is only a part of the line's end.
pub(super) fn next_command(lines: &mut Lines) -> Option<Excerpt> {
    for line in lines {
        let text = line.text.trim_matches(key::LINE_FEED).trim_start_matches([' ', '\t', '*']);
        if !text.is_empty() {
            return Some(line.with_text(text));
        }
    }
    None
}

/// Whether a line starts with a line number, good or bad.
pub(super) fn is_numbered(line: &str) -> bool {
    line.trim_start_matches([' ', '\t']).starts_with(|c: char| c.is_ascii_digit())
}
