//! The keyboard, the mouse, the flags and the timer, as one stream of events.

use std::time::Duration;

use rubout_core::teletype::Paper;
use rubout_core::text::key;
use rubout_core::world::World;
use rubout_core::{Console, Point};

use crate::arithmetic::{self, CHARACTERS, Word};
use crate::service::Reserved;

/// Control-shift-N, which starts `x,y,switch` typed in place of the mouse.
pub(crate) const MOUSE: char = '\x1E';
/// Control-shift-M, which sets flag 0.
const FLAG: char = '\x1D';
/// A flag's number has eighteen bits.
const FLAGS: i64 = 1 << 18;

#[derive(Clone)]
pub(super) enum Event {
    /// A key, and the symbol that it ends if it is RETURN or TAB.
    Key(u8, Option<Vec<u8>>),
    Mouse(Point, Word),
    Flag(Word),
}

#[derive(Clone, Default)]
pub(super) struct Events {
    /// The symbol that is being typed.
    symbol: Vec<u8>,
    /// How many of the last characters on the paper are echoes, which can be erased.
    echoed: usize,
    /// The mouse's numbers, while they are being typed.
    mouse: Option<String>,
    flag: Option<Word>,
    timer: Option<Duration>,
}

/// The number that a symbol spells, if it does.
pub(super) fn number(symbol: &[u8]) -> Option<Word> {
    let text = str::from_utf8(symbol).ok()?.trim();
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let value = digits
        .bytes()
        .fold(0, |sum: i64, digit| sum.wrapping_mul(10).wrapping_add(i64::from(digit & 15)));
    let is_number = !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit());
    is_number
        .then(|| Word::wrapping(if text.starts_with('-') { value.wrapping_neg() } else { value }))
}

impl Events {
    /// Notes that the program has printed, so that the echoes before that must stay.
    pub(super) fn keep_echoes(&mut self) {
        self.echoed = 0;
    }

    pub(super) fn set_flag(&mut self, flag: Word) {
        self.flag = Some(Word::wrapping(flag.get().rem_euclid(FLAGS)));
    }

    pub(super) fn set_timer(&mut self, sixtieths: Word) {
        self.timer = Some(Duration::from_secs(sixtieths.get().max(0) as u64) / 60);
    }

    /// The time until the timer fires, if it is set.
    pub(super) fn timer(&self) -> Option<Duration> {
        self.timer
    }

    /// A key that an ON takes does not begin a symbol, but stays in one that has begun.
    pub(super) fn take_key(&mut self, code: u8) {
        if self.symbol == [code] {
            self.symbol.clear();
        }
    }

    pub(super) fn elapse(&mut self, time: Duration) {
        self.timer = self.timer.map(|left| left.saturating_sub(time));
    }

    /// The next event, if there is one yet. A flag comes before any key.
    pub(super) fn next_event(&mut self, world: &mut World) -> Option<Event> {
        if let Some(flag) = self.flag.take() {
            return Some(Event::Flag(flag));
        }
        let is_due = self.timer.is_some_and(|left| left.is_zero());
        let event = if is_due { None } else { self.typed_event(world) };
        // With no more keys to come, nobody is there to wait for.
        event.or_else(|| {
            self.timer
                .take_if(|_| is_due || world.keyboard.has_ended())
                .map(|_| Event::Flag(Word::default()))
        })
    }

    fn typed_event(&mut self, world: &mut World) -> Option<Event> {
        /// More than three numbers could need.
        const LONGEST_MOUSE: usize = 64;
        loop {
            let key =
                world.keyboard.read_answer(self.mouse.is_some() || !self.symbol.is_empty())?;
            world.fuel.consume(1);
            match (key, &mut self.mouse) {
                (MOUSE, mouse) => *mouse = Some(String::new()),
                (key::RETURN, Some(_)) => {
                    return self.mouse.take().map(|numbers| mouse_event(&numbers));
                }
                (key, Some(numbers)) => {
                    if numbers.len() < LONGEST_MOUSE {
                        numbers.push(key);
                    }
                }
                (FLAG, None) => return Some(Event::Flag(Word::default())),
                (key, None) => return Some(self.key_event(key, world)),
            }
        }
    }

    fn echo(&mut self, key: char, is_screen: bool, paper: &mut Paper) {
        match key {
            // If it takes back a key that was not echoed, it has nothing to erase.
            key::RUBOUT if self.symbol.last().is_some_and(u8::is_ascii_control) => {}
            key::RUBOUT if is_screen && self.echoed > 0 => {
                paper.print("\x08 \x08");
                self.echoed -= 1;
            }
            key::RETURN | '\t' => {
                paper.put(key);
                self.echoed = 0;
            }
            key::BELL => paper.put(key),
            _ if key.is_control() => {}
            _ => {
                paper.put(key);
                self.echoed += 1;
            }
        }
    }

    fn key_event(&mut self, key: char, world: &mut World) -> Event {
        let is_screen = world.console != Console::Teletype;
        let key = if key == key::BACKSPACE && is_screen { key::RUBOUT } else { key };
        self.echo(key, is_screen, &mut world.paper);
        // The Teletype had only capitals.
        let code = if key == key::LINE_FEED {
            b'\n'
        } else {
            arithmetic::code(key).unwrap_or(b'?').to_ascii_uppercase()
        };
        match key {
            key::RETURN | '\t' => return Event::Key(code, Some(std::mem::take(&mut self.symbol))),
            key::RUBOUT => _ = self.symbol.pop(),
            _ if self.symbol.len() < Reserved::TEXT_WORDS * CHARACTERS => self.symbol.push(code),
            _ => {}
        }
        Event::Key(code, None)
    }
}

/// Reads up to three numbers. A missing coordinate is 0, and a missing switch is 1.
fn mouse_event(numbers: &str) -> Event {
    let mut numbers = numbers.split(',').map(|text| number(text.as_bytes()));
    let mut coordinate = || {
        numbers
            .next()
            .flatten()
            .map_or(0, |word| word.get().clamp(i32::MIN.into(), i32::MAX.into()) as i32)
    };
    let at = Point { x: coordinate(), y: coordinate() };
    Event::Mouse(at, numbers.next().flatten().unwrap_or(Word::wrapping(1)))
}
