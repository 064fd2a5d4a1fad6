//! The live display: one page in a browser, showing the scope and the paper.

mod scene;
mod server;

use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

use rubout_core::{Error, Picture};
use scene::Stage;
pub(crate) use scene::State;
use server::{Heading, PageEvent};

use crate::events::Event;
use crate::profile::Profile;
use crate::report::say;
use crate::trouble::Trouble;

/// How often the page hears from a busy program.
const FRAME: Duration = Duration::from_millis(25);

pub(crate) struct Display {
    stage: Arc<Stage>,
    paper: String,
    published: Instant,
}

impl Display {
    /// Starts serving the page, and opens it in the user's browser.
    pub(crate) fn open(
        profile: &'static Profile,
        events: SyncSender<Event>,
    ) -> Result<Self, Trouble> {
        let stage = Arc::new(Stage::default());
        let heading = Heading { title: profile.title, command: profile.command };
        let deliver = move |event| {
            let event = match event {
                PageEvent::Keys(keys) => Event::PageKeys(keys),
                PageEvent::Interrupt => Event::PageInterrupt,
                PageEvent::Point(at, switch) => Event::Point(at, switch),
            };
            events.send(event).is_ok()
        };
        let address = server::start(heading, Arc::clone(&stage), deliver)
            .map_err(Trouble::cannot("serve the display"))?;
        say(format_args!("The display is at {address}"));
        let _ = std::thread::Builder::new().spawn(move || browse(&address));
        Ok(Self { stage, paper: String::new(), published: Instant::now() })
    }

    pub(crate) fn print(&mut self, paper: &str) {
        self.paper.push_str(paper);
    }

    pub(crate) fn explain(&mut self, error: &Error) {
        error.all().for_each(|error| self.print(&format!("({error})\n")));
    }

    /// Publishes a running program's progress, unless that has just been done.
    pub(crate) fn keep_up(&mut self, picture: &Picture) {
        if self.published.elapsed() >= FRAME {
            self.publish(picture, State::Running);
        }
    }

    pub(crate) fn publish(&mut self, picture: &Picture, state: State) {
        self.stage.update(picture, &std::mem::take(&mut self.paper), state);
        self.published = Instant::now();
    }

    /// Gives any page a moment to take the last of the paper, and a copy of the picture to save.
    pub(crate) fn close(mut self, picture: &Picture) {
        const FAREWELL: Duration = Duration::from_millis(400);
        if self.stage.is_watched_live() {
            self.publish(picture, State::Ended);
            std::thread::sleep(FAREWELL);
        }
    }
}

/// Tries `$BROWSER`, or else the system's ways of opening an address. If none works, the address
/// has been printed.
fn browse(address: &str) {
    let commands = match std::env::var_os("BROWSER") {
        Some(browser) => {
            let mut command = Command::new(browser);
            command.arg(address);
            vec![command]
        }
        None => open::commands(address),
    };
    for mut command in commands {
        if command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status().is_ok()
        {
            return;
        }
    }
}
