//! Starting, running and stopping.

use super::conversation::{Loaded, Pending};
use super::{Failure, HostEvent, Output, Session, Stop};
use crate::error::{Error, Report};
use crate::teletype::Console;
use crate::world::Task;

impl Session {
    /// The step limit of [`Session::play`] when no other is set: some seconds' work.
    const PLAY_STEPS: u64 = 200_000_000;

    /// Has the next run start the program from its first line, unless the text just loaded starts
    /// it itself or could not be loaded. Variables keep the values that they have.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.load("p.cal", "1.1 N = N + 1")?;
    /// cal.set("N", &[], 0)?;
    /// for _ in 0..3 {
    ///     cal.start();
    ///     cal.finish()?;
    /// }
    /// assert_eq!(cal.eval::<i32>("N")?, 3);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn start(&mut self) {
        self.begin_request();
        if !std::mem::take(&mut self.skips_start) {
            self.world.queue.push_back(Task::Start);
        }
    }

    /// Works until there is a reason to stop, or `fuel` is used up. One unit of fuel is one
    /// instruction, or one character printed or read, or one item drawn.
    ///
    /// When this returns, all that the program has written is in its files, or else it has
    /// failed. What could not be written is kept, and each later call tries it again.
    ///
    /// ```
    /// use rubout::Stop;
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.enter("S = SUM(I = 1 TO 1000: I)");
    /// while cal.run(100) == Stop::OutOfFuel {
    ///     // The host is free to do something else.
    /// }
    /// assert_eq!(cal.eval::<i32>("S")?, 500_500);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn run(&mut self, fuel: u64) -> Stop {
        self.world.fuel.fill(fuel);
        let stop = match self.progress.pending.take() {
            Some(Pending::Interrupt) => {
                self.front_end.notify(HostEvent::Interrupt, &mut self.world);
                Stop::Interrupted
            }
            Some(Pending::Core(error)) => Stop::Failed(self.front_end.fail(error, &mut self.world)),
            None => self.converse().unwrap_or_else(Stop::Failed),
        };
        if !self.front_end.is_running() {
            self.world.edits.stop_asking();
        }
        if stop == Stop::Interrupted {
            self.world.keyboard.end_answer();
        }
        match (self.world.disk.flush(), stop) {
            (Ok(()), stop) => {
                self.remind(&stop);
                stop
            }
            (Err(error), stop @ Stop::Failed(_)) => {
                self.world.warn(Report::warning(error, None));
                stop
            }
            (Err(error), _) => Stop::Failed(self.front_end.fail(error.into(), &mut self.world)),
        }
    }

    /// Says once, after each run that ends well, that an earlier failure to write still stands.
    fn remind(&mut self, stop: &Stop) {
        if *stop != Stop::OutOfFuel
            && std::mem::take(&mut self.progress.has_just_run)
            && *stop == Stop::Finished
            && let Some(name) = self.world.disk.unwritten()
        {
            let explanation = format!("{name} still lacks some of what was written to it");
            let advice = "that is kept, and is written at the first command after there is room";
            self.world.warn(Report::warning(explanation, None).advise(Some(advice)));
        }
    }

    /// Runs until nothing is left to do, with the keys that have been typed as all the input that
    /// there is. Breakpoints are passed, and no time is spent waiting for a timer. A CAL program
    /// that pauses is left paused.
    ///
    /// Set [`Limits::steps`](crate::Limits::steps) first, if the program might never end.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.load("square.cal", "1.1 DEMAND X\n1.2 TYPE X*X")?;
    /// cal.start();
    /// cal.type_keys("12\n");
    /// cal.finish()?;
    /// assert_eq!(cal.take_paper(), "X = 12\nX*X = 144\n");
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn finish(&mut self) -> Result<(), Error> {
        let had_ended = self.world.keyboard.set_ended(true);
        let outcome = loop {
            match self.run(u64::MAX) {
                Stop::Finished | Stop::Exit | Stop::Input => break Ok(()),
                Stop::Failed(error) => break Err(error),
                Stop::Timer(time) => self.elapse(time),
                Stop::Paused | Stop::Interrupted | Stop::Breakpoint | Stop::OutOfFuel => {}
            }
        };
        self.world.keyboard.set_ended(had_ended);
        outcome
    }

    /// Loads a program, and runs it to its end with `input` as the answers to its questions. If
    /// no step limit has been set, it is 200,000,000.
    ///
    /// ```
    /// let output = rubout::Language::Focal.session().play("1.1 ASK X; TYPE %3, X*X", "12\n")?;
    /// assert_eq!(output.paper, ":12\n= 144");
    /// # Ok::<(), rubout::Failure>(())
    /// ```
    pub fn play(mut self, program: &str, input: &str) -> Result<Output, Failure> {
        self.world.limits.steps.get_or_insert(Self::PLAY_STEPS);
        self.set_console(Console::Answers);
        let outcome = self.load("<program>", program).and_then(|()| {
            self.start();
            self.type_keys(input);
            self.finish()
        });
        let output = Output { paper: self.take_paper(), picture: self.world.canvas.picture };
        match outcome {
            Ok(()) => Ok(output),
            Err(error) => Err(Failure { error, output }),
        }
    }

    /// Has the next run stop the program, and drop any loaded text that has not been read. The
    /// program and its variables are kept.
    ///
    /// ```
    /// use rubout::Stop;
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.load("p.cal", "1.1 TO STEP 1.1")?;
    /// cal.start();
    /// assert_eq!(cal.run(1000), Stop::OutOfFuel);
    /// cal.interrupt();
    /// assert_eq!(cal.run(1000), Stop::Interrupted);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn interrupt(&mut self) {
        self.drop_queue();
        self.world.keyboard.abandon_line();
        self.progress.pending = Some(Pending::Interrupt);
    }

    /// Drops the run in progress, one that is paused, and all that was waiting to run, without a
    /// word on the paper. The program, its variables and its picture are kept, and so is any
    /// part of a loaded text that has yet to build them.
    ///
    /// [`Session::start`] waits for a run in progress to end, so do this first to start afresh.
    ///
    /// ```
    /// use rubout::{Language, Stop};
    ///
    /// let mut focal = Language::Focal.session();
    /// focal.load("forever.fc", "1.1 SET N=N+1; GOTO 1.1")?;
    /// focal.start();
    /// assert_eq!(focal.run(1000), Stop::OutOfFuel);
    /// focal.cancel();
    /// assert_eq!(focal.run(1000), Stop::Finished);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn cancel(&mut self) {
        self.world.queue.keep_only_setup();
        if self.world.queue.is_empty() {
            self.progress.presets.clear();
        }
        self.world.keyboard.abandon_line();
        (self.progress.pending, self.progress.loaded) = (None, Loaded::Unread);
        self.front_end.notify(HostEvent::Cancel, &mut self.world);
    }

    /// Whether anything has been run. Storing a program does not count.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.load("p.cal", "1.1 TYPE 1")?;
    /// assert!(!cal.has_run());
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn has_run(&self) -> bool {
        self.progress.has_run
    }

    /// While a LOAD or a LIBRARY CALL is reading a file, the share of it that has been read.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.enter("TYPE 1");
    /// assert_eq!(cal.reading(), None);
    /// ```
    pub fn reading(&self) -> Option<f32> {
        self.world.queue.share_read().filter(|_| !self.front_end.is_running())
    }

    /// Whether a command has been begun and needs more lines, so that the prompt should differ.
    ///
    /// ```
    /// use rubout::{Console, Stop};
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.set_console(Console::Commands);
    /// cal.type_keys("FORM 1:\n");
    /// assert_eq!(cal.run(1000), Stop::Finished);
    /// assert!(cal.is_continuing());
    /// ```
    pub fn is_continuing(&self) -> bool {
        self.progress.is_continuing
    }
}
