//! A copy of the picture and the paper, from which any number of pages can catch up.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use nojson::RawJsonValue;
use rubout::Picture;
use rubout_view::page::{Seen, member};

/// Paper older than this many bytes is torn off.
const PAPER_KEPT: usize = 4 << 20;
/// How long a page's question is held open while nothing changes.
const POLL_TIMEOUT: Duration = Duration::from_secs(20);

/// What the session is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum PageState {
    #[default]
    Running,
    /// The program is waiting for input.
    Waiting,
    /// The language is waiting for a command.
    Ready,
    Ended,
}

impl PageState {
    fn name(self) -> &'static str {
        match self {
            Self::Running => "running",
            Self::Waiting => "waiting",
            Self::Ready => "ready",
            Self::Ended => "ended",
        }
    }
}

#[derive(Default)]
pub(super) struct SharedScene {
    scene: Mutex<Scene>,
    changed: Condvar,
}

#[derive(Default)]
struct Scene {
    version: u64,
    /// How many sessions have ended before this one. Each numbers its layers afresh.
    run: u64,
    picture: Picture,
    paper: String,
    /// How many bytes of paper have been torn off.
    torn: usize,
    state: PageState,
    is_watched: bool,
}

impl SharedScene {
    fn lock(&self) -> MutexGuard<'_, Scene> {
        self.scene.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn update(&self, picture: &Picture, paper: &str, state: PageState) {
        let mut scene = self.lock();
        if scene.state == PageState::Ended {
            (scene.run, scene.picture) = (scene.run + 1, Picture::default());
        }
        scene.picture.catch_up(picture);
        scene.paper.push_str(paper);
        if scene.paper.len() > 2 * PAPER_KEPT {
            let torn = scene.paper.floor_char_boundary(scene.paper.len() - PAPER_KEPT);
            scene.paper.drain(..torn);
            scene.torn += torn;
        }
        (scene.version, scene.state) = (scene.version + 1, state);
        self.changed.notify_all();
    }

    /// Whether there has been a page, and it has not been told that the program has ended.
    pub(super) fn is_watched_live(&self) -> bool {
        let scene = self.lock();
        scene.is_watched && scene.state != PageState::Ended
    }

    pub(super) fn picture(&self) -> Picture {
        self.lock().picture.clone()
    }

    /// Waits until there is something that a page has not `seen`, and says what, as JSON. The page
    /// gives the version that it last got whole, how much paper it has, and what its scope has.
    pub(super) fn news(&self, seen: RawJsonValue) -> String {
        self.lock().is_watched = true;
        let is_old = |scene: &mut Scene| member(seen, "version") == Some(scene.version);
        let waited = self.changed.wait_timeout_while(self.lock(), POLL_TIMEOUT, is_old);
        let (scene, _) = waited.unwrap_or_else(PoisonError::into_inner);

        let is_same_run = member(seen, "run").is_none_or(|run: u64| run == scene.run);
        let scope = if is_same_run { Seen::read(seen) } else { Seen::default() };
        let portion = scope.portion_of(&scene.picture);
        let had: usize = member(seen, "paper").unwrap_or(0);
        let paper = scene.paper.get(had.saturating_sub(scene.torn)..).unwrap_or_default();
        let news = nojson::object(|news| {
            news.member("version", portion.is_whole().then_some(scene.version))?;
            news.member("run", scene.run)?;
            news.member("state", scene.state.name())?;
            portion.write(news)?;
            news.member("isTorn", had < scene.torn)?;
            news.member("paper", paper)?;
            news.member("paperEnd", scene.torn + scene.paper.len())
        });
        news.to_string()
    }
}
