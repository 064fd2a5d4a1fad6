//! Runs every lesson of the tours in `docs/tour`, whose README gives a lesson's shape.

use std::collections::HashSet;
use std::path::Path;

use rubout::{Language, Limits, Session, Stop};

#[derive(Default)]
struct Lesson {
    title: String,
    /// The text outside the fenced blocks.
    prose: String,
    /// Each fenced block's tag and text.
    blocks: Vec<(String, String)>,
}

impl Lesson {
    fn block(&self, tag: &str) -> Option<&str> {
        self.blocks.iter().find(|block| block.0 == tag).map(|block| &block.1[..])
    }
}

fn lessons(page: &str) -> Vec<Lesson> {
    let mut lessons: Vec<Lesson> = Vec::new();
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        if let Some(title) = line.strip_prefix("## ") {
            lessons.push(Lesson { title: title.to_owned(), ..Lesson::default() });
        } else if let Some(lesson) = lessons.last_mut() {
            if let Some(tag) = line.strip_prefix("```") {
                let block = lines.by_ref().take_while(|&line| line != "```");
                lesson.blocks.push((tag.to_owned(), block.flat_map(|line| [line, "\n"]).collect()));
            } else {
                lesson.prose.extend([line, "\n"]);
            }
        }
    }
    lessons
}

/// Runs a program to its end, with time passing as fast as it asks.
fn run(session: &mut Session, program: &str, keys: &str) -> Result<(), String> {
    let mut limits = Limits::default();
    limits.steps = Some(50_000_000);
    session.set_limits(limits);
    if let Some(found) = session.review("lesson", program).first() {
        return Err(format!("checking it gives: {found}"));
    }
    session.load("lesson", program).map_err(|error| error.to_string())?;
    session.start();
    session.type_keys(keys);
    session.end_input();
    loop {
        match session.run(u64::MAX) {
            Stop::Finished => break,
            Stop::Timer(time) => session.elapse(time),
            Stop::OutOfFuel => {}
            Stop::Failed(error) => return Err(error.to_string()),
            other => return Err(format!("it stops with {other:?}")),
        }
    }
    match session.take_warnings().first() {
        Some(warning) => Err(format!("it warns: {warning}")),
        None => Ok(()),
    }
}

fn has_picture(session: &Session) -> bool {
    let picture = session.picture();
    picture.items().next().is_some() || picture.raster().is_some()
}

/// Checks a lesson, and says whether it draws. It must if its program has one of the `drawing` words.
fn check(lesson: &Lesson, language: Language, drawing: &[&str]) -> Result<bool, String> {
    let tags: Vec<&str> = lesson.blocks.iter().map(|block| &block.0[..]).collect();
    let after_program = tags.strip_prefix(&[language.name()]);
    if !matches!(after_program, Some([] | ["keys" | "paper"] | ["keys", "paper"])) {
        return Err(format!("its blocks are {tags:?}"));
    }
    let last_paragraph = lesson.prose.trim().rsplit("\n\n").next().unwrap_or_default();
    if !last_paragraph.starts_with("**Try it:**") {
        return Err("it does not end with something to try".into());
    }

    let (program, mut session) = (&lesson.blocks[0].1, language.session());
    run(&mut session, program, lesson.block("keys").unwrap_or_default())?;
    let paper = session.take_paper();
    if lesson.block("paper").is_some_and(|shown| !visible(shown).eq(visible(&paper))) {
        return Err(format!("it prints:\n{paper}"));
    }
    let draws = drawing.iter().any(|word| program.to_uppercase().contains(word));
    if draws && !has_picture(&session) {
        return Err("it draws nothing".into());
    }
    if !draws && paper.trim().is_empty() {
        return Err("it neither prints nor draws".into());
    }
    Ok(draws)
}

/// The lines of some paper, without the blanks at their ends, which a page cannot show.
fn visible(paper: &str) -> impl Iterator<Item = &str> {
    paper.trim_end().lines().map(str::trim_end)
}

fn check_tour(language: Language, drawing: &[&str]) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join(format!("../../docs/tour/{}.md", language.name()));
    let page = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path:?}: {error}"));
    let lessons = lessons(&page);
    let titles: HashSet<_> = lessons.iter().map(|lesson| lesson.title.to_lowercase()).collect();
    assert!(lessons.len() >= 7, "there are only {} lessons", lessons.len());
    assert_eq!(titles.len(), lessons.len(), "each lesson needs a link of its own");

    let (mut failures, mut draws) = (Vec::new(), false);
    for lesson in &lessons {
        match check(lesson, language, drawing) {
            Ok(has_drawn) => draws |= has_drawn,
            Err(why) => failures.push(format!("{}: {why}", lesson.title)),
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
    assert!(draws, "no lesson draws");
}

#[test]
#[cfg(feature = "cal")]
fn cal() {
    check_tour(Language::Cal, &["PLOT "]);
}

#[test]
#[cfg(feature = "focal")]
fn focal() {
    check_tour(Language::Focal, &["FDIS("]);
}

#[test]
#[cfg(feature = "bk0010")]
fn bk0010() {
    check_tour(Language::Bk0010, &["FT(", "FV("]);
}

#[test]
#[cfg(feature = "dial")]
fn dial() {
    check_tour(Language::Dial, &["FRAME "]);
}
