//! The fuzz targets' properties, on seeded inputs.

use rubout_cases::seeded::{self, bytes, holds};
use rubout_cases::{Subject, replays};

use crate::subject::{SUBJECT, image_of, loads};

#[test]
fn any_file_can_be_loaded() {
    holds(bytes(), |noise| loads(&noise));
    holds((bytes(), bytes()), |(choices, edits)| {
        let mut image = image_of(&SUBJECT.program(&choices)).expect("an image");
        for edit in edits.chunks_exact(2).take(edits.len() % 8) {
            let at = usize::from(edit[0]) % image.len();
            image[at] = edit[1];
        }
        loads(&image);
    });
}

#[test]
fn any_text_can_be_checked() {
    seeded::any_text_can_be_checked(&SUBJECT);
}

#[test]
fn any_text_can_be_run() {
    seeded::any_text_can_be_run(&SUBJECT);
}

#[test]
fn any_numbers_can_be_worked() {
    seeded::any_numbers_can_be_worked(&SUBJECT);
}

/// There are only a few programs, because the screen is shown after each step that changes it.
fn for_a_few_programs(property: fn(&Subject, &[u8])) {
    let mut random = fastrand::Rng::with_seed(1985);
    for _ in 0..12 {
        property(&SUBJECT, &[(); 200].map(|()| random.u8(..)));
    }
}

#[test]
fn stepping_changes_nothing() {
    for_a_few_programs(replays::steps_alike);
}

#[test]
fn any_moment_can_be_restored() {
    for_a_few_programs(replays::restores_alike);
}
