//! A generated program does the same, however its run is cut up. The fuzz targets and the seeded
//! tests both call these.

use rubout_core::{Console, Error, ErrorKind, Session, Stop};

use crate::properties::{assert_is_clear, confined};
use crate::subject::Subject;

/// A program that some bytes have chosen, and what it has done so far.
struct Run {
    session: Session,
    errors: Vec<Error>,
    is_over: bool,
}

/// The paper, the picture and the errors.
type Outcome = (String, String, Vec<Error>);

fn session(subject: &Subject, variant: u8) -> Session {
    let mut session = confined(subject, variant & 3);
    session.set_console(Console::Answers);
    session
}

impl Run {
    fn new(subject: &Subject, variant: u8, program: &str) -> Self {
        let mut session = session(subject, variant);
        assert_eq!(session.check("made", program), Ok(()), "{program}");
        assert_eq!(session.load("made", program), Ok(()), "{program}");
        session.start();
        session.type_keys("3\n-2\n10\n1\n");
        session.end_input();
        Self { session, errors: Vec::new(), is_over: false }
    }

    fn turn(&mut self, advance: impl FnOnce(&mut Session) -> Stop) {
        match advance(&mut self.session) {
            Stop::Finished | Stop::Input => self.is_over = true,
            Stop::Timer(time) => self.session.elapse(time),
            Stop::Failed(error) => {
                assert_is_clear(&error);
                self.errors.push(error);
            }
            _ => {}
        }
    }

    fn finish(mut self, mut advance: impl FnMut(&mut Session) -> Stop) -> Outcome {
        while !self.is_over {
            self.turn(&mut advance);
        }
        (self.session.take_paper(), self.session.picture().to_string(), self.errors)
    }
}

fn in_one_go(session: &mut Session) -> Stop {
    session.run(u64::MAX)
}

fn assert_alike(one: &Outcome, other: &Outcome, program: &str) {
    // A limit on steps may fall a few instructions apart in two runs, and a restore renews it.
    if !one.2.iter().chain(&other.2).any(|error| error.kind() == ErrorKind::Limit) {
        assert_eq!(one, other, "{program}");
    }
}

/// The program is valid. It does the same in one go, an instruction at a time, and a line at a time
/// with a host looking on.
pub fn steps_alike(subject: &Subject, choices: &[u8]) {
    let &[variant, ref choices @ ..] = choices else { return };
    let program = subject.program(choices);
    let run = || Run::new(subject, variant, &program);
    let whole = run().finish(in_one_go);
    assert_alike(&whole, &run().finish(|session| session.run(1)), &program);

    let mut looks = 0..20;
    let debugged = run().finish(|session| {
        let stop = session.step_line(u64::from(variant) + 1);
        if stop == Stop::Breakpoint {
            assert!(session.frames().next().is_some(), "{program}");
        }
        if looks.next().is_some() {
            assert!(session.eval::<()>("(1+2)*(3+4)/0").is_err());
        }
        stop
    });
    assert_alike(&whole, &debugged, &program);
}

/// The program does the same when it goes on from a snapshot taken at any moment, in a new session
/// or in one that has already run further.
pub fn restores_alike(subject: &Subject, choices: &[u8]) {
    let &[variant, moment, ref choices @ ..] = choices else { return };
    let program = subject.program(choices);
    let whole = Run::new(subject, variant, &program).finish(in_one_go);

    let mut run = Run::new(subject, variant, &program);
    for _ in 0..moment {
        if !run.is_over {
            run.turn(|session| session.run(u64::from(variant >> 4) + 1));
        }
    }
    let Run { session: mut used, errors, .. } = run;
    let snapshot = used.snapshot().expect("no open file");
    let _ = used.run(500);
    for mut session in [session(subject, variant), used] {
        assert_eq!(session.restore(&snapshot), Ok(()));
        let restored = Run { session, errors: errors.clone(), is_over: false };
        assert_alike(&whole, &restored.finish(in_one_go), &program);
    }
}
