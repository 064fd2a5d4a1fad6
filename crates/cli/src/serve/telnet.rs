//! As much of the telnet protocol as it takes to be a Teletype.

const COMMAND: u8 = 255;
const WILL: u8 = 251;
const DONT: u8 = 254;
const BEGIN_OPTION: u8 = 250;
const END_OPTION: u8 = 240;
const BREAK: u8 = 243;
const INTERRUPT: u8 = 244;
const ECHO: u8 = 1;
const SUPPRESS_GO_AHEAD: u8 = 3;

/// Asks a telnet client to send each key as it is pressed, and to leave the echo to the server.
/// Any other client shows these bytes as litter, so a new line follows them.
pub(super) const GREETING: &[u8] =
    &[COMMAND, WILL, ECHO, COMMAND, WILL, SUPPRESS_GO_AHEAD, b'\r', b'\n'];

/// Takes the protocol's commands out of what a client sends.
#[derive(Clone, Copy, Default)]
pub(super) enum Filter {
    #[default]
    Data,
    /// After a CR, which telnet follows with NUL.
    Return,
    Command,
    /// Before the number of an option.
    Choice,
    InOption,
    CommandInOption,
}

impl Filter {
    pub(super) fn filter(&mut self, bytes: &[u8]) -> Vec<u8> {
        bytes.iter().filter_map(|&byte| self.take(byte)).collect()
    }

    fn take(&mut self, byte: u8) -> Option<u8> {
        let data;
        (*self, data) = match (*self, byte) {
            (Self::Data | Self::Return, COMMAND) => (Self::Command, None),
            (Self::Return, 0) => (Self::Data, None),
            (Self::Data | Self::Return, b'\r') => (Self::Return, Some(byte)),
            (Self::Data | Self::Return, _) => (Self::Data, Some(byte)),
            (Self::Command, WILL..=DONT) => (Self::Choice, None),
            (Self::Command, BEGIN_OPTION) => (Self::InOption, None),
            (Self::Command, BREAK | INTERRUPT) => (Self::Data, Some(0x03)),
            (Self::Command | Self::Choice, _) | (Self::CommandInOption, END_OPTION) => {
                (Self::Data, None)
            }
            (Self::InOption, COMMAND) => (Self::CommandInOption, None),
            (Self::InOption | Self::CommandInOption, _) => (Self::InOption, None),
        };
        data
    }
}

/// Paper as the protocol spells it. UTF-8 never has the byte that starts a command.
pub(super) fn encode(paper: &str) -> Vec<u8> {
    paper.replace('\r', "\r\0").replace('\n', "\r\n").into_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_are_dropped_wherever_the_stream_is_cut() {
        let stream = b"\xFF\xFD\x01T \xFF\xFA\x1F\x00\x50\xFF\xF01\r\0\xFF\xF4";
        for size in 1..stream.len() {
            let mut filter = Filter::default();
            let data: Vec<u8> =
                stream.chunks(size).flat_map(|chunk| filter.filter(chunk)).collect();
            assert_eq!(data, b"T 1\r\x03");
        }
    }
}
