//! The console that the display and the playground share: its files, and how a picture reaches it.
//!
//! A page says what it has [`Seen`] of a picture, and is sent a [`Portion`] of what it lacks. Both
//! travel as JSON, and either can be flattened into a larger message.
//!
//! ```
//! use rubout_view::page::Seen;
//!
//! let output = rubout_cal::run("1.1 OPEN DISPLAY 1\n1.2 PLOT DOTS: 1, 1", "")?;
//! let seen: Seen = serde_json::from_str("{}")?;
//! let portion = seen.portion_of(&output.picture);
//! assert!(portion.is_whole());
//! assert!(serde_json::to_string(&portion)?.contains(r#""dot 1023 1023""#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::collections::HashMap;
use std::num::ParseIntError;

use rubout_core::{Item, Picture, Raster};
use serde::{Deserialize, Serialize, Serializer};

/// The console's markup, for a page to put in place of `{console}`.
pub const CONSOLE: &str = include_str!("../page/console.html");

/// The names and the texts of the files that a page must have beside it.
pub const FILES: &[(&str, &str)] = &[
    ("console.css", include_str!("../page/console.css")),
    ("console.js", include_str!("../page/console.js")),
    ("dom.js", include_str!("../page/dom.js")),
    ("hairlines.js", include_str!("../page/hairlines.js")),
    ("keyboard.js", include_str!("../page/keyboard.js")),
    ("layer.js", include_str!("../page/layer.js")),
    ("mouse.js", include_str!("../page/mouse.js")),
    ("paper.js", include_str!("../page/paper.js")),
    ("preview.js", include_str!("../page/preview.js")),
    ("raster.js", include_str!("../page/raster.js")),
    ("saving.js", include_str!("../page/saving.js")),
    ("scope.js", include_str!("../page/scope.js")),
];

/// A huge picture is sent in portions of this many items, so that the page stays alive.
const PORTION: usize = 20_000;

/// What a page's scope has of a picture.
///
/// Its JSON is `{"layers": {EDITION: COUNT}, "portions": N, "raster": EDITION}`. What is missing has
/// not been seen.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Seen {
    /// How many items there are of each edition of a layer.
    layers: HashMap<EditionKey, usize>,
    /// How many portions the page will take at once.
    portions: usize,
    /// The edition of the raster.
    raster: Option<u64>,
}

/// An edition as the key of a JSON object. In a flattened struct, serde reads keys only as strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
struct EditionKey(u64);

impl TryFrom<String> for EditionKey {
    type Error = ParseIntError;

    fn try_from(digits: String) -> Result<Self, ParseIntError> {
        digits.parse().map(Self)
    }
}

impl Seen {
    /// The next part of what the page lacks.
    pub fn portion_of<'p>(&self, picture: &'p Picture) -> Portion<'p> {
        let mut room = PORTION.saturating_mul(self.portions.max(1));
        let mut layers = Vec::new();
        for (edition, items) in picture.layers() {
            let seen = self.layers.get(&EditionKey(edition)).copied().unwrap_or(0);
            let unseen = items.get(seen..).unwrap_or_default();
            let items = &unseen[..unseen.len().min(room)];
            room -= items.len();
            layers.push(LayerUpdate { edition, items });
        }
        let raster = picture.raster().map(|raster| RasterUpdate {
            edition: raster.edition(),
            frame: (self.raster != Some(raster.edition())).then(|| Frame::new(raster)),
        });
        Portion { layers, raster, is_whole: room > 0 }
    }
}

/// Every layer of a picture, each with the items that are to be sent, and its raster if it has one.
///
/// Its JSON is what `scope.js` calls a `Portion`. Items are written as in a `.txt` picture.
#[derive(Debug, Serialize)]
pub struct Portion<'p> {
    layers: Vec<LayerUpdate<'p>>,
    raster: Option<RasterUpdate<'p>>,
    #[serde(skip)]
    is_whole: bool,
}

impl Portion<'_> {
    /// Whether the page will lack nothing when it has this.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }
}

#[derive(Debug, Serialize)]
struct LayerUpdate<'p> {
    edition: u64,
    #[serde(serialize_with = "as_lines")]
    items: &'p [Item],
}

fn as_lines<S: Serializer>(items: &[Item], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(items.iter().map(Item::to_string))
}

#[derive(Debug, Serialize)]
struct RasterUpdate<'p> {
    edition: u64,
    /// It is left out if the page has this edition.
    #[serde(skip_serializing_if = "Option::is_none")]
    frame: Option<Frame<'p>>,
}

/// What `raster.js` calls a `Frame`.
#[derive(Debug, Serialize)]
struct Frame<'p> {
    width: usize,
    height: usize,
    aspect: (u32, u32),
    palette: &'p [[u8; 3]],
    /// A digit for each dot, which is its place in the palette.
    dots: String,
    text: Vec<String>,
    /// How many times the bell has rung.
    bells: u64,
}

impl<'p> Frame<'p> {
    fn new(raster: &'p Raster) -> Self {
        let dots = raster.rows().flatten().map(|&colour| char::from(b'0'.saturating_add(colour)));
        let text = raster.letters().map(|row| row.iter().map(|letter| letter.character).collect());
        Self {
            width: raster.width(),
            height: raster.height(),
            aspect: raster.aspect(),
            palette: raster.palette(),
            dots: dots.collect(),
            text: text.collect(),
            bells: raster.bells(),
        }
    }
}
