//! Runs a case on a session, through its public interface, as a command would from a pipe.

use rubout_core::{Console, Error, ErrorKind, Files, Limits, MemoryFiles, Session, Stop};

use crate::case::{Case, Outcome};

/// Keeps a case that would never end from hanging the tests.
const USUAL_STEPS: u64 = 500_000_000;

/// Runs a case on a session that has been made with the language's own options.
///
/// The arguments that it heeds are the case's files at their start or after a flag, `-e`, `-i`,
/// `--check`, `--teletype`, `--max-steps` and `--max-memory`.
pub fn in_session(case: &Case, mut session: Session) -> Outcome {
    let mut files = MemoryFiles::default();
    for (name, text) in case.files() {
        files.replace(name, text.as_bytes()).expect("room");
    }
    session.set_files(files.clone());
    let number =
        |option| case.value_of(option).map(|value| value.parse::<u64>().expect("a number"));
    let mut limits = Limits::default();
    limits.steps = number("--max-steps").or(Some(USUAL_STEPS));
    limits.memory = number("--max-memory").map_or(limits.memory, |size| (size as usize) << 20);
    session.set_limits(limits);

    let is_data =
        |name| ["--tape", "--adc"].iter().any(|option| case.value_of(option) == Some(name));
    let names = case.arguments.iter().map(String::as_str).filter(|&name| !is_data(name));
    let programs: Vec<_> = names.filter_map(|name| Some((name, case.file(name)?))).collect();
    let mut run = Run { session, outcome: Outcome::default() };
    if case.has("--check") {
        let found: Vec<_> =
            programs.iter().flat_map(|(name, text)| run.session.review(name, text)).collect();
        run.outcome.status = found.iter().any(|error| !error.is_warning()).into();
        for error in &found {
            run.explain(error);
        }
    } else {
        run.play(case, &programs);
    }

    let Run { mut session, outcome } = run;
    let names = files.list().expect("a list");
    let files = names.into_iter().filter_map(|name| Some((name.clone(), files.read(&name).ok()?)));
    Outcome {
        paper: session.take_paper(),
        plot: session.picture().to_string(),
        files: files.collect(),
        ..outcome
    }
}

struct Run {
    session: Session,
    outcome: Outcome,
}

impl Run {
    fn play(&mut self, case: &Case, programs: &[(&str, &str)]) {
        let line = case.value_of("-e");
        let console = match (case.has("--teletype"), programs.is_empty() && line.is_none()) {
            (true, _) => Console::Teletype,
            (false, is_bare) if is_bare || case.has("-i") => Console::Commands,
            _ => Console::Answers,
        };
        self.session.set_console(console);
        self.session.set_helpful(console != Console::Teletype);
        let load = |(name, text): &(&str, &str)| self.session.load(name, text).err();
        let errors: Vec<_> = programs.iter().filter_map(load).collect();
        match line {
            _ if !errors.is_empty() => {}
            Some(line) => self.session.enter(line),
            None if programs.is_empty() => {}
            None => self.session.start(),
        }
        self.session.type_keys(&case.keys());
        self.session.end_input();
        let mut stops = errors.into_iter().map(Stop::Failed);
        loop {
            let stop = stops.next().unwrap_or_else(|| self.session.run(u64::MAX));
            for warning in self.session.take_warnings() {
                self.explain(&warning);
            }
            match stop {
                Stop::Failed(error) => {
                    for error in error.all() {
                        self.explain(error);
                    }
                    self.outcome.status |= i32::from(console != Console::Teletype);
                    if console == Console::Answers || error.kind() == ErrorKind::InputEnded {
                        return;
                    }
                }
                Stop::Interrupted if console != Console::Teletype => {
                    self.outcome.status = 1;
                    return;
                }
                Stop::Interrupted | Stop::Paused | Stop::OutOfFuel => {}
                Stop::Timer(time) => self.session.elapse(time),
                _ => return,
            }
        }
    }

    fn explain(&mut self, error: &Error) {
        let kind = if error.is_warning() { "warning" } else { "error" };
        self.outcome.errors += &format!("{kind}: {error}\n");
        let text = error.location().map(|location| location.text());
        let notes = text.into_iter().chain(error.callers()).chain(error.advice());
        self.outcome.errors.extend(notes.flat_map(|note| [note, "\n"]));
    }
}
