//! Tape images: a program as it lay in the BK's memory.
//!
//! Words have their low byte first. An image is its address, its length and that many bytes. A line
//! is a link, a number, its text and an end mark, padded to even. The next line is at the address
//! after the link plus the link, and address 0 ends the chain. The first line is the heading.

use std::collections::{BTreeMap, BTreeSet};

use super::charset::{self, Code, END};
use super::error::ImageError;
use super::numbering::LineSpec;

/// Where FOCAL keeps its text.
const ORIGIN: u16 = 0o1752;
/// A header, and the whole address space.
const LARGEST: usize = 4 + (1 << 16);
/// The text of line 0.
pub(super) const HEADING: &str = "C:  ФОКАЛ-БК0010";

pub(super) type Line = (LineSpec, Vec<Code>);

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

fn has_heading(bytes: &[u8]) -> bool {
    let heading: Vec<Code> = charset::codes(HEADING).chain([END]).collect();
    bytes.windows(heading.len()).any(|window| window == heading)
}

/// Whether a file is a tape image of a BK-0010 FOCAL program, sound or not, with its header or
/// without.
///
/// ```
/// assert!(!rubout_focal::bk0010::is_image(b"1.1 TYPE 1"));
/// ```
pub fn is_image(bytes: &[u8]) -> bool {
    if word(bytes, 0) == Some(ORIGIN) || is_headerless(bytes) {
        return true;
    }
    // A disk image or an archive has the heading too, if there is a program in it.
    bytes.len() <= LARGEST && !bytes.starts_with(b"PK") && has_heading(bytes)
}

/// Whether a file is only the lines, as some tools save them. They start with line 0, where a
/// header would have the length.
fn is_headerless(bytes: &[u8]) -> bool {
    word(bytes, 2) == Some(0)
        && (has_heading(&bytes[..bytes.len().min(32)])
            || lines(bytes).is_ok_and(|lines| !lines.is_empty()))
}

/// Whether a file has the header of any image at all: an address in memory, and its own length.
pub(super) fn has_header(bytes: &[u8]) -> bool {
    let excess = || bytes.len().checked_sub(4 + usize::from(word(bytes, 2)?));
    let is_binary = bytes.contains(&0) && str::from_utf8(bytes).is_err();
    is_binary && word(bytes, 0) < Some(0o100_000) && excess().is_some_and(|excess| excess < 16)
}

/// The numbered lines of an image, in order.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<Line>, ImageError> {
    if is_headerless(bytes) {
        return lines(bytes);
    }
    let (origin, length) = word(bytes, 0).zip(word(bytes, 2)).ok_or(ImageError::CutShort)?;
    match bytes.get(4..4 + usize::from(length)) {
        Some(memory) if origin == ORIGIN => lines(memory),
        None if origin == ORIGIN => Err(ImageError::CutShort),
        Some(memory) if has_heading(memory) || has_header(bytes) => Err(ImageError::MachineCode),
        _ => Err(ImageError::Header),
    }
}

/// Follows the links through what lay in memory from [`ORIGIN`] on.
fn lines(memory: &[u8]) -> Result<Vec<Line>, ImageError> {
    let (mut lines, mut visited, mut address) = (BTreeMap::new(), BTreeSet::new(), ORIGIN);
    // Lines cannot overlap, so they hold no more than the image does.
    let mut room = memory.len();
    while address != 0 {
        if !visited.insert(address) {
            return Err(ImageError::Loop);
        }
        let bad_link = ImageError::BadLink(address);
        let (link, spec, text) = line_at(memory, address).ok_or(bad_link.clone())?;
        room = room.checked_sub(text.len()).ok_or(bad_link)?;
        if spec.is_line() {
            lines.entry(spec).or_insert(text.iter().map(|&code| charset::unpacked(code)).collect());
        }
        address = address.wrapping_add(2).wrapping_add(link);
    }
    Ok(lines.into_iter().collect())
}

fn line_at(memory: &[u8], address: u16) -> Option<(u16, LineSpec, &[Code])> {
    let at = usize::from(address.checked_sub(ORIGIN).filter(|at| at % 2 == 0)?);
    let spec = LineSpec::from_word(word(memory, at + 2)?);
    let spec = spec.filter(|&spec| if at == 0 { spec == LineSpec::ALL } else { spec.is_line() })?;
    let rest = memory.get(at + 4..)?;
    Some((word(memory, at)?, spec, &rest[..rest.iter().position(|&code| code == END)?]))
}

/// The image of some numbered lines, if the address space can hold them.
pub(super) fn write(lines: impl Iterator<Item = Line>) -> Option<Vec<u8>> {
    let mut texts = vec![(LineSpec::ALL, charset::codes(HEADING).collect::<Vec<_>>())];
    for (number, text) in lines {
        texts.push((number, text.into_iter().map(charset::packed).collect()));
    }
    let last = texts.len() - 1;
    let mut memory = Vec::new();
    for (index, (number, mut text)) in texts.into_iter().enumerate() {
        text.push(END);
        text.resize(text.len().next_multiple_of(2), 0);
        let after_link = u16::try_from(usize::from(ORIGIN) + memory.len() + 2).ok()?;
        let after_line = after_link.checked_add(u16::try_from(2 + text.len()).ok()?)?;
        let next = if index == last { 0 } else { after_line };
        memory.extend(next.wrapping_sub(after_link).to_le_bytes());
        memory.extend(number.word().to_le_bytes());
        memory.extend(text);
    }
    let length = memory.len() as u16;
    Some([&ORIGIN.to_le_bytes()[..], &length.to_le_bytes(), &memory].concat())
}
