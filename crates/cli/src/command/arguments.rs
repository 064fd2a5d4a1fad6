//! The options that all three commands take.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, ValueHint, value_parser};
use rubout_core::Limits;
use rubout_view::{Plot, Size, Style};

use crate::files::PlotFile;

pub(crate) fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
}

pub(crate) fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

/// An option that names a file to read, which a plot may not overwrite.
pub(crate) fn input(name: &'static str, help: &'static str) -> Arg {
    option(name, "FILE", help).value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath)
}

/// Every command takes `--seed`, but only one whose language `is_random` offers it.
pub(crate) fn common(is_random: bool) -> Vec<Arg> {
    vec![
        input("files", "Programs to read and run. With none, commands come from standard input")
            .long(None)
            .action(ArgAction::Append),
        flag("interactive", "Go on to converse after the files have run").short('i'),
        option("execute", "TEXT", "Run this line, after reading any files and instead of starting them")
            .short('e')
            .action(ArgAction::Append)
            .allow_hyphen_values(true),
        flag("check", "Report every syntax error and warning, and run nothing")
            .conflicts_with_all(["interactive", "teletype", "plot", "display"]),
        flag("teletype", "Hold the period's own session, with its prompts, echo and editing keys"),
        option("dir", "DIR", "The only folder that programs can read or write [default: the current one]")
            .value_parser(value_parser!(PathBuf))
            .value_hint(ValueHint::DirPath),
        option("plot", "FILE", "Write the final picture as .svg, .png or .txt")
            .value_parser(value_parser!(PlotFile))
            .value_hint(ValueHint::AnyPath),
option("plot-style", "STYLE", "Draw the plot as the scope showed it, or for print: on white, with axes")
.value_parser(PossibleValuesParser::new(Style::ALL.iter().map(|style| style.name())).try_map(|name| name.parse::<Style>()))
.default_value(Style::default().name())
.requires("plot"),
option("plot-size", "WIDTHxHEIGHT", "The plot's size in pixels, as in 800x600")
.value_parser(value_parser!(Size))
.requires("plot"),
flag("display", "Show the picture live in a browser, with keyboard and mouse"),
        option("seed", "N", "Make FRAN repeatable").value_parser(value_parser!(u64)).hide(!is_random),
        option("max-steps", "N", "Stop any command or program after N steps").value_parser(value_parser!(u64)),
        option("max-memory", "MIB", "Limit the program, its variables and its picture [default: 512, or 16 for each user served]")
            .value_parser(value_parser!(u32).range(1..)),
flag("man", "Print the manual page, in roff").exclusive(true),
option("completions", "SHELL", "Print a script that completes the options in SHELL")
.value_parser(value_parser!(clap_complete::Shell)).exclusive(true),
    ]
}

/// The options of the languages that were time-shared.
pub(crate) fn sharing() -> [Arg; 2] {
    let help = "Give each telnet or netcat connection a Teletype session of its own, on the \
                loopback address unless another is named";
    [
        option("serve", "[ADDRESS:]PORT", help)
            .value_parser(address)
            .conflicts_with_all(["check", "plot", "display"]),
        option("max-users", "N", "The most connections to serve at once")
            .value_parser(value_parser!(usize))
            .default_value("100")
            .requires("serve"),
    ]
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let local = text.parse().map(|port: u16| (Ipv4Addr::LOCALHOST, port).into());
    local
        .or_else(|_| text.parse())
        .map_err(|_| "give a port, as in 2323, or an address and a port, as in 0.0.0.0:2323")
}

/// What [`common`] and [`sharing`] have been given.
pub(crate) struct CommonOptions {
    pub(crate) files: Vec<PathBuf>,
    pub(crate) interactive: bool,
    pub(crate) execute: Vec<String>,
    pub(crate) check: bool,
    pub(crate) teletype: bool,
    pub(crate) dir: Option<PathBuf>,
    pub(crate) plot: Option<PlotFile>,
    pub(crate) display: bool,
    pub(crate) seed: Option<u64>,
    /// The address, and the most users.
    pub(crate) serve: Option<(SocketAddr, usize)>,
    max_steps: Option<u64>,
    max_memory: Option<u32>,
}

impl CommonOptions {
    pub(crate) fn new(given: &ArgMatches) -> Self {
        let address = given.try_get_one("serve").ok().flatten().copied();
        let look = Plot::new(given.get_one("plot-style").copied().unwrap_or_default())
            .with_size(given.get_one("plot-size").copied());
        Self {
            files: given.get_many("files").unwrap_or_default().cloned().collect(),
            interactive: given.get_flag("interactive"),
            execute: given.get_many("execute").unwrap_or_default().cloned().collect(),
            check: given.get_flag("check"),
            teletype: given.get_flag("teletype"),
            dir: given.get_one("dir").cloned(),
            plot: given.get_one("plot").cloned().map(|file: PlotFile| file.with_look(look)),
            display: given.get_flag("display"),
            seed: given.get_one("seed").copied(),
            serve: address.and_then(|address| Some((address, *given.get_one("max-users")?))),
            max_steps: given.get_one("max-steps").copied(),
            max_memory: given.get_one("max-memory").copied(),
        }
    }

    /// Applies the options to some default limits.
    pub(crate) fn limits(&self, mut limits: Limits) -> Limits {
        limits.steps = self.max_steps;
        if let Some(mebibytes) = self.max_memory {
            limits.memory = (mebibytes as usize).saturating_mul(1 << 20);
        }
        limits
    }
}
