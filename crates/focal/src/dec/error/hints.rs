//! FOCAL's spelling of what people who know other languages type.

use rubout_core::error::Hints;

use super::SyntaxError;
use crate::common::advice;
use crate::dec::words::{self, OPENERS, Phrase};

const ASSIGN: &str = "to assign, use SET, as in `SET X=1`";
const PRINT: &str = "to print, use TYPE, as in `TYPE \"X IS\", X, !`";
pub(crate) const ONE_VALUE: &str =
    "a number has a point and no commas, as in `SET X=1000.5`; to repeat, write FOR";
pub(crate) const CALCULATE: &str = "to see a value, use TYPE, as in `TYPE 2+2`";
pub(crate) const LEAVE: &str = "to leave, type EXIT by itself";

const COMMANDS: Hints = Hints(&[
    ("PRINT PRINTF PRINTLN PUTS ECHO WRITELN DISPLAY EVAL", PRINT),
    ("LET VAR", ASSIGN),
    ("INPUT READ DEMAND ACCEPT", "to read a number, use ASK, as in `ASK \"AGE\" A`"),
    ("RUN START EXEC EXECUTE", "to run the program, use GO"),
    ("LIST", "to see the program, use WRITE"),
    ("EDIT", "to edit a line, use MODIFY, as in `MODIFY 1.1`"),
    ("NEW SCRATCH DELETE", "to delete lines, use `ERASE 1.1`, `ERASE 1` or `ERASE ALL`"),
    ("SAVE DUMP", "to keep the program, use `LIBRARY SAVE NAME`"),
    ("LOAD OLD", "to fetch a program, use `LIBRARY CALL NAME`"),
    ("GOSUB", "to call a group or a line, use DO, as in `DO 2`"),
    ("END STOP", "to stop a program, use QUIT"),
    ("EXIT BYE LOGOUT SYSTEM", LEAVE),
    ("REM", "to write a remark, use COMMENT"),
    ("DIM", "arrays need no declaring: `SET A(5)=1`"),
    ("DEF", "a program has no functions of its own: put the work in a group, and DO it"),
    ("NEXT STEP", "FOR repeats the rest of its own line, as in `FOR I=1,2,9; DO 2`"),
    ("WHILE UNTIL ELSE THEN", "to choose or repeat, jump with IF, as in `IF (X-Y) 1.1, 1.2, 1.3`"),
]);

/// Each function's names elsewhere, which here may have an F in front, and FOCAL's way.
const FUNCTIONS: Hints = Hints(&[
    ("LN LOG ALOG", "the natural logarithm is `FLOG(X)`"),
    ("LOG10", "the common logarithm is `FLOG(X)/FLOG(10)`"),
    ("SQRT SQR SQT", "the square root is `FSQT(X)`"),
    ("SIN", "the sine is `FSIN(X)`"),
    ("COS", "the cosine is `FCOS(X)`"),
    ("TAN", "the tangent is `FSIN(X)/FCOS(X)`"),
    ("ATN ATAN ARCTAN", "the arctangent is `FATN(X)`"),
    ("EXP", "the exponential is `FEXP(X)`"),
    ("ABS", "the magnitude is `FABS(X)`"),
    ("SGN SIGN", "the sign is `FSGN(X)`"),
    ("INT TRUNC FLOOR FIX", "the whole part is `FITR(X)`"),
    ("RND RAN RAND RANDOM", "a random number is `FRAN()`"),
]);

/// Each way to write a comparison, and the IF that goes to line 2.1 when it holds.
const COMPARISONS: [(&str, &str, &str); 6] = [
    ("<> >< != ≠", "X is not Y", "IF (X-Y) 2.1, 1.2, 2.1"),
    ("<= =< ≤", "X is at most Y", "IF (X-Y) 2.1, 2.1"),
    (">= => ≥", "X is at least Y", "IF (Y-X) 2.1, 2.1"),
    ("== =", "X is Y", "IF (X-Y) 1.2, 2.1"),
    ("<", "X is below Y", "IF (X-Y) 2.1"),
    (">", "X is above Y", "IF (Y-X) 2.1"),
];

