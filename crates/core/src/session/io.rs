//! What goes into a program and comes out of it: keys, the mouse and time; paper and the picture.

use std::time::Duration;

use super::{HostEvent, Session};
use crate::error::{CoreError, Error};
use crate::files::Files;
use crate::picture::{Picture, Point, Switch};

impl Session {
    /// Types keys. LF, CR LF and CR are all RETURN.
    ///
    /// ```
    /// use rubout::Stop;
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.enter("DEMAND X");
    /// assert_eq!(cal.run(1000), Stop::Input);
    /// cal.type_keys("12\n");
    /// assert_eq!(cal.run(1000), Stop::Finished);
    /// ```
    pub fn type_keys(&mut self, keys: &str) {
        let most = self.world.limits.source_bytes;
        if !self.world.keyboard.type_keys(keys, most) {
            self.fail_later(CoreError::InputOverflow(most));
        }
    }

    /// Says that no more keys will come, until more are typed. A CAL or FOCAL program that then
    /// asks for input fails. A DIAL program has its timer fire at once, and ends if none is set.
    ///
    /// ```
    /// use rubout::Stop;
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.enter("DEMAND X");
    /// cal.end_input();
    /// assert!(matches!(cal.run(1000), Stop::Failed(_)));
    /// ```
    pub fn end_input(&mut self) {
        self.world.keyboard.set_ended(true);
    }

    /// Presses a switch of the mouse. Only DIAL has a mouse.
    ///
    /// ```
    /// use rubout::{Point, Switch};
    ///
    /// let mut dial = rubout::Language::Dial.session();
    /// dial.load("m.dial", "TITLE M\nBEGIN DURING 1 DO ON SW 1 DO TYPE INX END")?;
    /// dial.start();
    /// dial.point(Point { x: 300, y: 200 }, Switch::Left);
    /// dial.finish()?;
    /// assert_eq!(dial.take_paper(), "300");
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn point(&mut self, at: Point, switch: Switch) {
        self.front_end.notify(HostEvent::Press(at, switch), &mut self.world);
    }

    /// Says that time has passed. It is for DIAL's timer, and the BK-0010's clock and pace.
    ///
    /// ```
    /// use rubout::Stop;
    ///
    /// let mut dial = rubout::Language::Dial.session();
    /// dial.load("t.dial", "TITLE T\nBEGIN PAUSE 60; DURING 1 DO ON PFLAG DO TYPE \"RING\" END")?;
    /// dial.start();
    /// while let Stop::Timer(time) = dial.run(1000) {
    ///     dial.elapse(time); // a live host would sleep first
    /// }
    /// assert_eq!(dial.take_paper(), "RING");
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn elapse(&mut self, time: Duration) {
        self.front_end.notify(HostEvent::Elapsed(time), &mut self.world);
    }

    /// Raises a device's interrupt, so that a running FOCAL program does group 31. The other
    /// languages take no notice.
    ///
    /// ```
    /// use rubout::Stop;
    ///
    /// let mut focal = rubout::Language::Focal.session();
    /// focal.load("wait.fc", "1.1 GOTO 1.1\n31.1 SET N=N+1")?;
    /// focal.start();
    /// assert_eq!(focal.run(1000), Stop::OutOfFuel);
    /// focal.signal();
    /// assert_eq!(focal.run(1000), Stop::OutOfFuel);
    /// assert_eq!(focal.eval::<i32>("N")?, 1);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn signal(&mut self) {
        self.front_end.notify(HostEvent::Signal, &mut self.world);
    }

    /// Gives programs a folder of files.
    ///
    /// ```
    /// use rubout::{Files, MemoryFiles};
    ///
    /// let mut focal = rubout::Language::Focal.session();
    /// let mut files = MemoryFiles::default();
    /// focal.set_files(files.clone());
    /// focal.play("1.1 TYPE 1\nLIBRARY SAVE ONE", "")?;
    /// assert_eq!(files.list()?, ["ONE.fc"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_files(&mut self, files: impl Files + 'static) {
        self.world.disk.supply(Box::new(files));
    }

    /// Closes the files that a program has open, and keeps all else.
    ///
    /// ```
    /// use rubout::MemoryFiles;
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.set_files(MemoryFiles::default());
    /// cal.enter("OPEN \"OUT\" FOR OUTPUT AS FILE 1");
    /// cal.finish()?;
    /// assert!(cal.snapshot().is_err());
    /// cal.close_files()?;
    /// assert!(cal.snapshot().is_ok());
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn close_files(&mut self) -> Result<(), Error> {
        self.front_end.notify(HostEvent::CloseFiles, &mut self.world);
        Ok(self.world.disk.flush().map_err(CoreError::from)?)
    }

    /// Takes what has been printed since this was last called.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.enter("TYPE 2 + 2");
    /// cal.finish()?;
    /// assert_eq!(cal.take_paper(), "2 + 2 = 4\n");
    /// assert_eq!(cal.take_paper(), "");
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn take_paper(&mut self) -> String {
        self.world.paper.take()
    }

    /// Takes the warnings that loading and running have given since this was last called.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.load("p.cal", "MY FIRST PROGRAM\n1.1 TYPE 1")?;
    /// assert!(cal.take_warnings()[0].explanation().contains("passed over"));
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn take_warnings(&mut self) -> Vec<Error> {
        self.world.take_warnings()
    }

    /// Takes the line that MODIFY or EDIT has put up, under [`Console::Editor`](crate::Console::Editor).
    ///
    /// ```
    /// use rubout::Console;
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.set_console(Console::Editor);
    /// cal.type_keys("1.1 TYPE 1\nEDIT STEP 1.1\n");
    /// cal.finish()?;
    /// assert_eq!(cal.take_draft().as_deref(), Some("1.1 TYPE 1"));
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn take_draft(&mut self) -> Option<String> {
        self.world.draft.take()
    }

    /// What is on the screen.
    ///
    /// ```
    /// let mut focal = rubout::Language::Focal.session();
    /// focal.enter("SET Z=FDIS(3,4)");
    /// focal.finish()?;
    /// assert_eq!(focal.picture().to_string(), "dot 3 4\n");
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn picture(&self) -> &Picture {
        &self.world.canvas.picture
    }

    /// Whether the program is known, before it runs, to draw. Only a DIAL program can be.
    ///
    /// ```
    /// let mut dial = rubout::Language::Dial.session();
    /// dial.load("p.dial", "TITLE P\nBEGIN TYPE 1 END")?;
    /// assert!(!dial.needs_display());
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn needs_display(&self) -> bool {
        self.world.will_draw
    }
}
