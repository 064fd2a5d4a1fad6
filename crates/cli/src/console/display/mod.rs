//! The live display: one page in a browser, showing the scope and the paper.

mod browser;
mod scene;
mod server;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use rubout::{Error, Language, Picture, Session};
use scene::{PageState, SharedScene};
use server::PageEvent;

use crate::console::channel;
use crate::driver::{Console, Ending, Event, Mode, State};
use crate::error::CliError;
use crate::job::Job;
use crate::report::say;

/// How often the page hears from a busy program.
const FRAME_TIME: Duration = Duration::from_millis(25);
const HOW_TO_SEE: &str = "To see the picture, add --display, or --plot FILE.svg";

/// Another console, with a page beside it if one is asked for or turns out to be needed.
pub(crate) struct Display<'j> {
    job: &'j Job,
    inner: Box<dyn Console + 'j>,
    page: Option<Page>,
    /// What has been printed since the page was last told.
    paper: String,
    /// Whether a program that draws would still have its picture go unseen and unmentioned.
    is_undecided: bool,
    /// Whether anyone has typed on the page.
    has_page_keys: bool,
}

struct Page {
    scene: Arc<SharedScene>,
    events: Receiver<PageEvent>,
    published: Instant,
}

impl Page {
    /// Starts serving the page, and opens it in the user's browser.
    fn open(language: Language) -> Result<Self, CliError> {
        let scene = Arc::new(SharedScene::default());
        let (sender, events) = channel::waking();
        let deliver = move |event| sender.send(event);
        let address = server::start(language, Arc::clone(&scene), deliver)
            .map_err(CliError::cannot("serve the display"))?;
        say(format_args!("The display is at {address}"));
        let _ = std::thread::Builder::new().spawn(move || browser::browse(&address));
        Ok(Self { scene, events, published: Instant::now() })
    }
}

impl<'j> Display<'j> {
    pub(crate) fn new(job: &'j Job, inner: Box<dyn Console + 'j>) -> Result<Self, CliError> {
        let page = job.options.display.then(|| Page::open(job.profile.language)).transpose()?;
        let is_undecided = page.is_none() && job.options.plot.is_none();
        Ok(Self { job, inner, page, paper: String::new(), is_undecided, has_page_keys: false })
    }

    /// Keeps serving the picture of a session that has run its course, until the user has finished
    /// with it. Gives how the command should end, unless the user wants the job run again.
    pub(crate) fn close(&mut self, session: &mut Session, ending: Ending) -> Option<Ending> {
        /// Time for the page to take the last of the paper, and a copy of the picture to save.
        const LAST_POLL: Duration = Duration::from_millis(400);
        self.open_if_needed(session);
        self.hint_if_unseen(session.picture());
        let Some(page) = &self.page else { return Some(ending) };
        if let Ending::Finished = ending {
            return self.linger(session);
        }
        if page.scene.is_watched_live() {
            self.publish(session.picture(), State::Ended);
            std::thread::sleep(LAST_POLL);
        }
        Some(ending)
    }

    fn linger(&mut self, session: &mut Session) -> Option<Ending> {
        self.publish(session.picture(), State::Ended);
        say("The program has ended. Its picture stays until you press Ctrl-C.");
        loop {
            match self.page_event() {
                Some(PageEvent::Restart) => {
                    self.publish_now(&Picture::default(), PageState::Running);
                    return None;
                }
                Some(PageEvent::Leave) => return Some(Ending::Left),
                Some(_) => continue,
                None => {}
            }
            match self.inner.next(session, State::Ended) {
                Some(Event::End(ending)) => return Some(ending),
                Some(Event::Interrupt | Event::Abort | Event::Leave) => return Some(Ending::Left),
                _ => {}
            }
        }
    }

    /// Opens the page for a program that draws, or says that its picture will go unseen.
    fn open_if_needed(&mut self, session: &Session) {
        if !(self.is_undecided && session.needs_display()) {
            return;
        }
        self.is_undecided = false;
        if self.inner.is_live() && io::stdout().is_terminal() {
            self.page = Page::open(self.job.profile.language).map_err(say).ok();
        }
        if self.page.is_none() {
            say(format_args!("TTY IO ONLY\n{HOW_TO_SEE}"));
        }
    }

