//! Runs the cases in `tests/cases`, and the examples that HELP shows.

use rubout_cases::{Case, Outcome};
use rubout_focal::{Arithmetic, Digits, Options, Scope, overlay};

fn main() {
    let help = rubout_cases::help_examples(include_str!("../src/dec/help.txt"));
    let cases = rubout_cases::read("tests/cases")
        .into_iter()
        .map(Case::at_teletype)
        .flat_map(in_each_arithmetic);
    rubout_cases::main(cases.chain(help), run)
}

/// A paper from DEC's tape must come out exactly under `--pdp8`, and nearly in decimal.
fn in_each_arithmetic(case: Case) -> Vec<Case> {
    if case.field("source").is_some() {
        return vec![case];
    }
    let (mut exact, mut near) = (case.clone().with("--pdp8"), case);
    exact.name += ":pdp8";
    near.name += ":decimal";
    near.agrees = is_near;
    if near.field("only") == Some("pdp8") { vec![exact] } else { vec![exact, near] }
}

/// Whether two lines have one layout, and each number is within a unit of its last digit or 2
/// parts in 100,000.
fn is_near(wanted: &str, got: &str) -> bool {
    let agree = |(wanted, got): (&str, &str)| match number(wanted).zip(number(got)) {
        Some(((a, unit, after_a), (b, _, after_b))) => {
            after_a == after_b && (a - b).abs() <= (1.01 * unit).max(2e-5 * a.abs())
        }
        None => wanted == got,
    };
    wanted == got || wanted.len() == got.len() && wanted.split('=').zip(got.split('=')).all(agree)
}

/// The printed number that starts a text, the worth of its last decimal, and the rest of the text.
fn number(text: &str) -> Option<(f64, f64, &str)> {
    let digits = text.strip_prefix([' ', '-'])?.trim_start();
    let (value, length) = (1..=digits.len())
        .rev()
        .find_map(|length| Some((digits.get(..length)?.parse::<f64>().ok()?, length)))?;
    let (mantissa, power) = digits[..length].split_once('E').unwrap_or((&digits[..length], "0"));
    let power: i32 = power.parse().ok()?;
    let unit = mantissa
        .split_once('.')
        .map_or(0.0, |(_, places)| 10_f64.powi(power - places.len() as i32));
    Some((if text.starts_with('-') { -value } else { value }, unit, &digits[length..]))
}

fn run(case: &Case) -> Outcome {
    let mut options = Options::default();
    options.arithmetic = if case.has("--pdp8") { Arithmetic::Pdp8 } else { Arithmetic::Decimal };
    options.digits =
        if case.value_of("--digits") == Some("10") { Digits::Ten } else { Digits::Six };
    (options.french, options.bare) = (case.has("--french"), case.has("--bare"));
    options.tape.extend(case.value_of("--tape").and_then(|name| case.file(name)));
    if case.value_of("--scope") == Some("ax08") {
        options.scope = Scope::Ax08;
    }
    let mut session = rubout_focal::session(options);
    match case.value_of("--fnew") {
        Some("array") => session.define("FNEW", overlay::array()),
        Some(_) => session.define("FNEW", overlay::clin),
        None => {}
    }
    if case.has("--fx") {
        session.define("FX", overlay::reverse);
    }
    rubout_cases::in_session(case, session)
}
