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
        SyntaxError::Command | SyntaxError::Expected(_)
            if let Some(hint) = for_joss(before, rest) =>
        {
            Some(hint)
        }
        SyntaxError::Command => for_command(word),
        SyntaxError::Expected(_) => SIGNS
            .for_sign(before.trim_end(), rest)
            .or_else(|| for_step(error, before, rest))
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

/// CAL was modelled on JOSS, so a listing in that is easily taken for one in CAL.
fn for_joss(before: &str, rest: &str) -> Option<&'static str> {
    let is_range = before.contains("FOR ")
        && before.ends_with(|c: char| c.is_ascii_digit())
        && rest.starts_with('(')
        && rest.split_once(')').is_some_and(|(_, limit)| limit.starts_with(char::is_alphanumeric));
    if is_range {
        return Some(
            "this looks like JOSS, which is another language; its `1(2)9` is CAL's `1 BY 2 TO 9`",
        );
    }
    let line = [before, rest].concat();
    let sentence = line.trim_end().strip_suffix('.')?;
    let is_in_text = line.contains(';') || line.matches('"').count() % 2 == 1;
    let is_in_number = sentence.ends_with(|c: char| c.is_ascii_digit()) && rest.trim_end() != ".";
    (!is_in_text && !is_in_number && line.starts_with(|c: char| c.is_ascii_digit()))
        .then_some("a CAL step ends with no period; a listing whose steps all have one is in JOSS, which is another language")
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
            "to leave, type EXIT at the prompt"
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

/// Hints for a step that is right as far as it goes, and goes on as it would in another language.
fn for_step(error: &SyntaxError, before: &str, rest: &str) -> Option<&'static str> {
    let words: Vec<&str> =
        before.split(|c: char| !c.is_ascii_alphabetic()).filter(|it| !it.is_empty()).collect();
    let has = |word| words.contains(&word);
    let verb = *words.first()?;
    let next = match rest.find(|c: char| !c.is_ascii_alphabetic()) {
        Some(0) => &rest[..rest.ceil_char_boundary(1)],
        Some(length) => &rest[..length],
        None => rest,
    };
    let is_text = rest.starts_with('"') && rest[1..].contains('"');
    let is_assignment = verb == "SET" || verb.len() == 1;
    let is_alone = words.len() == 1 && before.trim_end().ends_with(verb);
    Some(match (verb, next) {
        (_, "BY") if has("TO") => "BY goes before TO, as in `FOR I = 1 BY 2 TO 9`",
        ("GO", "TO") => return for_command("GOTO"),
        ("GO", "SUB") => return for_command("GOSUB"),
        ("GO" | "STEP", _) => {
            "GO and STEP only go on from a stop; to start at a step, use `TO STEP 1.1`"
        }
        ("CANCEL" | "DONE" | "PAUSE" | "PAGE" | "LINE", _) if is_alone => {
            "this word takes no value; to repeat a step, use FOR, as in `LINE FOR I = 1 TO 3`"
        }
        ("DELETE", "(") => {
            "DELETE takes a whole name, as in `DELETE A`, and cannot take one element"
        }
        ("DRUM", "(") => "DRUM takes a name alone, as in `DRUM A`; elements need no declaration",
        ("DELETE" | "TYPE" | "DO", "TO") if !has("FOR") => {
            "there are no ranges of steps: name a PART, or list the steps with commas"
        }
        ("TYPE" | "DELETE", _) if words.last() == Some(&"ALL") => {
            "ALL may be followed by STEPS, FORMS, FUNCTIONS or VALUES"
        }
        _ if is_text && has("FORM") => {
            "a form's fields take only numbers; put the text in the form itself"
        }
        ("DEMAND", _) if is_text => {
            "DEMAND prompts with the name; for other words, use a form and `DEMAND IN FORM 1: X`"
        }
        _ if is_text && matches!(error, SyntaxError::Expected(Expected::Value)) => {
            "every value is a number; text in quotes can only be an item of TYPE or WRITE"
        }
        (_, "ELSE" | "THEN") if !has("THEN") => {
            "a step's IF has no THEN or ELSE; write a second step, with UNLESS"
        }
        _ if is_assignment && has_second_step(before, next) => {
            "a step sets one variable; write two steps, or `X = 1 WHERE Y = 2`"
        }
        _ => return None,
    })
}

/// Whether an assignment is complete, and is followed by a sign that would start another.
fn has_second_step(before: &str, next: &str) -> bool {
    let is_outside_brackets =
        before.matches(['(', '[']).count() == before.matches([')', ']']).count();
    let follows_comma =
        before.trim_end().ends_with(',') && next.len() == 1 && !before.contains("FOR");
    before.contains('=') && is_outside_brackets && (follows_comma || matches!(next, "&" | ":"))
}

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

fn starts_with_verb(text: &str) -> bool {
    ["SET", "TYPE", "DEMAND", "DO", "DONE", "RETURN", "PAUSE", "PLOT"]
        .iter()
        .any(|verb| text.split(' ').next() == Some(verb))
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
        Expected::EndOfStep if starts_with_verb(rest) => "each step goes on a line of its own",
        Expected::EndOfStep => "look for a missing operator or comma, or a bracket too many",
        Expected::OpenSquare | Expected::Variable => {
            "any name is one letter and perhaps a digit, and a function's arguments go in [ ]"
        }
        _ => return None,
    })
}
