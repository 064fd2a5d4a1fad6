//! Tells a binary file from text, and names it.

use super::{END_MARK, decode};

/// How well-known kinds of file start.
const SIGNATURES: [(&[u8], &str); 18] = [
    (b"PK\x03\x04", "a zip archive"),
    (b"PK\x05\x06", "a zip archive"),
    (b"\x1F\x8B\x08", "a gzip archive"),
    (b"\xFD7zXZ\0", "an xz archive"),
    (b"7z\xBC\xAF\x27\x1C", "a 7-Zip archive"),
    (b"Rar!\x1A\x07", "a RAR archive"),
    (b"%PDF-", "a PDF file"),
    (b"\xD0\xCF\x11\xE0", "a Microsoft Office file"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xFF\xD8\xFF\xE0", "a JPEG picture"),
    (b"\xFF\xD8\xFF\xE1", "a JPEG picture"),
    (b"GIF87a", "a GIF picture"),
    (b"GIF89a", "a GIF picture"),
    (b"\x7FELF", "an executable"),
    (b"MZ\x90\0", "an executable"),
    (b"RUBOUTD\x01", "a CAL drum"),
    (b"RUBOUTN\x01", "a binary file of CAL's numbers"),
    (b"RUBOUTW\x01", "a binary file of DIAL's words"),
];

/// The sizes of images of the BK's floppy disks, and of DEC's RX01, RX02 and RK05.
const DISK_SIZES: [usize; 6] = [409_600, 819_200, 256_256, 512_512, 2_494_464, 3_325_952];

/// So many bytes are enough to judge a file by.
const SAMPLE: usize = 1 << 16;

/// What a file is, in words that follow "is", unless it is text that [`decode`] can read.
///
/// ```
/// assert_eq!(rubout_core::binary_kind(b"%PDF-1.7"), Some("a PDF file"));
/// assert_eq!(rubout_core::binary_kind(b"\xFF\xFEG\0O\0"), None);
/// ```
pub fn binary_kind(bytes: &[u8]) -> Option<&'static str> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    if let Some(kind) = signed_kind(sample) {
        return Some(kind);
    }
    let is_disk_sized = DISK_SIZES.contains(&bytes.len());
    // An empty sector. A paper tape's leader is shorter.
    let has_hole = || bytes.chunks(512).any(|sector| sector.iter().all(|&byte| byte == 0));
    let is_binary = has_many_controls(&decode(sample));
    if is_disk_sized && (is_binary || has_hole()) {
        return Some("a disk image");
    }
    is_binary.then_some("a binary file")
}

/// What a file is, if its first bytes say so.
fn signed_kind(start: &[u8]) -> Option<&'static str> {
    let has = |at: usize, mark: &[u8]| start.get(at..at + mark.len()) == Some(mark);
    let holds = |name: &[u8]| start.windows(name.len()).any(|window| window == name);
    if has(0, b"PK") && (holds(b"[Content_Types].xml") || holds(b"oasis.opendocument")) {
        return Some("a spreadsheet's or a word processor's own file");
    }
    if has(0, b"RIFF") && has(8, b"WAVE") {
        return Some("a sound recording");
    }
    if has(257, b"ustar\0") || has(257, b"ustar  \0") {
        return Some("a tar archive");
    }
    SIGNATURES.iter().find(|(mark, _)| has(0, mark)).map(|&(_, kind)| kind)
}

/// Whether a text has more control codes than any text would. A program's numbered lines may have
/// any number, for the screen that it prints on.
fn has_many_controls(text: &str) -> bool {
    // One in ten of any random bytes is such a code.
    const RAREST: usize = 25;
    const FEWEST: usize = 4;
    let is_odd = |c: &char| matches!(c, '\x01'..='\x06' | '\x0F'..='\x1A' | '\x1C'..='\x1F');
    let (mut odd, mut length) = (0, 0);
    for line in text.split(['\r', '\n']) {
        let before_end = super::before_end_mark(line);
        let is_clean = odd == 0 && length > 0 && before_end.trim().is_empty();
        if line.contains(END_MARK) && (is_clean || is_numbered(line)) {
            break;
        }
        length += line.chars().count();
        if !is_numbered(line) {
            odd += line.chars().filter(is_odd).count();
        }
    }
    odd >= FEWEST && odd * RAREST > length
}

/// Whether a line starts as `1.1` does.
fn is_numbered(line: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let (group, step) =
        line.trim_start_matches([' ', '*', '>']).split_once('.').unwrap_or_default();
    !group.is_empty() && group.chars().all(is_digit) && step.starts_with(is_digit)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn text_in_any_form_is_not_binary() {
        let tape: Vec<u8> =
            [&[0; 99][..], b"1.1 T 1\r\n"].concat().iter().map(|it| it | 0x80).collect();
        for text in [
            &b""[..],
            &tape,
            b"T\0 \x001\0\r\0\n\0",
            b"1.1 T \"\x12\x12\x12\x19\x19\x1A\x1C\"\n",
            b"TYPE 1\r\n\x1A\x01\x02\x03\x04\x05\x06",
            b"\x1B[1mT 1\x1B[0m\x07\x07\x07\x07\x0C",
        ] {
            assert_eq!(binary_kind(text), None, "{text:?}");
        }
    }

    #[test]
    fn a_disk_is_known_by_its_size_even_if_it_holds_only_text() {
        let mut disk = b"1.1 T 1\n".repeat(10_000);
        disk.resize(819_200, 0);
        assert_eq!(binary_kind(&disk), Some("a disk image"));
        assert_eq!(binary_kind(&b"1.1 T 1\n".repeat(102_400)), None);
    }

    proptest! {
        #![proptest_config(crate::seeded(200))]
        #[test]
        fn random_bytes_are_binary(bytes in prop::collection::vec(any::<u8>(), 300..2000)) {
            prop_assert_eq!(binary_kind(&bytes), Some("a binary file"));
        }
    }
}
