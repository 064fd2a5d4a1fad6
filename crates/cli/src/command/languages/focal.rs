//! The `focal` command's own options.

use std::path::PathBuf;

use clap::builder::PossibleValue;
use clap::{Arg, ArgMatches};
use rubout_focal::{Arithmetic, Digits, Options, overlay};

use super::{Language, bk0010, readings};
use crate::command::arguments::{flag, input, option, sharing};
use crate::error::CliError;
use crate::files::read_text;
use crate::job::Factory;
use crate::profile;

pub(crate) const FOCAL: Language =
    Language { profile: &profile::FOCAL, options, factory, dialect: bk0010::if_wanted };

fn options() -> Vec<Arg> {
    let choice = |name, help| PossibleValue::new(name).help(help);
    let own = [
        flag("pdp8", "Use the PDP-8's own floating point, to get a 1969 printout digit for digit"),
        option("digits", "DIGITS", "How many significant digits to print")
            .value_parser(["6", "10"])
            .default_value("6"),
        input("tape", "Put FILE in the high-speed reader, for the * command"),
        flag("french", "Take the commands in French"),
        flag("bare", "Leave out TYPE's = and ASK's :"),
        option("fnew", "OVERLAY", "Load an overlay for FNEW").value_parser([
            choice("array", "An array that ERASE leaves alone"),
            choice("clin", "Lines and circles"),
        ]),
        option("fx", "OVERLAY", "Load an overlay for FX")
            .value_parser([choice("reverse", "Bit reversal, for Fourier transforms")]),
        input("adc", "Take FADC's readings from the numbers in FILE"),
    ];
    let own = bk0010::options().into_iter().chain(own);
    sharing().into_iter().chain(own.map(|option| option.help_heading("FOCAL"))).collect()
}

fn factory(given: &ArgMatches) -> Result<Factory, CliError> {
    let is = |option, value| given.get_one::<String>(option).is_some_and(|given| given == value);
    let file = |option| given.get_one::<PathBuf>(option).map(PathBuf::as_path);
    let mut options = Options::default();
    options.arithmetic =
        if given.get_flag("pdp8") { Arithmetic::Pdp8 } else { Arithmetic::Decimal };
    options.digits = if is("digits", "10") { Digits::Ten } else { Digits::Six };
    (options.french, options.bare) = (given.get_flag("french"), given.get_flag("bare"));
    options.tape = file("tape").map(read_text).transpose()?.unwrap_or_default();
    file("adc").map(readings::validate).transpose()?;
    let adc = given.get_one::<PathBuf>("adc").cloned();
    let (has_array, has_clin, has_reverse) =
        (is("fnew", "array"), is("fnew", "clin"), is("fx", "reverse"));
    Ok(Box::new(move |seed| {
        let mut options = options.clone();
        options.seed = seed;
        let mut session = rubout_focal::session(options);
        if has_array {
            session.define("FNEW", overlay::array());
        }
        if has_clin {
            session.define("FNEW", overlay::clin);
        }
        if has_reverse {
            session.define("FX", overlay::reverse);
        }
        if let Some(path) = adc.clone() {
            session.define("FADC", readings::converter(path));
        }
        session
    }))
}
