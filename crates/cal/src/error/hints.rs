//! CAL's spelling of what people bring from other languages, and advice on other errors.

use rubout_core::error::Hints;

use super::{Expected, SyntaxError};

/// What to do about an error, given its line's text `before` it and from there on.
pub(super) fn for_syntax_error(error: &SyntaxError, before: &str, rest: &str) -> Option<String> {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let word = rest.split(|c| !is_letter(c)).next().unwrap_or_default();
    let previous =
        before.trim_end().rsplit(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default();
    let hint = match error {
        SyntaxError::Command => for_command(word),
        SyntaxError::Expected(_) => SIGNS
            .for_sign(before.trim_end(), rest)
            .or_else(|| for_word(word))
            .or_else(|| for_word(previous).filter(|_| previous != "STEP")),
        SyntaxError::RepeatedTransfer => Some("to repeat steps, use DO"),
        SyntaxError::Form => Some("type `FORM 1:`, and then a line such as `X IS %%%.%%`"),
        _ => return None,
    };
    if hint.is_none() && is_bare_value(error, before, word) {
        return Some(format!("to see a value, use TYPE, as in `TYPE {before}{}`", rest.trim_end()));
    }
    hint.or_else(|| in_general(error, rest)).map(str::to_owned)
}

/// Whether the line looks like an expression alone. Its first number passes for a step's.
fn is_bare_value(error: &SyntaxError, before: &str, word: &str) -> bool {
    const FUNCTIONS: &str = "ABS ATAN COS EXP FP IP LOG SIN SQRT TAN MAX MIN PROD SUM PI MOD";
    match error {
        SyntaxError::Command => {
            word.is_empty() || before.is_empty() && FUNCTIONS.split(' ').any(|name| name == word)
        }
        SyntaxError::Expected(Expected::Equals) => {
            word.is_empty()
                && before
                    .split(|c: char| !c.is_ascii_alphabetic())
                    .next()
                    .is_some_and(|name| name.len() == 1)
        }
        _ => false,
    }
}

fn for_command(word: &str) -> Option<&'static str> {
    Some(match word {
        "PRINT" | "PRINTF" | "ECHO" => "to print, use TYPE, as in `TYPE X, X^2`",
        "GOTO" => "to jump, use TO, as in `TO STEP 1.1`",
        "GOSUB" => "to call, use DO, as in `DO PART 2`",
        "ASK" => "to read a number, use DEMAND, as in `DEMAND X`",
        "LET" => "to assign, use SET, as in `SET X = 1`",
        "DEF" => "to make a function, use DEFINE, as in `DEFINE F[X] = X*X`",
        "DIM" | "DIMENSION" => "elements need no declaration: set them, as in `A(1,2) = 3`",
        "REM" | "COMMENT" => "a comment starts with `;`",
        "RUN" => "to run the program, use `DO PART 1` or `TO STEP 1.1`",
        "LIST" => "to list the program, use `TYPE ALL STEPS`",
        "SAVE" => "to save the program, use `DUMP TO /NAME/`",
        "NEW" | "ERASE" => "to start afresh, use `DELETE ALL`",
        "CONTINUE" | "CONT" => "to go on after a stop, use GO",
        "STOP" | "END" => {
            "a program ends after its last step; PAUSE stops it, and DONE leaves a part"
        }
        "QUIT" | "BYE" | "GOODBYE" | "LOGOUT" | "LOGOFF" | "EXIT" => {
            "to leave, type EXIT at the prompt, or end the input with Ctrl-D"
        }
        "IF" | "FOR" | "WHILE" | "UNTIL" | "UNLESS" => {
            "a modifier follows its step, as in `TYPE I FOR I = 1 TO 5`"
        }
        _ => return None,
    })
}

const SIGNS: Hints = Hints(&[
    ("<> >< != /= ~= ≠", "for \"not equal\", use `#`, as in `X # 0`"),
    ("==", "to compare, use one `=`, as in `IF X = 0`"),
    ("**", "to raise to a power, use `^`, as in `X^2`"),
    (":=", "to assign, use `=`, as in `SET X = 1`"),
    ("=< => ≤ ≥", "to compare, use `<=` or `>=`"),
    ("&& || !", "for logic, use AND, OR and NOT"),
    ("%", "for a remainder, use MOD, as in `X MOD 2`"),
    ("+= -= *=", "to change a variable, name it twice, as in `X = X + 1`"),
    ("'", "text goes in double quotes, as in `TYPE \"HELLO\"`"),
]);

fn for_word(word: &str) -> Option<&'static str> {
    Some(match word {
        "STEP" => "a FOR has BY for its step, before TO, as in `FOR I = 1 BY 2 TO 9`",
        "LN" | "ALOG" | "FLOG" => "the natural logarithm is LOG, as in `LOG(X)`",
        "SQR" | "FSQT" => "the square root is SQRT, as in `SQRT(X)`",
        "INT" | "FLOOR" | "FITR" => "the integer part is IP, as in `IP(X)`",
        "ATN" | "ARCTAN" | "FATN" => "the arctangent is ATAN, as in `ATAN(X)`",
        "PRINT" | "GOTO" => return for_command(word),
        _ => return None,
    })
}

fn in_general(error: &SyntaxError, rest: &str) -> Option<&'static str> {
    let SyntaxError::Expected(expected) = error else {
        return Some(
            "a step starts with a word such as SET, TYPE, DEMAND, DO or TO, spelled in full",
        );
    };
    Some(match expected {
        _ if rest.starts_with('"') && !rest[1..].contains('"') => "close the quotes",
        Expected::CloseRound | Expected::CloseSquare => {
            "each bracket needs its partner, and each two values an operator"
        }
        Expected::From => {
            "FROM is missing; to read from the keyboard, use DEMAND, as in `DEMAND X`"
        }
        Expected::EndOfStep => "look for a missing operator or comma, or a bracket too many",
        Expected::OpenSquare | Expected::Variable => {
            "any name is one letter and perhaps a digit, and a function's arguments go in [ ]"
        }
        _ => return None,
    })
}
