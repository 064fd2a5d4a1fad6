//! The messages that carry a picture to a page.

use rubout_core::Picture;
use rubout_view::page::Seen;
use serde_json::{Value, json};

use crate::rasters::raster;
use crate::support::cal;

/// What a page is sent, and whether that is all it lacked.
fn portion(picture: &Picture, seen: Value) -> (Value, bool) {
    let seen: Seen = serde_json::from_value(seen).unwrap();
    let portion = seen.portion_of(picture);
    (serde_json::to_value(&portion).unwrap(), portion.is_whole())
}

fn edition(picture: &Picture) -> u64 {
    picture.layers().next().unwrap().0
}

#[test]
fn a_page_is_sent_only_the_items_that_it_lacks() {
    let picture = cal("PLOT: X, X FOR X = -1, 1");
    let edition = edition(&picture);
    for (count, items) in [
        (0, json!(["text 0 0 D", "line 0 0 1023 1023"])),
        (1, json!(["line 0 0 1023 1023"])),
        (2, json!([])),
        (3, json!([])),
    ] {
        let wanted = json!({"layers": [{"edition": edition, "items": items}], "raster": null});
        let seen = json!({"layers": {edition.to_string(): count}, "raster": null});
        assert_eq!(portion(&picture, seen), (wanted, true));
    }
}

#[test]
fn a_huge_picture_comes_in_as_many_portions_as_the_page_will_take() {
    let picture = cal("PLOT DOTS: 0, 0 FOR I = 1 TO 30000");
    for (portions, count, is_whole) in [(0, 20_000, false), (1, 20_000, false), (2, 30_001, true)] {
        let sent = portion(&picture, json!({"portions": portions}));
        let items = sent.0["layers"][0]["items"].as_array().unwrap();
        assert_eq!((items.len(), sent.1), (count, is_whole));
    }
}

#[test]
fn a_raster_is_sent_once() {
    let picture = raster([0, 1, 1, 0, 0, 0, 2, 3]);
    let edition = picture.raster().unwrap().edition();
    let frame = json!({
        "width": 4,
        "height": 2,
        "aspect": [4, 3],
        "palette": [[0, 0, 0], [255, 255, 255], [255, 0, 0], [0, 255, 0]],
        "dots": "01100023",
        "text": ["Я⣿"],
        "bells": 0,
    });
    let (first, _) = portion(&picture, json!({}));
    assert_eq!(first, json!({"layers": [], "raster": {"edition": edition, "frame": frame}}));
    let (next, _) = portion(&picture, json!({"raster": edition}));
    assert_eq!(next["raster"], json!({"edition": edition}));
}
