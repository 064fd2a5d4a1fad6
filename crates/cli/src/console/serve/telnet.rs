//! As much of the telnet protocol (RFC 854) as it takes to be a Teletype.

/// "Interpret as command".
const IAC: u8 = 255;
const DONT: u8 = 254;
const DO: u8 = 253;
const WONT: u8 = 252;
const WILL: u8 = 251;
const BEGIN_OPTION: u8 = 250;
const ERASE_LINE: u8 = 248;
const ERASE_CHARACTER: u8 = 247;
const ARE_YOU_THERE: u8 = 246;
const INTERRUPT: u8 = 244;
const BREAK: u8 = 243;
const END_OPTION: u8 = 240;
const ECHO: u8 = 1;
const SUPPRESS_GO_AHEAD: u8 = 3;
const CONTROL_C: u8 = 0x03;

/// Asks a telnet client to send each key as it is pressed, and to leave the echo to the server.
/// Any other client shows these bytes as litter, so a new line follows them.
pub(super) const OFFERS: &[u8] = &[IAC, WILL, ECHO, IAC, WILL, SUPPRESS_GO_AHEAD, b'\r', b'\n'];

/// What a client has typed.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Input {
    Data(Vec<u8>),
    Erase(Erase),
}

/// What a client asks to take back, with no need to know the language's key for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Erase {
    Character,
    Line,
}

/// The server's end of a connection, once it has sent its [`OFFERS`].
#[derive(Default)]
pub(super) struct Protocol {
    state: ParserState,
    /// Whether the last byte of data was a CR.
    is_after_return: bool,
    /// Whether a CR has come with no LF. From then on a session takes LF for the LINE FEED key.
    has_lone_returns: bool,
    echo: OptionState,
    suppress_go_ahead: OptionState,
    input: Vec<Input>,
    replies: Vec<u8>,
}

/// Where the client has got to in what it is sending.
#[derive(Clone, Copy, Default)]
enum ParserState {
    #[default]
    Data,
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
    /// Obeys the commands in what the client has sent, and gives the rest.
    pub(super) fn receive(&mut self, bytes: &[u8]) -> Vec<Input> {
        for &byte in bytes {
            self.state = self.advance(byte);
        }
        std::mem::take(&mut self.input)
    }

    /// Whether the client has said that it echoes for itself.
    pub(super) fn echoes_locally(&self) -> bool {
        self.echo == OptionState::Refused
    }

    /// Takes what the client is owed for its commands.
    pub(super) fn take_replies(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.replies)
    }

    fn advance(&mut self, byte: u8) -> ParserState {
        use ParserState::{Command, CommandInOption, Data, InOption, Verb};

        match (self.state, byte) {
            (Data, IAC) => return Command,
            (Data, _) | (Command, IAC) => self.push_data(byte),
            (Command, WILL..=DONT) => return Verb(byte),
            (Command, BEGIN_OPTION) => return InOption,
            (Command, BREAK | INTERRUPT) => self.push_data(CONTROL_C),
            (Command, ERASE_CHARACTER) => self.input.push(Input::Erase(Erase::Character)),
            (Command, ERASE_LINE) => self.input.push(Input::Erase(Erase::Line)),
            (Command, ARE_YOU_THERE) => self.replies.extend(b"\r\n[YES]\r\n"),
            // The rest do nothing. One is the Data Mark of a Synch, which asks for the commands
            // before it to be found and obeyed, as they always are.
            (Command, _) | (CommandInOption, END_OPTION) => {}
            (Verb(verb), option) => {
                if let Some(reply) = self.negotiate(verb, option) {
                    self.replies.extend([IAC, reply, option]);
                }
            }
            (InOption, IAC) => return CommandInOption,
            (InOption | CommandInOption, _) => return InOption,
        }
        Data
    }

    /// CR NUL and CR LF are each one RETURN. A client may change from one to the other.
    fn push_data(&mut self, byte: u8) {
        if std::mem::replace(&mut self.is_after_return, byte == b'\r') {
            self.has_lone_returns |= byte != b'\n';
            if byte == 0 || byte == b'\n' && self.has_lone_returns {
                return;
            }
        }
        match self.input.last_mut() {
            Some(Input::Data(data)) => data.push(byte),
            _ => self.input.push(Input::Data(vec![byte])),
        }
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

    /// What a stream types when it comes in pieces, with `<` and `#` for the two erasures.
    fn typed(protocol: &mut Protocol, stream: &[u8], size: usize) -> Vec<u8> {
        let inputs = stream.chunks(size).flat_map(|piece| protocol.receive(piece));
        let spell = |input| match input {
            Input::Data(data) => data,
            Input::Erase(Erase::Character) => b"<".to_vec(),
            Input::Erase(Erase::Line) => b"#".to_vec(),
        };
        inputs.flat_map(spell).collect()
    }

    #[test]
    fn commands_are_taken_out_wherever_the_stream_is_cut() {
        let stream = b"\xFF\xFB\x18T\xFF\xF7 \xFF\xFA\x1F\x00\x50\xFF\xF01\xFF\xF8\
                       \r\0\xFF\xF4\xFF\xF2\xFF\xFF";
        for size in 1..=stream.len() {
            let mut protocol = Protocol::default();
            assert_eq!(typed(&mut protocol, stream, size), b"T< 1#\r\x03\xFF");
            assert_eq!(protocol.take_replies(), [IAC, DONT, 0x18]);
        }
    }

    #[test]
    fn after_a_lone_return_only_a_lone_feed_is_kept() {
        let cases: [(&[u8], &[u8]); 4] = [
            (b"A\r\nB\n", b"A\r\nB\n"),
            (b"A\r\0B\r\nC\r\n\r\n", b"A\rB\rC\r\r"),
            (b"A\rB\r\xFF\xF1\nC", b"A\rB\rC"),
            (b"A\r\0B\n\r\0\n", b"A\rB\n\r\n"),
        ];
        for (stream, keys) in cases {
            for size in 1..=stream.len() {
                assert_eq!(typed(&mut Protocol::default(), stream, size), keys);
            }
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
