//! As much of the telnet protocol (RFC 854) as it takes to be a Teletype.

/// "Interpret as command".
const IAC: u8 = 255;
const DONT: u8 = 254;
const DO: u8 = 253;
const WONT: u8 = 252;
const WILL: u8 = 251;
const BEGIN_OPTION: u8 = 250;
const ARE_YOU_THERE: u8 = 246;
const INTERRUPT: u8 = 244;
const BREAK: u8 = 243;
const END_OPTION: u8 = 240;
const ECHO: u8 = 1;
const SUPPRESS_GO_AHEAD: u8 = 3;

/// Asks a telnet client to send each key as it is pressed, and to leave the echo to the server.
/// Any other client shows these bytes as litter, so a new line follows them.
pub(super) const OFFERS: &[u8] = &[IAC, WILL, ECHO, IAC, WILL, SUPPRESS_GO_AHEAD, b'\r', b'\n'];

/// The server's end of a connection, once it has sent its [`OFFERS`].
#[derive(Default)]
pub(super) struct Protocol {
    state: ParserState,
    echo: OptionState,
    suppress_go_ahead: OptionState,
    replies: Vec<u8>,
}

/// Where the client has got to in what it is sending.
#[derive(Clone, Copy, Default)]
enum ParserState {
    #[default]
    Data,
    /// After a CR, which telnet follows with NUL.
    Return,
    Command,
    /// After WILL, WON'T, DO or DON'T, and before the number of an option.
    Verb(u8),
    InOption,
    CommandInOption,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum OptionState {
    #[default]
    Unanswered,
    Accepted,
    Refused,
}

impl Protocol {
    /// Takes the protocol's commands out of what the client has sent.
    pub(super) fn receive(&mut self, bytes: &[u8]) -> Vec<u8> {
        bytes.iter().filter_map(|&byte| self.take(byte)).collect()
    }

    /// Whether the client has said that it echoes for itself.
    pub(super) fn echoes_locally(&self) -> bool {
        self.echo == OptionState::Refused
    }

    /// Takes what the client is owed for its commands.
    pub(super) fn take_replies(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.replies)
    }

    fn take(&mut self, byte: u8) -> Option<u8> {
        let data;
        (self.state, data) = match (self.state, byte) {
            (ParserState::Data | ParserState::Return, IAC) => (ParserState::Command, None),
            (ParserState::Return, 0) => (ParserState::Data, None),
            (ParserState::Data | ParserState::Return, b'\r') => (ParserState::Return, Some(byte)),
            (ParserState::Data | ParserState::Return, _) | (ParserState::Command, IAC) => {
                (ParserState::Data, Some(byte))
            }
            (ParserState::Command, WILL..=DONT) => (ParserState::Verb(byte), None),
            (ParserState::Command, BEGIN_OPTION) => (ParserState::InOption, None),
            (ParserState::Command, BREAK | INTERRUPT) => (ParserState::Data, Some(0x03)),
            (ParserState::Command, ARE_YOU_THERE) => {
                self.replies.extend(b"\r\n[YES]\r\n");
                (ParserState::Data, None)
            }
            (ParserState::Verb(verb), option) => {
                if let Some(reply) = self.negotiate(verb, option) {
                    self.replies.extend([IAC, reply, option]);
                }
                (ParserState::Data, None)
            }
            (ParserState::Command, _) | (ParserState::CommandInOption, END_OPTION) => {
                (ParserState::Data, None)
            }
            (ParserState::InOption, IAC) => (ParserState::CommandInOption, None),
            (ParserState::InOption | ParserState::CommandInOption, _) => {
                (ParserState::InOption, None)
            }
        };
        data
    }

    /// A request for a change is always answered. Nothing else is, or the two ends might answer
    /// each other for ever.
    fn negotiate(&mut self, verb: u8, option: u8) -> Option<u8> {
        let offer = match (verb, option) {
            (DO | DONT, ECHO) => &mut self.echo,
            (DO | DONT, SUPPRESS_GO_AHEAD) => &mut self.suppress_go_ahead,
            (DO, _) => return Some(WONT),
            (WILL, _) => return Some(DONT),
            _ => return None,
        };
        let wanted = if verb == DO { OptionState::Accepted } else { OptionState::Refused };
        match (std::mem::replace(offer, wanted), wanted) {
            (OptionState::Refused, OptionState::Accepted) => Some(WILL),
            (OptionState::Accepted, OptionState::Refused) => Some(WONT),
            _ => None,
        }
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
    fn commands_are_taken_out_wherever_the_stream_is_cut() {
        let stream = b"\xFF\xFB\x18T \xFF\xFA\x1F\x00\x50\xFF\xF01\r\0\xFF\xF4\xFF\xFF";
        for size in 1..stream.len() {
            let mut protocol = Protocol::default();
            let data: Vec<u8> = stream.chunks(size).flat_map(|it| protocol.receive(it)).collect();
            assert_eq!(data, b"T 1\r\x03\xFF");
            assert_eq!(protocol.take_replies(), [IAC, DONT, 0x18]);
        }
    }

    #[test]
    fn only_a_request_for_a_change_is_answered() {
        let mut protocol = Protocol::default();
        for (verb, option, reply) in [
            (DO, ECHO, None),
            (DO, ECHO, None),
            (DONT, ECHO, Some(WONT)),
            (DONT, ECHO, None),
            (DO, ECHO, Some(WILL)),
            (DONT, SUPPRESS_GO_AHEAD, None),
            (WILL, ECHO, Some(DONT)),
            (DO, 5, Some(WONT)),
            (DONT, 5, None),
            (WONT, 5, None),
        ] {
            protocol.receive(&[IAC, verb, option]);
            let wanted = reply.map_or(Vec::new(), |reply| vec![IAC, reply, option]);
            assert_eq!(protocol.take_replies(), wanted, "{verb} {option}");
        }
    }
}
