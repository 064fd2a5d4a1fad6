//! Finds out how bytes encode text, and decodes them.

use std::fmt;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::END_MARK;

/// Decodes a file: UTF-8 or UTF-16, with or without a byte-order mark; Windows-1252; or an image
/// of a paper tape, with its parity bits, leader and RUBOUTs. With the `tables` feature, the code
/// page of Russian, Greek and the like is guessed too.
///
/// ```
/// assert_eq!(rubout_core::decode(b"\xFF\xFEG\0O\0"), "GO");
/// assert_eq!(rubout_core::decode(b"\x80\x80\xC7\xFF\xCF\x8D"), "GO\r");
/// ```
pub fn decode(bytes: &[u8]) -> String {
    let mut decoder = Decoder::default();
    decoder.push(bytes) + &decoder.finish()
}

/// Does as [`decode`] for a stream, as it arrives. The first bytes decide its encoding.
///
/// ```
/// let mut decoder = rubout_core::Decoder::default();
/// assert_eq!(decoder.push(b"2\xE2\x86"), "2");
/// assert_eq!(decoder.push(b"\x913"), "↑3");
/// assert_eq!(decoder.finish(), "");
/// ```
#[derive(Default)]
pub struct Decoder {
    kind: Option<Kind>,
    /// Bytes that cannot be decoded until more come.
    held: Vec<u8>,
    end_mark: EndMark,
}

/// What control-Z means to a decoder.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum EndMark {
    #[default]
    IsKey,
    Awaited,
    Passed,
}

enum Kind {
    /// UTF-8, in which any byte that does not fit is Windows-1252.
    Bytes,
    Other(encoding_rs::Decoder),
    Tape,
}

impl Decoder {
    /// A decoder for a file or a pipe, in which control-Z is not a key but the end of the text.
    ///
    /// ```
    /// let mut decoder = rubout_core::Decoder::for_file();
    /// assert_eq!(decoder.push(b"12\r\n\x1Aleft over"), "12\r\n");
    /// assert!(decoder.is_finished());
    /// ```
    pub fn for_file() -> Self {
        Self { end_mark: EndMark::Awaited, ..Self::default() }
    }

    /// Whether the text has ended at a control-Z, so that no more need be read.
    ///
    /// ```
    /// let mut decoder = rubout::Decoder::for_file();
    /// decoder.push(b"12\n");
    /// assert!(!decoder.is_finished());
    /// ```
    pub fn is_finished(&self) -> bool {
        self.end_mark == EndMark::Passed
    }

    /// Decodes as much as can be decoded so far.
    ///
    /// ```
    /// assert_eq!(rubout::Decoder::default().push(b"GO\xE2"), "GO");
    /// ```
    pub fn push(&mut self, bytes: &[u8]) -> String {
        self.held.extend_from_slice(bytes);
        // A lone key is decoded at once, but half a byte-order mark or a bare leader tells nothing.
        let is_unclear = matches!(self.held[..], [0xFF | 0xFE]) || self.held.iter().all(is_leader);
        if self.kind.is_none() && is_unclear { String::new() } else { self.drain(false) }
    }

    /// Decodes what is left at the end of the stream.
    ///
    /// ```
    /// let mut decoder = rubout::Decoder::default();
    /// assert_eq!(decoder.push(b"GO") + &decoder.finish(), "GO");
    /// ```
    pub fn finish(&mut self) -> String {
        self.drain(true)
    }

    fn drain(&mut self, is_last: bool) -> String {
        let bytes = std::mem::take(&mut self.held);
        if self.is_finished() {
            return String::new();
        }
        let mut text = self.decode(&bytes, is_last);
        if self.end_mark == EndMark::Awaited
            && let Some(end) = text.find(END_MARK)
        {
            text.truncate(end);
            self.end_mark = EndMark::Passed;
        }
        text
    }

    fn decode(&mut self, bytes: &[u8], is_last: bool) -> String {
        match self.kind.get_or_insert_with(|| sniff(bytes)) {
            Kind::Tape => {
                let frames = bytes.iter().map(|frame| char::from(frame & 0x7F));
                frames.filter(|frame| !matches!(frame, '\0' | '\x7F')).collect()
            }
            Kind::Other(decoder) => {
                let mut text = String::with_capacity(
                    decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default(),
                );
                let _ = decoder.decode_to_string(bytes, &mut text, is_last);
                text
            }
            Kind::Bytes => {
                let mut text = String::with_capacity(bytes.len());
                let mut chunks = bytes.utf8_chunks().peekable();
                while let Some(chunk) = chunks.next() {
                    text.push_str(chunk.valid());
                    let odd = chunk.invalid();
                    if !is_last && chunks.peek().is_none() && is_cut_short(odd) {
                        self.held = odd.to_vec();
                    } else {
                        text.push_str(&WINDOWS_1252.decode_without_bom_handling(odd).0);
                    }
                }
                text
            }
        }
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").finish_non_exhaustive()
    }
}

fn is_leader(frame: &u8) -> bool {
    frame & 0x7F == 0
}

fn is_cut_short(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none())
}

