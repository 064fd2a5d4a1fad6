//! Paper tapes that have been written out as octal numbers.

/// The text on a tape, if `dump` is one. Its frames may be in any layout, with or without the
/// addresses that `od` puts before them. Lines of other text above or below them are kept.
pub fn transcribed(dump: &str) -> Option<String> {
    /// Fewer frames than this are more likely to be something else.
    const FEWEST: usize = 8;
    // A program shows itself within a few lines, and is then spared the rest of the search.
    const LONGEST_HEADING: usize = 20;
    let is_dump = |line: &&str| frames(line).is_some_and(|frames| !frames.is_empty());
    let first = dump.lines().take(LONGEST_HEADING).position(|line| is_dump(&line))?;
    let lines: Vec<&str> = dump.lines().collect();
    let last = lines.iter().rposition(is_dump)?;
    let tape: Vec<Vec<u8>> =
        lines[first..=last].iter().copied().map(frames).collect::<Option<_>>()?;
    let punched = tape.concat().into_iter().map(|frame| char::from(frame & 0x7F));
    let text: String = punched.filter(|frame| !matches!(frame, '\0' | '\x7F')).collect();
    let odd = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    let is_text = text.len() >= FEWEST && text.contains(['\r', '\n']) && odd * 10 < text.len();
    is_text.then(|| {
        let (above, below) = (lines[..first].join("\n"), lines[last + 1..].join("\n"));
        let text = super::clean(&text);
        [above.as_str(), text.trim_end_matches('\n'), &below]
            .join("\n")
            .trim_start_matches('\n')
            .to_owned()
    })
}

/// The frames on one line of a dump, unless it has anything else.
fn frames(line: &str) -> Option<Vec<u8>> {
    let is_octal = |word: &str| word.bytes().all(|digit| matches!(digit, b'0'..=b'7'));
    let mut words = line.split([' ', '\t', ',']).filter(|word| !word.is_empty()).peekable();
    // `od` writes a star for lines that repeat, which on a tape are its leader.
    words.next_if(|&word| word == "*" || word.len() > 4 && is_octal(word.trim_end_matches(':')));
    words.map(|word| u8::from_str_radix(word, 8).ok().filter(|_| is_octal(word))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tape_is_read_in_any_layout() {
        let program = "1.1 T \"OK\",!\r\n1.2 Q\r\n";
        for parity in [0, 0o200] {
            let frames = [0; 20].into_iter().chain(program.bytes()).map(|frame| frame | parity);
            let words: Vec<_> = frames.map(|frame| format!("{frame:03o}")).collect();
            let rows = words.chunks(16).zip((0..).step_by(16));
            let od = rows.map(|(row, at)| format!("{at:07o} {}\n", row.join(" "))).collect();
            for dump in [words.join("\n"), words.join(", "), words.join(" 0"), od] {
                assert_eq!(transcribed(&dump).unwrap(), program.replace('\r', ""), "{dump}");
            }
            let titled = transcribed(&format!("GAME\n{}\nTHE END", words.join(" ")));
            assert_eq!(titled.unwrap(), "GAME\n1.1 T \"OK\",!\n1.2 Q\nTHE END");
        }
    }

    #[test]
    fn a_program_is_not_a_tape() {
        for text in ["1\n2\n3\n4\n5\n6\n7\n10\n11\n12\n", "100\n110 TYPE 1\n120\n", "1.1 T 1\n"] {
            assert_eq!(transcribed(text), None);
        }
    }
}
