//! A file of data, decoded and cleaned a piece at a time.

use std::io::{self, Read};

use super::{Decoder, Normalizer};

/// The text of a file of any size, in any of the encodings of [`super::decode`].
pub struct TextStream {
    file: Box<dyn Read + Send>,
    decoder: Decoder,
    normalizer: Normalizer,
    /// What may be the start of a terminal's colour code.
    held: String,
    /// A little of what has been read, and then what has not.
    window: String,
    at: usize,
    state: State,
}

enum State {
    Reading,
    Ended,
    /// A read has failed, and the rest cannot be trusted to follow on.
    Failed(io::ErrorKind, String),
}

impl TextStream {
    pub(crate) const PIECE: u64 = 1 << 15;
    /// How many bytes can be seen on each side of the reader's place.
    const REACH: usize = 64;

    /// Reads from the start of a file.
    pub fn new(file: impl Read + Send + 'static) -> Self {
        Self {
            file: Box::new(file),
            decoder: Decoder::for_file(),
            normalizer: Normalizer::default(),
            held: String::new(),
            window: String::new(),
            at: 0,
            state: State::Reading,
        }
    }

    /// Reads a text that is decoded and clean already.
    pub fn of_clean(text: &str) -> Self {
        Self { window: text.to_owned(), state: State::Ended, ..Self::new(io::empty()) }
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        self.window.capacity()
    }

    /// The text after the reader's place: all of it, or else enough for `is_enough`.
    pub fn look_ahead(&mut self, is_enough: impl Fn(&str) -> bool) -> io::Result<&str> {
        while !is_enough(&self.window[self.at..]) && self.fill()? {}
        Ok(&self.window[self.at..])
    }

    /// Some of the text just before the reader's place, and some after it. That is empty only at
    /// the end.
    #[inline]
    pub fn around(&mut self) -> io::Result<(&str, &str)> {
        while self.window.len() - self.at < Self::REACH && self.fill()? {}
        Ok(self.window.split_at(self.at))
    }

    /// Moves past some bytes of what [`TextStream::around`] has shown.
    #[inline]
    pub fn skip(&mut self, bytes: usize) {
        self.at = self.window.ceil_char_boundary(self.at + bytes);
    }

    /// The next character, unless the text has ended.
    pub fn next_character(&mut self) -> io::Result<Option<char>> {
        let next = self.around()?.1.chars().next();
        self.skip(next.map_or(0, char::len_utf8));
        Ok(next)
    }

    /// Adds a piece to the window. Returns false if there are no more.
    fn fill(&mut self) -> io::Result<bool> {
        match &self.state {
            State::Reading => {}
            State::Ended => return Ok(false),
            State::Failed(kind, reason) => return Err(io::Error::new(*kind, reason.clone())),
        }
        let mut bytes = Vec::with_capacity(Self::PIECE as usize);
        if let Err(error) = self.file.by_ref().take(Self::PIECE).read_to_end(&mut bytes) {
            self.state = State::Failed(error.kind(), error.to_string());
            return Err(error);
        }
        let mut text = std::mem::take(&mut self.held) + &self.decoder.push(&bytes);
        if (bytes.len() as u64) < Self::PIECE || self.decoder.is_finished() {
            text += &self.decoder.finish();
            self.state = State::Ended;
        } else if let Some(at) = text.rfind('\x1B').filter(|at| text.len() - at < Self::REACH) {
            self.held = text.split_off(at);
        }
        let old = self.window.floor_char_boundary(self.at.saturating_sub(Self::REACH));
        if old > 0 {
            self.window.drain(..old);
            self.window.shrink_to(2 * Self::PIECE as usize);
            self.at -= old;
        }
        self.normalizer.push_saved(&text, &mut self.window);
        Ok(true)
    }
}
