//! CAL's display: scales, curves, and text written as on a Teletype.

use rubout_core::decimal::math;
use rubout_core::error::{Location, MathError};
use rubout_core::picture::{Canvas, Scale};
use rubout_core::variables::Reg;
use rubout_core::world::World;
use rubout_core::{Decimal, Item, Picture, Point};

use super::extent::{self, Extent};
use super::{Machine, Variables};
use crate::arithmetic::{self, Value};
use crate::error::{Misuse, RuntimeError};
use crate::service::DisplayService;
use crate::syntax::{Pen, Side};

const CURVES: usize = 20;
const LAST_UNIT: i32 = Picture::SIZE - 1;

#[derive(Clone, Default)]
pub(super) struct Display {
    is_open: bool,
    scales: [Scale; 2],
    curves: [Curve; CURVES],
    /// The index of the curve that was last mentioned.
    curve: usize,
    /// Where each line of text starts.
    margin: i32,
    /// Where `pending` starts.
    cursor: Point,
    /// Text that is not yet in the picture, since more may follow it on its line.
    pending: String,
    /// How many characters that has.
    pending_length: i32,
    /// What has been plotted under the present scales, across and up.
    extents: [Extent; 2],
    /// The first PLOT of those that was off the display.
    off_display_at: Option<Location>,
    /// Whether the command that is running has had its warning of such points.
    has_warned: bool,
}

#[derive(Clone, Copy, Default)]
struct Curve {
    last: Option<Point>,
    pen: Pen,
}

/// The nearest screen unit, halves up, which may be off the display.
fn nearest_unit(scale: Scale, value: Value) -> Option<Decimal> {
    let ((from, to), (low, high)) = (scale.program, scale.screen);
    let offset = value
        .get()
        .checked_sub(from)?
        .checked_mul(high.checked_sub(low)?)?
        .checked_div(to.checked_sub(from)?)?;
    Some(math::floor(offset.checked_add(low)?.checked_add(math::from_parts(5, -1).ok()?)?))
}

/// Where a value shows, and whether it has gone off one edge to come on again at the other.
fn convert(scale: Scale, value: Value) -> Result<(i32, bool), MathError> {
    let nearest = nearest_unit(scale, value).ok_or(MathError::Overflow)?;
    let shown = math::modulo(nearest, Picture::SIZE.into())?;
    Ok((shown.to_f64() as i32, shown != nearest))
}

impl Display {
    fn require_open(&self) -> Result<(), Misuse> {
        if self.is_open { Ok(()) } else { Err(Misuse::DisplayClosed) }
    }

    /// Leaves only the D that shows the display to be working.
    fn clear(&mut self, scales: [Scale; 2], canvas: &mut Canvas) {
        let margin = Picture::CHARACTER_WIDTH;
        *self = Self {
            is_open: true,
            scales,
            margin,
            cursor: Point { x: margin, y: 0 },
            has_warned: self.has_warned,
            ..Self::default()
        };
        canvas.begin_chart(Item::Text(Point::default(), "D".into()));
    }

    /// Where some values show, and for each whether it is off the display.
    fn point(&self, x: Value, y: Value) -> Result<(Point, [bool; 2]), RuntimeError> {
        self.require_open()?;
        let (x, is_x_off) = convert(self.scales[0], x)?;
        let (y, is_y_off) = convert(self.scales[1], y)?;
        Ok((Point { x, y }, [is_x_off, is_y_off]))
    }

    /// Lets the next command have a warning of its own.
    pub(super) fn begin_command(&mut self) {
        self.has_warned = false;
    }

    /// Warns of any points that have been off the display, now that no more are likely.
    pub(super) fn warn_of_scale(&mut self, world: &mut World) {
        if let Some(location) = self.off_display_at.take()
            && let Some(warning) = extent::warning(self.extents, self.scales)
            && !std::mem::replace(&mut self.has_warned, true)
        {
            warning.give(Some(location), world);
        }
    }

    /// Puts the pending text in the picture.
    pub(super) fn flush(&mut self, canvas: &mut Canvas) {
        if self.pending.is_empty() {
            return;
        }
        let text = std::mem::take(&mut self.pending);
        if !text.trim().is_empty() {
            canvas.draw(Item::Text(self.cursor, text.into()));
        }
        self.cursor.x += std::mem::take(&mut self.pending_length) * Picture::CHARACTER_WIDTH;
    }

