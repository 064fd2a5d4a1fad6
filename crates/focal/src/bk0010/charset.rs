//! The BK's 256 characters, and how they are spelt in Unicode text.
//!
//! A code that has no character of its own is spelt in octal between braces, as in `{014}`.

/// The code of a character or a key.
pub(super) type Code = u8;

pub(super) const BREAK: Code = 3;
pub(super) const BELL: Code = 7;
pub(super) const LEFT: Code = 8;
pub(super) const NEW_LINE: Code = 10;
pub(super) const CLEAR: Code = 12;
pub(super) const RETURN: Code = 13;
pub(super) const HOME: Code = 18;
pub(super) const DELETE_ROW: Code = 19;
pub(super) const INSERT_ROW: Code = 20;
pub(super) const NEXT_ROW: Code = 21;
pub(super) const DELETE: Code = 22;
pub(super) const INSERT: Code = 23;
/// Goes left and erases.
pub(super) const ERASE: Code = 24;
pub(super) const RIGHT: Code = 25;
pub(super) const UP: Code = 26;
pub(super) const DOWN: Code = 27;
pub(super) const UP_LEFT: Code = 28;
pub(super) const UP_RIGHT: Code = 29;
pub(super) const DOWN_RIGHT: Code = 30;
pub(super) const DOWN_LEFT: Code = 31;
pub(super) const RUBOUT: Code = 127;
pub(super) const ERASE_TO_END: Code = 153;

/// What ends a word, in the order of the codes from 0200 that stand for them in a stored line.
pub(super) const SEPARATORS: &[Code; 16] = b" +-/*^([<)]>,;\x8E=";
/// The end of a line.
pub(super) const END: Code = 0o216;

/// The characters from 0240 up: pseudo-graphics, and then the letters of KOI8-R.
const UPPER: &str = "π┴♥┐╡├└═╤♠┌┬╨↓┼║┤←╬↑♣─╫│♦┘╪╥╧╞→▒\
                     юабцдефгхийклмнопярстужвьызшэщчъЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗШЭЩЧЪ";
const FIRST_UPPER: Code = 0o240;
/// Stands for any character that the BK lacks.
const SHADE: Code = 0o277;

/// The character that a code prints, if it prints one.
pub(super) fn character(code: Code) -> Option<char> {
    match code {
        b' '..RUBOUT => Some(code.into()),
        RUBOUT => Some('■'),
        _ => UPPER.chars().nth(code.checked_sub(FIRST_UPPER)?.into()),
    }
}

/// The code of a character, or of the one that the BK's users wrote in its place.
pub(super) fn code(character: char) -> Option<Code> {
    let character = match character {
        '■' => return Some(RUBOUT),
        '\t' => ' ',
        '¤' => '$',
        '¬' => '^',
        '‾' => '~',
        '–' | '—' => '-',
        'Ё' => 'Е',
        'ё' => 'е',
        other => other,
    };
    if character < char::from(FIRST_UPPER) {
        return Some(character as Code);
    }
    (FIRST_UPPER..=Code::MAX)
        .zip(UPPER.chars())
        .find_map(|(code, c)| (c == character).then_some(code))
}

/// The code of a character, whether or not the BK has it.
pub(super) fn nearest_code(character: char) -> Code {
    code(character).unwrap_or(SHADE)
}

/// The separator that a code in a stored line stands for, or else the code itself.
pub(super) fn unpacked(code: Code) -> Code {
    code.checked_sub(0o200).and_then(|at| SEPARATORS.get(usize::from(at))).map_or(code, |&it| it)
}

/// The code that stands for a separator in a stored line, or else the code itself.
pub(super) fn packed(code: Code) -> Code {
    (0o200..)
        .zip(SEPARATORS)
        .find_map(|(packed, &it)| (it == code).then_some(packed))
        .unwrap_or(code)
}

/// The code that `text` starts by spelling in braces.
pub(super) fn braced(text: &[u8]) -> Option<Code> {
    let &[b'{', a @ b'0'..=b'3', b @ b'0'..=b'7', c @ b'0'..=b'7', b'}', ..] = text else {
        return None;
    };
    Some((a & 7) << 6 | (b & 7) << 3 | c & 7)
}

/// The first code that a line's text spells, and how many bytes that takes.
pub(super) fn first(text: &str) -> Option<(Code, usize)> {
    let first = text.chars().next()?;
    let (code, length) = match braced(text.as_bytes()) {
        Some(code) => (code, "{000}".len()),
        None => (nearest_code(first), first.len_utf8()),
    };
    Some((if code == END { RETURN } else { unpacked(code) }, length))
}

/// The codes that a line's text spells.
pub(super) fn codes(mut text: &str) -> impl Iterator<Item = Code> {
    std::iter::from_fn(move || {
        let (code, length) = first(text)?;
        text = &text[length..];
        Some(code)
    })
}

/// The text that spells some codes.
pub(super) fn spell(codes: &[Code]) -> String {
    let mut text = String::with_capacity(codes.len());
    for (at, &code) in codes.iter().enumerate() {
        match character(code).filter(|_| braced(&codes[at..]).is_none()) {
            Some(character) => text.push(character),
            None => text.push_str(&format!("{{{code:03o}}}")),
        }
    }
    text
}
