//! What goes into a program and comes out of it: keys, the mouse and time; paper and the picture.

use std::time::Duration;

use super::{HostEvent, Session};
use crate::error::{CoreError, Error};
use crate::files::Files;
use crate::picture::{Picture, Point, Switch};

impl Session {
    /// Types keys. LF, CR LF and CR are all RETURN.
    pub fn type_keys(&mut self, keys: &str) {
        let most = self.world.limits.source_bytes;
        if !self.world.keyboard.type_keys(keys, most) {
            self.fail_later(CoreError::InputOverflow(most));
        }
    }

    /// Says that no more keys will come, until more are typed. A CAL or FOCAL program that then
    /// asks for input fails. A DIAL program has its timer fire at once, and ends if none is set.
    pub fn end_input(&mut self) {
        self.world.keyboard.set_ended(true);
    }

    /// Presses a switch of the mouse. Only DIAL has a mouse.
    pub fn point(&mut self, at: Point, switch: Switch) {
        self.front_end.notify(HostEvent::Press(at, switch), &mut self.world);
    }

    /// Says that time has passed. It is for DIAL's timer, and the BK-0010's clock and pace.
    pub fn elapse(&mut self, time: Duration) {
        self.front_end.notify(HostEvent::Elapsed(time), &mut self.world);
    }

    /// Raises a device's interrupt, so that a running FOCAL program does group 31. The other
    /// languages take no notice.
    pub fn signal(&mut self) {
        self.front_end.notify(HostEvent::Signal, &mut self.world);
    }

    /// Gives programs a folder of files.
    pub fn set_files(&mut self, files: impl Files + 'static) {
        self.world.disk.supply(Box::new(files));
    }

    /// Closes the files that a program has open, and keeps all else.
    pub fn close_files(&mut self) -> Result<(), Error> {
        self.front_end.notify(HostEvent::CloseFiles, &mut self.world);
        Ok(self.world.disk.flush().map_err(CoreError::from)?)
    }

    /// Takes what has been printed since this was last called.
    pub fn take_paper(&mut self) -> String {
        self.world.paper.take()
    }

    /// Takes the warnings that loading and running have given since this was last called.
    pub fn take_warnings(&mut self) -> Vec<Error> {
        self.world.take_warnings()
    }

    /// Takes the line that MODIFY or EDIT has put up, under [`Console::Editor`](crate::Console::Editor).
    pub fn take_draft(&mut self) -> Option<String> {
        self.world.draft.take()
    }

    /// What is on the screen.
    pub fn picture(&self) -> &Picture {
        &self.world.canvas.picture
    }

    /// Whether the program is known, before it runs, to draw. Only a DIAL program can be.
    pub fn needs_display(&self) -> bool {
        self.world.will_draw
    }
}
