//! A copy of the picture and the paper, from which any number of pages can catch up.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rubout::Picture;
use rubout_view::page::{Portion, Seen};
use serde::{Deserialize, Serialize};

/// Paper older than this many bytes is torn off.
const PAPER_KEPT: usize = 4 << 20;
/// How long a page's question is held open while nothing changes.
const POLL_TIMEOUT: Duration = Duration::from_secs(20);

/// What the session is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum PageState {
    #[default]
    Running,
    /// The program is waiting for input.
    Waiting,
    /// The language is waiting for a command.
    Ready,
    Ended,
}

/// What a page has, which it sends when it asks for news.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Poll {
    /// The version of the scene that it last got whole.
    version: Option<u64>,
    run: Option<u64>,
    /// How many bytes of paper it has.
    paper: usize,
    #[serde(flatten)]
    scope: Seen,
}

/// What a page lacks, or the next portion of that. `page.js` has the same type.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct News<'s> {
    /// There is none while there is more of the picture to come.
    version: Option<u64>,
    run: u64,
    state: PageState,
    #[serde(flatten)]
    portion: Portion<'s>,
    /// Whether some paper was torn off before the page could take it.
    is_torn: bool,
    paper: &'s str,
    paper_end: usize,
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

    /// Waits until there is something that a page lacks, and says what, as JSON.
    pub(super) fn news(&self, poll: &Poll) -> serde_json::Result<String> {
        self.lock().is_watched = true;
        let is_old = |scene: &mut Scene| poll.version == Some(scene.version);
        let waited = self.changed.wait_timeout_while(self.lock(), POLL_TIMEOUT, is_old);
        let (scene, _) = waited.unwrap_or_else(PoisonError::into_inner);
        serde_json::to_string(&scene.news(poll))
    }
}

impl Scene {
    fn news(&self, poll: &Poll) -> News<'_> {
        let portion = match poll.run {
            Some(run) if run != self.run => Seen::default().portion_of(&self.picture),
            _ => poll.scope.portion_of(&self.picture),
        };
        News {
            version: portion.is_whole().then_some(self.version),
            run: self.run,
            state: self.state,
            portion,
            is_torn: poll.paper < self.torn,
            paper: self.paper.get(poll.paper.saturating_sub(self.torn)..).unwrap_or_default(),
            paper_end: self.torn + self.paper.len(),
        }
    }
}
