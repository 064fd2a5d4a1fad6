//! The console that the display and the playground share: its files, and how a picture reaches it.

use std::collections::HashMap;
use std::fmt;

use nojson::{JsonObjectFormatter, RawJsonValue};
use rubout_core::{Item, Picture, Raster};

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
    ("raster.js", include_str!("../page/raster.js")),
    ("saving.js", include_str!("../page/saving.js")),
    ("scope.js", include_str!("../page/scope.js")),
];

/// A huge picture is sent in portions of this many items, so that the page stays alive.
const PORTION: usize = 20_000;

/// A member of a JSON object, if it is there and is of the type that is wanted.
pub fn member<'t, 'r, T: TryFrom<RawJsonValue<'t, 'r>>>(
    object: RawJsonValue<'t, 'r>,
    name: &str,
) -> Option<T> {
    object.to_member(name).ok()?.optional()?.try_into().ok()
}

/// What a page's scope has of a picture.
#[derive(Debug, Default)]
pub struct Seen {
    /// How many items there are of each edition of a layer.
    layers: HashMap<u64, usize>,
    /// How many portions the page will take at once.
    portions: usize,
    /// The edition of the raster.
    raster: Option<u64>,
}

impl Seen {
    /// Reads `{"layers": {EDITION: COUNT}, "portions": N, "raster": EDITION}`. What is missing has
    /// not been seen.
    pub fn read(object: RawJsonValue) -> Self {
        Self {
            layers: member(object, "layers").unwrap_or_default(),
            portions: member(object, "portions").unwrap_or_default(),
            raster: member(object, "raster"),
        }
    }

    /// The next part of what the page lacks.
    pub fn portion_of<'p>(&self, picture: &'p Picture) -> Portion<'p> {
        let mut room = PORTION.saturating_mul(self.portions.max(1));
        let layers = picture.layers().map(|(edition, items)| {
            let had = self.layers.get(&edition).copied().unwrap_or(0);
            let new = items.get(had..).unwrap_or_default();
            let new = &new[..new.len().min(room)];
            room -= new.len();
            (edition, new)
        });
        let layers = layers.collect();
        Portion { layers, is_whole: room > 0, raster: picture.raster(), raster_seen: self.raster }
    }
}

/// Every layer of a picture, each with the items that are to be sent.
#[derive(Debug)]
pub struct Portion<'p> {
    layers: Vec<(u64, &'p [Item])>,
    is_whole: bool,
    raster: Option<&'p Raster>,
    raster_seen: Option<u64>,
}

impl Portion<'_> {
    /// Whether the page will lack nothing when it has this.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Writes the members that `page/scope.js` calls a `Portion`. Items are as in a `.txt` picture.
    pub fn write(&self, object: &mut JsonObjectFormatter) -> fmt::Result {
        let layers = self.layers.iter().map(|&(edition, items)| {
            nojson::object(move |layer| {
                let items = || items.iter().map(|item| nojson::json(move |f| f.string(item)));
                layer.member("edition", edition)?;
                layer.member("items", nojson::array(|array| array.elements(items())))
            })
        });
        object.member("layers", nojson::array(|array| array.elements(layers.clone())))?;
        let raster = self.raster.map(|raster| {
            nojson::object(move |object| {
                object.member("edition", raster.edition())?;
                if self.raster_seen == Some(raster.edition()) {
                    return Ok(());
                }
                object.member("frame", nojson::object(|object| write_frame(raster, object)))
            })
        });
        object.member("raster", raster)
    }
}

/// Writes what `page/raster.js` calls a `Frame`.
fn write_frame(raster: &Raster, frame: &mut JsonObjectFormatter) -> fmt::Result {
    let dots = raster.rows().flatten().map(|&colour| char::from(b'0'.saturating_add(colour)));
    let text = raster.letters().map(|row| row.iter().map(|letter| letter.character).collect());
    frame.member("width", raster.width())?;
    frame.member("height", raster.height())?;
    frame.member("aspect", <[u32; 2]>::from(raster.aspect()))?;
    frame.member("palette", raster.palette())?;
    frame.member("dots", dots.collect::<String>())?;
    frame.member("text", text.collect::<Vec<String>>())
}