    /// Tells a person at a terminal, once, that a program has drawn where they cannot see.
    fn hint_if_unseen(&mut self, picture: &Picture) {
        let is_unseen = self.is_undecided && picture.items().next().is_some();
        if is_unseen && self.inner.is_live() && self.mode() != Mode::Teletype {
            self.is_undecided = false;
            say(HOW_TO_SEE);
        }
    }

    /// Brings the page up to date, unless the program is busy and that has just been done.
    fn publish(&mut self, picture: &Picture, state: State) {
        let is_recent =
            self.page.as_ref().is_some_and(|page| page.published.elapsed() < FRAME_TIME);
        let state = match state {
            State::Running if is_recent => return,
            State::Running => PageState::Running,
            // It is only keeping to its pace.
            State::Asking(Some(_)) if self.job.profile.has_screen => PageState::Running,
            State::Asking(_) => PageState::Waiting,
            State::Ready => PageState::Ready,
            State::Ended => PageState::Ended,
        };
        self.publish_now(picture, state);
    }

    fn publish_now(&mut self, picture: &Picture, state: PageState) {
        let Some(page) = &mut self.page else { return };
        page.scene.update(picture, &std::mem::take(&mut self.paper), state);
        page.published = Instant::now();
    }

    fn page_event(&self) -> Option<PageEvent> {
        self.page.as_ref()?.events.try_recv().ok()
    }

    fn page_keys(&mut self, keys: String, state: State) -> String {
        self.has_page_keys = true;
        if self.job.has_raw_keys() {
            return keys;
        }
        // The page sends Backspace as RUBOUT.
        if state == State::Ready {
            self.paper += &keys.replace('\r', "\n").replace('\x7F', "\\");
        }
        keys.replace('\x7F', &self.job.profile.backspace.to_string())
    }
}

impl Console for Display<'_> {
    fn mode(&self) -> Mode {
        self.inner.mode()
    }

    fn is_live(&self) -> bool {
        self.page.is_some() || self.inner.is_live()
    }

    fn has_user(&self) -> bool {
        self.has_page_keys || self.inner.has_user()
    }

    fn loading(&mut self, share: f32) -> ControlFlow<()> {
        self.inner.loading(share)
    }

    fn print(&mut self, paper: &str) {
        self.inner.print(paper);
        // A page that opens late shows what was printed in the slice that called for it.
        if self.page.is_none() {
            self.paper.clear();
        }
        if self.page.is_some() || self.is_undecided {
            self.paper += paper;
        }
    }

    fn show(&mut self, picture: &Picture) {
        self.inner.show(picture);
    }

    fn explain(&mut self, error: &Error) {
        self.inner.explain(error);
        for error in error.all() {
            self.paper += &format!("({error})\n");
        }
    }

    fn next(&mut self, session: &mut Session, state: State) -> Option<Event> {
        self.open_if_needed(session);
        if state == State::Ready {
            self.hint_if_unseen(session.picture());
        }
        if self.page.is_none() {
            return self.inner.next(session, state);
        }
        self.publish(session.picture(), state);
        if let Some(event) = self.page_event() {
            return Some(match event {
                PageEvent::Keys(keys) => Event::Keys(self.page_keys(keys, state)),
                PageEvent::Interrupt => Event::Interrupt,
                PageEvent::Point(at, switch) => Event::Point(at, switch),
                PageEvent::Restart | PageEvent::Leave => return None,
            });
        }
        let event = self.inner.next(session, state)?;
        match &event {
            // A program that is waiting can still be answered from the page.
            Event::EndOfInput if state != State::Ready && !self.inner.is_live() => return None,
            Event::Keys(line) if state == State::Ready && self.mode() == Mode::Editor => {
                self.paper += self.job.profile.language.prompt();
                self.paper += &line.replace('\r', "\n");
            }
            _ => {}
        }
        Some(event)
    }

    fn notify(&mut self, message: &str) {
        self.inner.notify(message);
        self.paper += &format!("({message})\n");
    }

    fn prompt(&mut self, notice: Option<&str>, prompt: &str) {
        self.inner.prompt(notice, prompt);
        if let Some(notice) = notice {
            self.paper += &format!("({notice})\n");
        }
        self.paper += prompt;
    }

    fn resume(&mut self) {
        self.inner.resume();
    }

    fn finish(&mut self) -> Option<Ending> {
        self.inner.finish()
    }
}
