//! DIAL's spelling of what people bring from other languages.

use rubout_core::Location;
use rubout_core::error::Hints;

use super::{Expected, SyntaxError};

pub(super) const ASSIGN: &str = "to assign, use `←` or `_`, as in `X _ 1`";
pub(super) const FOR: &str = "write a loop as `FOR I _ 1 STEP 1 UNTIL 10 DO ...`";
const COMMENT: &str = "a comment goes between two % signs";
const DEFINE: &str = "declare a procedure with NEW, and define it as in `P _ 'NEW N; N*N'`";
const REMAINDER: &str = "there is no remainder operator: write `A - A/B*B`";

/// Signs, with spaces between them, and what DIAL has instead. The first that fits is the best.
const SIGNS: Hints = Hints(&[
    ("<> >< != /= ~= ≠", "not equal is `#`, as in `IF X # 0 THEN ...`"),
    ("==", "equal is a single `=`, as in `IF X = 0 THEN ...`"),
    ("=< => ≤ ≥", "write `<=` or `>=`"),
    ("+= -= *= ++", "write it out, as in `X _ X + 1`"),
    (":=", ASSIGN),
    ("** ^ ↑", "there is no power operator: multiply, as in `X*X`, or use a FOR loop"),
    ("// /*", COMMENT),
    ("& | !", "write AND, OR and NOT as words"),
    ("{ }", "a block goes between BEGIN and END"),
    ("%", "close the comment with another %; for a remainder, write `A - A/B*B`"),
]);

/// Words, likewise.
const WORDS: Hints = Hints(&[
    (
        "PRINT PRINTLN PRINTF WRITE WRITELN ECHO PUTS",
        "to print, use TYPE, as in `TYPE \"X IS \", X, NEWLINE`",
    ),
    ("INPUT READ READLN ASK DEMAND", "to read a number, write `DURING 1 DO ON NUM DO X _ INVAL`"),
    ("INTEGER INT REAL VAR DIM ARRAY LOCAL", "declare with NEW, as in `NEW X, A[10]`"),
    ("LET", ASSIGN),
    ("DEF DEFINE FUNCTION PROCEDURE SUB", DEFINE),
    ("RETURN", "there is no RETURN: a procedure's value is that of its last statement"),
    ("GOTO GO BREAK", "there are no jumps: use WHILE, or ENTER another state"),
    ("QUIT STOP EXIT", "to end a program, use `ENTER 0`; to leave the prompt, type EXIT"),
    ("ELIF ELSEIF ELSIF", "write ELSE IF as two words"),
    ("ENDIF FI NEXT WEND", "IF and the loops have no closing word: use BEGIN and END"),
    ("REM COMMENT", COMMENT),
    ("MOD", REMAINDER),
    ("DIV", "`/` divides whole numbers"),
    ("TRUE FALSE", "false is 0, and any other number is true"),
    (
        "SQRT SIN COS TAN LN LOG EXP ABS RND",
        "DIAL has no built-in functions: define a procedure, and call it as in `F[X]`",
    ),
]);

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric()
}

/// What was probably meant, going by the text around an error.
pub(super) fn hint(error: &SyntaxError, at: &Location) -> Option<&'static str> {
    let (before, rest) = at.text().split_at_checked(at.span().start)?;
    let last_word = before.trim_end().rsplit(|c| !is_in_word(c)).next()?;
    let next_word = rest.split(|c| !is_in_word(c)).next()?;
    let expected = match error {
        SyntaxError::Expected(Expected::Bound | Expected::EndOfBound) => return None,
        SyntaxError::Expected(expected) => *expected,
        SyntaxError::Undeclared(name) => return WORDS.for_word(name),
        _ => return None,
    };
    if matches!(expected, Expected::Arrow | Expected::Step | Expected::Until)
        && !rest.starts_with(['*', '^', '(', '.'])
    {
        return Some(FOR);
    }
    let by_character = || {
        Some(match rest.chars().next()? {
            '(' if !last_word.is_empty() => {
                "subscripts and arguments go in square brackets, as in `F[3]`"
            }
            '"' if !rest[1..].contains('"') => "close the string on the same line",
            '\'' if rest[1..].contains('\'') => "a string goes in double quotes",
            '.' if last_word.eq_ignore_ascii_case("END") => "no full stop follows END",
            '.' => "DIAL has only whole numbers",
            '#' => COMMENT,
            '=' => ASSIGN,
            sign if !sign.is_ascii() && sign != '←' || "?@\\`~".contains(sign) => {
                "DIAL has no such character: keep it inside a string or a % comment %"
            }
            _ if next_word.eq_ignore_ascii_case("ELSE") => {
                "ELSE has no semicolon before it, and at the prompt it cannot start a line"
            }
            _ => return None,
        })
    };
    SIGNS
        .for_sign(before, rest)
        .or_else(|| WORDS.for_word(last_word).or(WORDS.for_word(next_word)))
        .or_else(by_character)
}
