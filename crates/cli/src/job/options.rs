//! The options that all three commands take. The comment on each is its line of `--help`.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint, value_parser};
use clap_complete::Shell;
use rubout::Limits;
use rubout_view::{Plot, Size, Style};

use crate::files::PlotFile;

#[derive(Args)]
pub(crate) struct CommonOptions {
    /// Programs to read and run. With none, commands come from standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) files: Vec<PathBuf>,

    /// Which program to take from a zip that holds several
    #[arg(long, value_name = "NAME", requires = "files")]
    pub(crate) program: Option<String>,

    /// Go on to converse after the files have run
    #[arg(short, long)]
    pub(crate) interactive: bool,

    /// Run this line, after reading any files and instead of starting them
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) execute: Vec<String>,

    /// Report every syntax error and warning, and run nothing
    #[arg(long, conflicts_with_all = ["interactive", "teletype", "plot", "display"])]
    pub(crate) check: bool,

    /// Hold the period's own session, with its prompts, echo and editing keys
    #[arg(long)]
    pub(crate) teletype: bool,

    /// The only folder that programs can read or write [default: the current one]
    #[arg(long, value_hint = ValueHint::DirPath)]
    pub(crate) dir: Option<PathBuf>,

    /// Write the final picture as .svg, .png or .txt
    #[arg(long, value_name = "FILE", value_hint = ValueHint::AnyPath)]
    pub(crate) plot: Option<PlotFile>,

    /// Draw the plot as the scope showed it, or for print: on white, with axes
    #[arg(long, value_name = "STYLE", requires = "plot")]
    #[arg(value_parser = style_parser(), default_value = Style::default().name())]
    plot_style: Style,

    /// The plot's size in pixels, as in 800x600
    #[arg(long, value_name = "WIDTHxHEIGHT", requires = "plot")]
    plot_size: Option<Size>,

    /// Show the picture live in a browser, with keyboard and mouse
    #[arg(long)]
    pub(crate) display: bool,

    /// Make FRAN repeatable
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,

    /// Stop any command or program after N steps
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Limit the program, its variables and its picture [default: 512, or 16 for each user served]
    #[arg(long, value_name = "MIB", value_parser = value_parser!(u32).range(1..))]
    max_memory: Option<u32>,

    /// Print the manual page, in roff
    #[arg(long, exclusive = true)]
    pub(crate) man: bool,

    /// Print a script that completes the options in SHELL
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub(crate) completions: Option<Shell>,
}

impl CommonOptions {
    /// Applies the options to some default limits.
    pub(super) fn limits(&self, mut limits: Limits) -> Limits {
        limits.steps = self.max_steps;
        if let Some(mebibytes) = self.max_memory {
            limits.memory = (mebibytes as usize).saturating_mul(1 << 20);
        }
        limits
    }

    /// How the plot is to be drawn.
    pub(crate) fn plot_settings(&self) -> Plot {
        Plot::new(self.plot_style).with_size(self.plot_size)
    }
}

fn style_parser() -> impl TypedValueParser<Value = Style> {
    let names = Style::ALL.iter().map(|style| style.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Style>())
}

/// The options of the languages that were time-shared.
#[derive(Args, Default)]
pub(crate) struct ServerOptions {
    /// Give each telnet or netcat connection a Teletype session of its own, on the loopback address
    /// unless another is named
    #[arg(long = "serve", id = "serve", value_name = "[ADDRESS:]PORT", value_parser = address)]
    #[arg(conflicts_with_all = ["check", "plot", "display"])]
    pub(crate) address: Option<SocketAddr>,

    /// The most connections to serve at once
    #[arg(long, value_name = "N", default_value_t = 100, requires = "serve")]
    pub(crate) max_users: usize,
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    if let Ok(port) = text.parse::<u16>() {
        return Ok((Ipv4Addr::LOCALHOST, port).into());
    }
    text.parse()
        .map_err(|_| "give a port, as in 2323, or an address and a port, as in 0.0.0.0:2323")
}
