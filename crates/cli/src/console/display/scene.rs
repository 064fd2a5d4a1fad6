//! A copy of the picture and the paper, from which any number of pages can catch up.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use rubout::Picture;
use rubout_view::page::{Portion, Seen};
use serde::{Deserialize, Serialize};
use tokio::sync::watch;

/// Paper older than this many bytes is torn off.
const PAPER_KEPT: usize = 4 << 20;
/// How long a page's poll is held open while nothing changes.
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

/// The scene, as the session's thread writes it and the server's reads it.
#[derive(Default)]
pub(super) struct SharedScene {
    scene: watch::Sender<Scene>,
    is_watched: AtomicBool,
}

impl SharedScene {
    pub(super) fn update(&self, picture: &Picture, paper: &str, state: PageState) {
        self.scene.send_modify(|scene| scene.update(picture, paper, state));
    }

    /// Whether there has been a page, and it has not been told that the program has ended.
    pub(super) fn is_watched_live(&self) -> bool {
        self.is_watched.load(Ordering::Relaxed) && self.scene.borrow().state != PageState::Ended
    }

    pub(super) fn picture(&self) -> Picture {
        self.scene.borrow().picture.clone()
    }

    /// Waits a while for something that a page lacks, and gives the news as JSON.
    pub(super) async fn news(&self, poll: &Poll) -> serde_json::Result<String> {
        self.is_watched.store(true, Ordering::Relaxed);
        let mut changes = self.scene.subscribe();
        let change = changes.wait_for(|scene| poll.version != Some(scene.version));
        let _ = tokio::time::timeout(POLL_TIMEOUT, change).await;
        serde_json::to_string(&self.scene.borrow().news(poll))
    }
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
}

impl Scene {
    fn update(&mut self, picture: &Picture, paper: &str, state: PageState) {
        if self.state == PageState::Ended {
            self.run += 1;
            self.picture = Picture::default();
        }
        self.picture.catch_up(picture);
        self.paper.push_str(paper);
        if self.paper.len() > 2 * PAPER_KEPT {
            let torn = self.paper.floor_char_boundary(self.paper.len() - PAPER_KEPT);
            self.paper.drain(..torn);
            self.torn += torn;
        }
        self.version += 1;
        self.state = state;
    }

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
