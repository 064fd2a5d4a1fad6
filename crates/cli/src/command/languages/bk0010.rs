//! `focal --dialect bk0010`.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::builder::PossibleValue;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches};
use rubout_focal::{Dialect, Options, Pace, bk0010};

use super::Language;
use crate::command::arguments::{flag, option};
use crate::error::CliError;
use crate::job::Factory;
use crate::profile::{self, Keymap, Profile};

/// The options that only FOCAL,1969 has.
const FOREIGN: [&str; 8] = ["pdp8", "digits", "tape", "french", "bare", "fnew", "fx", "adc"];
/// No tape image is longer than this.
const LONGEST_IMAGE: u64 = 1 << 17;

const BK0010: Language = Language { profile: &PROFILE, options, factory, dialect: |_| Ok(None) };

const PROFILE: Profile = Profile {
    title: "FOCAL (BK-0010, 1985)",
    to_draw: "use FT and FV",
    extensions: &["bin", "fc", "foc"],
    decode: |bytes| Ok(bk0010::read(bytes)?),
    has_screen: true,
    keymap: Keymap { has_arrows: true, ..Keymap::MODERN },
    ..profile::FOCAL
};

pub(super) fn options() -> Vec<Arg> {
    let choice = |name, help| PossibleValue::new(name).help(help);
    vec![
        option(
            "dialect",
            "DIALECT",
            "Whose FOCAL to be [default: bk0010 for its tape images, or else 1969]",
        )
        .value_parser([
            choice("1969", "DEC's, for the PDP-8"),
            choice("bk0010", "The Elektronika BK-0010's"),
        ]),
        flag("full-speed", "Do not slow a BK-0010 program to that machine's own pace"),
    ]
}

/// This dialect, if it is asked for or a file is one of its tape images.
pub(super) fn if_wanted(given: &ArgMatches) -> Result<Option<&'static Language>, CliError> {
    let image = given.get_many::<PathBuf>("files").unwrap_or_default().find(|path| is_image(path));
    match (given.get_one::<String>("dialect").map(|name| name == "bk0010"), image) {
        (Some(false), Some(image)) => Err(CliError::Usage(format!(
            "{} is a BK-0010's tape image: leave out --dialect 1969",
            image.display()
        ))),
        (Some(true), _) | (None, Some(_)) => Ok(Some(&BK0010)),
        _ => Ok(None),
    }
}

/// A pipe can be read only once, so it is not looked at.
fn is_image(path: &Path) -> bool {
    let mut bytes = Vec::new();
    if path.is_file() {
        let _ = File::open(path).and_then(|file| file.take(LONGEST_IMAGE).read_to_end(&mut bytes));
    }
    let is_named = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("bin"));
    bk0010::is_image(&bytes) || is_named && bk0010::read(&bytes).is_err()
}

fn factory(given: &ArgMatches) -> Result<Factory, CliError> {
    let is_given = |option| given.value_source(option) == Some(ValueSource::CommandLine);
    if let Some(option) = FOREIGN.into_iter().find(|&option| is_given(option)) {
        return Err(CliError::Usage(format!(
            "--{option} is for FOCAL,1969, and not for the BK-0010"
        )));
    }
    let mut options = Options::default();
    (options.dialect, options.use_seed) = (Dialect::Bk0010, is_given("seed"));
    options.pace = match (io::stdin().is_terminal() || is_given("display"), is_given("full-speed"))
    {
        _ if is_given("serve") => Pace::Full,
        (false, _) => Pace::Batch,
        (true, false) => Pace::Original,
        (true, true) => Pace::Full,
    };
    Ok(Box::new(move |seed| {
        let mut options = options.clone();
        options.seed = seed;
        rubout_focal::session(options)
    }))
}
