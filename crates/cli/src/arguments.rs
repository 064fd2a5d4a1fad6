//! The options that all three commands take.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;

use clap::Args;
use rubout_core::Limits;

use crate::plot::PlotFile;

#[derive(Args)]
pub(crate) struct Common {
    /// Programs to read and run. With none, commands come from standard input
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,

    /// Go on to converse after the files have run
    #[arg(short, long)]
    pub(crate) interactive: bool,

    /// Run this line, after reading any files and instead of starting them
    #[arg(short, long = "execute", value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) execute: Vec<String>,

    /// Report every syntax error, and run nothing
    #[arg(long, conflicts_with_all = ["interactive", "teletype", "plot", "display"])]
    pub(crate) check: bool,

    /// Hold the period's own session, with its prompts, echo and editing keys
    #[arg(long)]
    pub(crate) teletype: bool,

    /// The only folder that programs can read or write [default: the current one]
    #[arg(long)]
    pub(crate) dir: Option<PathBuf>,

    /// Write the final picture as .svg, .png or .txt
    #[arg(long, value_name = "FILE")]
    pub(crate) plot: Option<PlotFile>,

    /// Show the picture live in a browser, with keyboard and mouse
    #[arg(long)]
    pub(crate) display: bool,

    /// Make FOCAL's FRAN repeatable
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,

    /// Stop any command or program after N steps
    #[arg(long, value_name = "N")]
    pub(crate) max_steps: Option<u64>,

    /// Limit the program, its variables and its picture [default: 512, or 16 for each user served]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) max_memory: Option<u32>,
}

impl Common {
    /// Applies the options to some default limits.
    pub(crate) fn limits(&self, mut limits: Limits) -> Limits {
        limits.steps = self.max_steps;
        if let Some(mebibytes) = self.max_memory {
            limits.memory = (mebibytes as usize).saturating_mul(1 << 20);
        }
        limits
    }
}

/// The options of the languages that were time-shared.
#[derive(Args)]
pub(crate) struct Sharing {
    /// Give each telnet or netcat connection a Teletype session of its own, on the loopback
    /// address unless another is named
    #[arg(long, value_name = "[ADDRESS:]PORT", value_parser = address)]
    #[arg(conflicts_with_all = ["check", "plot", "display"])]
    pub(crate) serve: Option<SocketAddr>,

    /// The most connections to serve at once
    #[arg(long, value_name = "N", default_value_t = 100, requires = "serve")]
    pub(crate) max_users: usize,
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let local = text.parse().map(|port: u16| (Ipv4Addr::LOCALHOST, port).into());
    local
        .or_else(|_| text.parse())
        .map_err(|_| "give a port, as in 2323, or an address and a port, as in 0.0.0.0:2323")
}
