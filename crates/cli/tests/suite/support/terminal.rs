//! A command on a terminal of its own.

use std::io::{Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::child::{Transcript, eventually, send_signal};
use super::{Scratch, binary};

/// What the editor sends when it has drawn its prompt.
pub(crate) const PROMPTED: &str = "\x1B[?2026l";

pub(crate) struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Process,
    keyboard: Box<dyn Write + Send>,
    screen: Transcript,
    screen_state: Arc<ScreenState>,
    first_modes: String,
}

impl Terminal {
    pub(crate) fn open(scratch: &Scratch, language: &str, arguments: &[&str]) -> Self {
        Self::run(scratch, binary(language), arguments)
    }

    pub(crate) fn run(scratch: &Scratch, program: &str, arguments: &[&str]) -> Self {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(scratch.path(""));
        command.env_remove("NO_COLOR");
        for (name, value) in scratch.environment() {
            command.env(name, value);
        }
        let master = pair.master;
        let first_modes = format!("{:?}", master.get_termios().unwrap());
        let child = pair.slave.spawn_command(command).unwrap();
        let screen_state = Arc::default();
        let screen = Transcript::of(Screen {
            output: master.try_clone_reader().unwrap(),
            state: Arc::clone(&screen_state),
        });
        let keyboard = master.take_writer().unwrap();
        let child = Process(child, Arc::clone(&screen_state));
        Self { master, child, keyboard, screen, screen_state, first_modes }
    }

    pub(crate) fn press(&mut self, keys: impl AsRef<[u8]>) -> &mut Self {
        self.keyboard.write_all(keys.as_ref()).unwrap();
        self
    }

    #[track_caller]
    pub(crate) fn sees(&mut self, text: &str) -> &mut Self {
        self.screen.sees(text);
        self
    }

    /// Waits for the editor, and types a line.
    #[track_caller]
    pub(crate) fn enter(&mut self, line: &str) -> &mut Self {
        self.sees(PROMPTED).press(line).press("\r").sees("\r\n")
    }

    /// Has the screen take nothing more, or go on.
    pub(crate) fn set_stalled(&mut self, is_stalled: bool) -> &mut Self {
        self.screen_state.is_stalled.store(is_stalled, SeqCst);
        self
    }

    /// Closes the terminal, and leaves the command to deal with that.
    pub(crate) fn hang_up(mut self) -> Process {
        self.screen_state.is_closed.store(true, SeqCst);
        // The echo ends the read that would keep the terminal open.
        self.press(" ");
        self.child
    }

    pub(crate) fn process_id(&self) -> u32 {
        self.child.0.process_id().unwrap()
    }

    pub(crate) fn signal(&mut self, name: &str) -> &mut Self {
        send_signal(name, self.process_id());
        self
    }

    /// Waits for the end, and returns whether it was a success.
    #[track_caller]
    pub(crate) fn ends(&mut self) -> bool {
        let status = eventually("the command to end", || self.child.0.try_wait().unwrap());
        let modes = format!("{:?}", self.master.get_termios().unwrap());
        assert_eq!(modes, self.first_modes, "the terminal was not restored");
        status.success()
    }

    #[track_caller]
    pub(crate) fn leaves_unsaved(&mut self) {
        self.sees(PROMPTED).press("\x04").sees("unsaved").leaves();
    }

    #[track_caller]
    pub(crate) fn leaves(&mut self) {
        assert!(self.sees(PROMPTED).press("\x04").ends());
    }
}

/// The terminal's output, read as the test says.
struct Screen {
    output: Box<dyn Read + Send>,
    state: Arc<ScreenState>,
}

#[derive(Default)]
struct ScreenState {
    is_stalled: AtomicBool,
    is_closed: AtomicBool,
}

impl Read for Screen {
    fn read(&mut self, bytes: &mut [u8]) -> std::io::Result<usize> {
        eventually("the screen to go on", || (!self.state.is_stalled.load(SeqCst)).then_some(()));
        let length = self.output.read(bytes)?;
        Ok(if self.state.is_closed.load(SeqCst) { 0 } else { length })
    }
}

/// A process that ends with its test.
pub(crate) struct Process(Box<dyn Child + Send + Sync>, Arc<ScreenState>);

impl Drop for Process {
    fn drop(&mut self) {
        self.1.is_stalled.store(false, SeqCst);
        if let (Ok(None), Some(id)) = (self.0.try_wait(), self.0.process_id()) {
            send_signal("KILL", id);
            let _ = self.0.wait();
        }
    }
}
