//! What FX and FP reach: a model of the BK's memory and registers, with nothing real behind it.

use std::collections::BTreeMap;

use rubout_core::teletype::Keyboard;

use super::Hardware;
use super::keys::KeyRegister;
use crate::bk0010::error::RuntimeError;

/// Below this are the cells of the monitor and of FOCAL, which cannot be written.
const FREE: u16 = 0o2000;
const SCREEN: u16 = 0o40_000;
/// From here on is ROM, which reads as zero.
const ROM: u16 = 0o100_000;
const KEY_STATUS: u16 = 0o177_660;
const KEY: u16 = 0o177_662;
const SCROLL: u16 = 0o177_664;
const TIMER_START: u16 = 0o177_706;
const TIMER_COUNT: u16 = 0o177_710;
const TIMER_MODE: u16 = 0o177_712;
const PORT: u16 = 0o177_714;
const SYSTEM: u16 = 0o177_716;

#[derive(Clone, Default)]
pub(crate) struct Bus {
    /// The words that have been written.
    memory: BTreeMap<u16, u16>,
    timer: Timer,
    /// Whether the system register has been written since it was read.
    is_system_written: bool,
    /// What FP has put out.
    port: u16,
}

#[derive(Clone, Default)]
struct Timer {
    start: u16,
    mode: u16,
    /// The count of instructions when the mode was set.
    since: u64,
}

impl Timer {
    // The bits of its mode.
    const IGNORES_ZERO: u16 = 0o2;
    const REPORTS_ZERO: u16 = 0o4;
    const STOPS_AT_ZERO: u16 = 0o10;
    const RUNS: u16 = 0o20;
    const SLOWER_BY_16: u16 = 0o40;
    const SLOWER_BY_4: u16 = 0o100;
    /// At its fastest, it counts once in this many instructions.
    const TICK: u64 = 5;

    /// The count, and whether it has passed zero.
    fn read(&self, instructions: u64) -> (u16, bool) {
        let has = |bit: u16| self.mode & bit != 0;
        let factor = |bit, factor| if has(bit) { factor } else { 1 };
        let tick = Self::TICK * factor(Self::SLOWER_BY_4, 4) * factor(Self::SLOWER_BY_16, 16);
        let ticks =
            if has(Self::RUNS) { instructions.saturating_sub(self.since) / tick } else { 0 };
        let period =
            if has(Self::IGNORES_ZERO) || self.start == 0 { 1 << 16 } else { self.start.into() };
        let has_passed = ticks >= period && !has(Self::IGNORES_ZERO);
        let gone = if has_passed && has(Self::STOPS_AT_ZERO) { 0 } else { ticks % period };
        (self.start.wrapping_sub(gone as u16), has_passed && has(Self::REPORTS_ZERO))
    }
}

impl Bus {
    /// The word at an address, or nothing if the host must first supply a key.
    pub(crate) fn read(
        &mut self,
        address: u16,
        Hardware { screen, keys, clock }: &mut Hardware,
        keyboard: &mut Keyboard,
    ) -> Result<Option<u16>, RuntimeError> {
        let flags = |low: bool, high: bool| u16::from(low) * 0xFF + u16::from(high) * 0xFF00;
        let modes = screen.modes();
        let (count, has_passed) = self.timer.read(clock.instructions());
        Ok(Some(match address {
            _ if address % 2 == 1 => return Err(RuntimeError::Forbidden(address)),
            0o40 => flags(modes.is_wide, modes.is_swapped),
            0o42 => flags(screen.has_four_rows(), false) | u16::from(keys.is_russian()) << 15,
            0o44 => flags(modes.is_underlined, modes.is_inverse),
            0o46 => flags(modes.shows_controls, modes.shows_edits),
            0o56 => flags(modes.hides_cursor, false),
            0o104 => return keys.poll(KeyRegister::Buffer, keyboard),
            ..SCREEN => self.memory.get(&address).copied().unwrap_or(0),
            SCREEN..ROM => screen.read(address - SCREEN),
            KEY_STATUS => return keys.poll(KeyRegister::Status, keyboard),
            KEY => return keys.poll(KeyRegister::Data, keyboard),
            SCROLL => screen.scroll_register(),
            TIMER_START => self.timer.start,
            TIMER_COUNT => count,
            TIMER_MODE => 0xFF00 | u16::from(has_passed) << 7 | self.timer.mode,
            SYSTEM => {
                let Some(held) = keys.poll(KeyRegister::Held, keyboard)? else { return Ok(None) };
                0o100_200 | held | u16::from(std::mem::take(&mut self.is_system_written)) << 2
            }
            ROM..0o140_000 | 0o160_000..0o177_600 | 0o177_700..=0o177_704 | PORT => 0,
            _ => return Err(RuntimeError::NoDevice(address)),
        }))
    }

    pub(crate) fn write(
        &mut self,
        address: u16,
        value: u16,
        hardware: &mut Hardware,
    ) -> Result<(), RuntimeError> {
        match address {
            _ if address % 2 == 1 || address <= FREE => {
                return Err(RuntimeError::Forbidden(address));
            }
            ..SCREEN => {
                self.memory.insert(address, value);
            }
            SCREEN..ROM => hardware.screen.store(address - SCREEN, value),
            KEY_STATUS => hardware.keys.set_masked(value & 0o100 != 0),
            SCROLL => hardware.screen.set_scroll_register(value),
            TIMER_START => self.timer.start = value,
            TIMER_MODE => {
                self.timer.mode = value & 0xFF;
                self.timer.since = hardware.clock.instructions();
            }
            SYSTEM => self.is_system_written = true,
            0o177_700..=0o177_704 | TIMER_COUNT | PORT => {}
            _ => return Err(RuntimeError::NoDevice(address)),
        }
        Ok(())
    }

    /// FP. Nothing is plugged in to the port, so its input is zero.
    pub(crate) fn port(&mut self, operation: u16, mask: u16) -> Result<u16, RuntimeError> {
        match operation {
            0 => return Ok(0),
            1 => self.port &= !mask,
            2 => self.port |= mask,
            3 => return Ok(self.port & mask),
            _ => return Err(RuntimeError::PortOperation),
        }
        Ok(self.port)
    }

    /// KILL.
    pub(crate) fn reset(&mut self, hardware: &mut Hardware) {
        self.timer.mode = 0;
        hardware.keys.set_masked(true);
    }
}