/// How to write the function that another language calls `name`.
pub(crate) fn function(name: &str) -> Option<&'static str> {
    FUNCTIONS.for_word(name)
}

/// What to type in place of a command that is another language's, or an assignment with no SET.
pub(crate) fn command(Phrase { word, rest, .. }: &Phrase) -> Option<&'static str> {
    let name = words::names(word).next().map(|(name, _)| name);
    let assigns = word.contains('=') && !word.contains('"') || rest.starts_with('=');
    COMMANDS.for_word(name?).or(assigns.then_some(ASSIGN))
}

fn comparison(Phrase { word, rest, .. }: &Phrase) -> Option<String> {
    // Outside IF, a lone sign is likelier to be a bracket or an assignment.
    let text = format!("{word} {rest}");
    let is_if = word == "I" || word.starts_with("IF");
    let signed = |signs: &str| {
        let mut signs = signs.split(' ').filter(|sign| sign.len() > 1 || is_if);
        signs.any(|sign| text.contains(sign))
    };
    let (signs, meaning, test) = COMPARISONS.iter().find(|(signs, ..)| signed(signs))?;
    let is_bracket = *signs == "<" && text.contains('>');
    (!is_bracket).then(|| {
        format!("IF jumps on the sign of a difference: to go to 2.1 if {meaning}, write `{test}`")
    })
}

/// A hint for an error at the byte `at` of a line.
pub(super) fn hint(error: SyntaxError, line: &str, at: usize) -> Option<String> {
    let (number, text) = words::split_number(line);
    let text = text.trim_start();
    let is_head = at < line.len() - text.len();
    if is_head && (text.is_empty() || text.starts_with(['+', '-', '*', '/', '^'])) {
        return Some(format!("{}; {CALCULATE}", error.advice("")));
    }
    let phrase = words::phrases(line).into_iter().find(|phrase| phrase.end >= at)?;
    if is_head {
        return Some(format!("{}; {}", error.advice(""), command(&phrase)?));
    }
    let Phrase { word, rest, .. } = &phrase;
    let has = |wanted: &[&str]| words::names(rest).any(|(name, _)| wanted.contains(&name));
    let culprit = words::names(line.get(at..)?).next().map_or("", |(name, _)| name);
    let is_formula = word.contains(['(', '+', '-', '*', '/', '^']) && number.is_empty();
    let hint = match error {
        SyntaxError::UnknownFunction if culprit == "F" => {
            "no variable starts with F, and a program has no functions of its own: use another \
             letter for an array, or DO a group"
        }
        SyntaxError::UnknownFunction => function(culprit.get(1..)?).or(function(culprit))?,
        _ if word.starts_with("IF")
            && let Some(hint) = comparison(&phrase) =>
        {
            return Some(hint);
        }
        _ if let Some(hint) = command(&phrase).filter(|_| !word.contains("==")) => hint,
        _ if let Some(hint) = comparison(&phrase) => return Some(hint),
        _ if rest.contains("**") => advice::POWER,
        _ if word.starts_with('F') && has(&["TO", "STEP", "BY"]) => advice::LOOP,
        _ if has(&["MOD"]) => "the remainder is `X-Y*FITR(X/Y)`",
        _ if word.starts_with("IF") && word.contains(OPENERS) => "put a space after IF",
        _ if is_formula && !word.contains('"') => {
            let own = words::names(word).find_map(|(name, _)| function(name));
            return Some(own.map_or(CALCULATE.to_owned(), |own| format!("{CALCULATE}; {own}")));
        }
        SyntaxError::Command if word.starts_with('P') => PRINT,
        SyntaxError::NoOperator | SyntaxError::BareBracket => {
            words::names(rest).find_map(|(name, _)| function(name))?
        }
        _ => return None,
    };
    Some(hint.to_owned())
}