    pub(super) fn write(&mut self, text: &str, world: &mut World) -> Result<(), RuntimeError> {
        world.fuel.consume(text.len() as u64);
        world.ensure_room(0)?;
        self.require_open()?;
        for character in text.chars() {
            let x = self.cursor.x + self.pending_length * Picture::CHARACTER_WIDTH;
            if character == '\n' || x > self.margin && x + Picture::CHARACTER_WIDTH > Picture::SIZE
            {
                self.flush(&mut world.canvas);
                self.cursor = Point {
                    x: self.margin,
                    y: (self.cursor.y - Picture::LINE_HEIGHT).rem_euclid(Picture::SIZE),
                };
            }
            if character != '\n' {
                self.pending.push(character);
                self.pending_length += 1;
            }
        }
        Ok(())
    }

    fn plot(&mut self, pen: Option<Pen>, values: [Value; 2], to: Point, canvas: &mut Canvas) {
        let curve = &mut self.curves[self.curve];
        curve.pen = pen.unwrap_or(curve.pen);
        let shows = match (curve.pen, curve.last.replace(to)) {
            (Pen::Dots, _) => Some(Item::Dot(to)),
            (Pen::Solid, Some(from)) => Some(Item::Line(from, to)),
            (Pen::Dashed, Some(from)) => Some(Item::Dashed(from, to)),
            _ => None,
        };
        canvas.plot(self.curve as u8 + 1, curve.pen, values.map(Value::get), self.scales, shows);
    }

    pub(super) fn serve(
        &mut self,
        service: DisplayService,
        machine: &Machine,
        world: &mut World,
    ) -> Result<(), RuntimeError> {
        let variables = &machine.variables;
        self.flush(&mut world.canvas);
        if service.changes_scales() {
            self.warn_of_scale(world);
            self.extents = Default::default();
        }
        match service {
            DisplayService::Open(number) => {
                bounded(variables, number, "the display's number", 0, 1)?;
                let scales = std::mem::take(&mut self.scales);
                self.clear(scales, &mut world.canvas);
            }
            // The picture stays, so that there is something to plot or look at afterwards.
            DisplayService::Close => {
                *self = Self { has_warned: self.has_warned, ..Self::default() }
            }
            DisplayService::Clear => {
                self.require_open()?;
                self.clear(Default::default(), &mut world.canvas);
            }
            DisplayService::Show => self.require_open()?,
            DisplayService::Range(Side::Program, axis, from, to) => {
                let (from, to) = (variables.get(from)?.get(), variables.get(to)?.get());
                if from == to {
                    return Err(Misuse::FlatScale.into());
                }
                self.scales[axis as usize].program = (from, to);
                self.scales[axis as usize].is_set = true;
            }
            DisplayService::Range(Side::Screen, axis, from, to) => {
                let [from, to] = [from, to]
                    .map(|end| bounded(variables, end, "a place on the screen", 0, LAST_UNIT));
                self.scales[axis as usize].screen = (from?.get(), to?.get());
            }
            DisplayService::WriteAt(x, y) => {
                (self.cursor, _) = self.point(variables.get(x)?, variables.get(y)?)?;
                self.margin = self.cursor.x;
            }
            DisplayService::Plot { curve, pen, x, y } => {
                let (x, y) = (variables.get(x)?, variables.get(y)?);
                let (point, is_off) = self.point(x, y)?;
                if let Some(curve) = curve {
                    let curve = bounded(variables, curve, "a curve's number", 1, CURVES as i32)?;
                    self.curve = arithmetic::whole(curve) as usize - 1;
                }
                world.ensure_room(0)?;
                self.plot(pen, [x, y], point, &mut world.canvas);
                self.extents[0].include(x.get(), is_off[0]);
                self.extents[1].include(y.get(), is_off[1]);
                if is_off.contains(&true) && self.off_display_at.is_none() {
                    self.off_display_at = machine.location();
                }
            }
        }
        Ok(())
    }
}

/// The value in a register, which must be `what`, from `least` to `most`.
fn bounded(
    variables: &Variables,
    reg: Reg,
    what: &'static str,
    least: i32,
    most: i32,
) -> Result<Value, RuntimeError> {
    let value = variables.get(reg)?;
    let is_within = (i64::from(least)..=most.into()).contains(&arithmetic::whole(value));
    if is_within { Ok(value) } else { Err(Misuse::OutOfRange(what, least, most).into()) }
}
