//! A copy of the picture and the paper, from which any number of pages can catch up.

use std::collections::HashMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rubout_core::{Item, Picture};
use serde_json::{Value, json};

/// Paper older than this many bytes is torn off.
const PAPER_KEPT: usize = 4 << 20;
/// A huge picture arrives in portions of this many items, so that the page stays alive.
const PORTION: usize = 20_000;
/// How long a page's question is held open while nothing changes.
const LONGEST_WAIT: Duration = Duration::from_secs(20);

/// What the session is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum State {
    #[default]
    Running,
    /// The program is waiting for input.
    Waiting,
    /// The language is waiting for a command.
    Ready,
    Ended,
}

#[derive(Default)]
pub(super) struct Stage {
    scene: Mutex<Scene>,
    changed: Condvar,
}

#[derive(Default)]
struct Scene {
    version: u64,
    layers: Vec<(u64, Vec<Item>)>,
    paper: String,
    /// How many bytes of paper have been torn off.
    torn: usize,
    state: State,
    is_watched: bool,
}

impl Stage {
    fn scene(&self) -> MutexGuard<'_, Scene> {
        self.scene.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn update(&self, picture: &Picture, paper: &str, state: State) {
        let mut scene = self.scene();
        let mut old: HashMap<u64, Vec<Item>> = scene.layers.drain(..).collect();
        scene.layers.extend(picture.layers().map(|(edition, items)| {
            let mut copy = old.remove(&edition).unwrap_or_default();
            copy.extend(items.iter().skip(copy.len()).cloned());
            (edition, copy)
        }));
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
        let scene = self.scene();
        scene.is_watched && scene.state != State::Ended
    }

    pub(super) fn items(&self) -> Vec<Item> {
        self.scene().layers.iter().flat_map(|(_, items)| items).cloned().collect()
    }

    /// Waits until there is something that a page has not `seen`, and says what. The page gives the
    /// version that it last got whole, how much paper it has, and how many items of each layer.
    /// It may ask for more than one portion of items.
    pub(super) fn news(&self, seen: &Value) -> Value {
        self.scene().is_watched = true;
        let is_old = |scene: &mut Scene| seen["version"].as_u64() == Some(scene.version);
        let waited = self.changed.wait_timeout_while(self.scene(), LONGEST_WAIT, is_old);
        let (scene, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let count = |value: &Value| value.as_u64().unwrap_or(0) as usize;

        let mut room = PORTION.saturating_mul(count(&seen["portions"]).max(1));
        let layers = scene.layers.iter().map(|(edition, items)| {
            let new = items.iter().skip(count(&seen["layers"][edition.to_string()])).take(room);
            let new: Vec<String> = new.map(Item::to_string).collect();
            room -= new.len();
            json!({ "edition": edition, "items": new })
        });
        let layers: Vec<Value> = layers.collect();
        json!({
            "version": (room > 0).then_some(scene.version),
            "state": format!("{:?}", scene.state).to_lowercase(),
            "layers": layers,
            "paper": scene.paper.get(count(&seen["paper"]).saturating_sub(scene.torn)..).unwrap_or_default(),
            "paperEnd": scene.torn + scene.paper.len(),
        })
    }
}