fn sniff(bytes: &[u8]) -> Kind {
    let other = |encoding: &'static Encoding| Kind::Other(encoding.new_decoder_with_bom_removal());
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return if encoding == encoding_rs::UTF_8 { Kind::Bytes } else { other(encoding) };
    }
    if bytes.is_ascii() && !bytes.contains(&0) {
        return Kind::Bytes;
    }
    // What is left over after the last line of a text says nothing of its encoding.
    let end = bytes.windows(2).position(|pair| matches!(pair, [b'\n' | b'\r', 0x1A]));
    let bytes = end.map_or(bytes, |end| &bytes[..=end]);
    // Programs are nearly all ASCII, so in UTF-16 nearly every other byte is zero.
    let (pairs, _) = bytes.as_chunks::<2>();
    let mostly = |is: fn(&&[u8; 2]) -> bool| pairs.iter().filter(is).count() * 2 > pairs.len();
    if mostly(|pair| matches!(pair, [b'\t'..0x7F, 0])) && pairs.len() > 1 {
        return other(UTF_16LE);
    }
    if mostly(|pair| matches!(pair, [0, b'\t'..0x7F])) {
        return other(UTF_16BE);
    }
    if str::from_utf8(bytes).is_ok() || is_cut_short(bytes) {
        return Kind::Bytes;
    }
    let frames = || bytes.iter().filter(|&&frame| !is_leader(&frame) && frame != 0xFF);
    let is_tape = bytes.first_chunk::<2>().is_some_and(|start| start.iter().all(is_leader))
        || frames().all(|frame| frame & 0x80 != 0)
        || frames().all(|frame| frame.count_ones() % 2 == 0)
        || frames().all(|frame| frame.count_ones() % 2 == 1);
    // Windows-1252 can look like UTF-8 here and there, and UTF-8 can have a stray byte.
    let misfits = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    let fits =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    match (is_tape, fits.count() > misfits) {
        (true, _) => Kind::Tape,
        (false, true) => Kind::Bytes,
        (false, false) => other(code_page(bytes).unwrap_or(WINDOWS_1252)),
    }
}

/// The code page of a text that has whole words in another alphabet, such as Russian or Greek.
///
/// A guess from less than that is often wrong: a lone `£` or `±` is taken for a Polish letter.
#[cfg(feature = "tables")]
fn code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
    /// The detector is slow, and has seen enough by then.
    const SAMPLE: usize = 1 << 16;
    let bytes = &bytes[..bytes.len().min(SAMPLE)];
    if !bytes.windows(3).any(|word| word.iter().all(|&letter| letter >= 0xC0)) {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, false);
    // A wrong guess at an encoding of two bytes would swallow digits and separators.
    Some(detector.guess(None, Utf8Detection::Deny)).filter(|guess| guess.is_single_byte())
}

#[cfg(not(feature = "tables"))]
fn code_page(_: &[u8]) -> Option<&'static Encoding> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "1.1 T \"CAFÉ\",2↑3\r\n";
    const ASCII: &str = "1.1 T \"CAFE\",2^3\r\n";

    #[test]
    fn utf_16_needs_no_mark() {
        let little: Vec<u8> = TEXT.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = TEXT.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for (mark, bytes) in [(&b"\xFF\xFE"[..], &little), (b"\xFE\xFF", &big)] {
            assert_eq!(decode(bytes), TEXT);
            assert_eq!(decode(&[mark, bytes].concat()), TEXT);
        }
    }

    #[test]
    fn bytes_that_are_not_utf_8_are_windows_1252() {
        assert_eq!(decode(b"T \x93CAF\xC9\x94"), "T “CAFÉ”");
        assert_eq!(decode(b"T \"CAF\xC9"), "T \"CAFÉ");
    }

    #[test]
    fn a_text_may_grow_threefold() {
        assert_eq!(decode(&[b"A ", &[0x97; 100][..]].concat()), format!("A {}", "—".repeat(100)));
    }

    #[test]
    #[cfg(feature = "tables")]
    fn a_code_page_is_guessed_only_from_whole_words() {
        for (encoding, text) in [
            (encoding_rs::WINDOWS_1251, "товар;цена\nгайка;12,50 руб.\n"),
            (encoding_rs::KOI8_R, "1.1 A \"Введите число\" X\n"),
            (WINDOWS_1252, "1.1 T \"£\",X,\"±\",Y\n"),
            (WINDOWS_1252, "1.1 T \"PÄÄTTÄÄ, ÅÄÖ\"\n"),
        ] {
            assert_eq!(decode(&encoding.encode(text).0), text);
        }
    }

    #[test]
    fn tapes_have_any_parity_and_leader() {
        let parities: [fn(u8) -> u8; 3] = [
            |byte| byte | 0x80,
            |byte| byte | ((byte.count_ones() as u8 & 1) << 7),
            |byte| byte | ((!byte.count_ones() as u8 & 1) << 7),
        ];
        for parity in parities {
            for leader in [&[][..], &[0; 40], &[0x80; 40], &[0xFF; 3]] {
                let frames: Vec<u8> = ASCII.bytes().map(parity).collect();
                assert_eq!(decode(&[leader, &frames, leader].concat()), ASCII);
            }
        }
    }

    #[test]
    fn a_stream_may_be_cut_anywhere() {
        let wide: Vec<u8> =
            format!("\u{FEFF}{TEXT}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [TEXT.as_bytes(), &wide] {
            let mut decoder = Decoder::default();
            let text: String = bytes.chunks(1).map(|byte| decoder.push(byte)).collect();
            assert_eq!(text + &decoder.finish(), TEXT);
        }
    }
}
