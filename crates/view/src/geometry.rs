//! Points and upright rectangles.

/// A point. Code that treats both dimensions alike indexes it by `dim`, which is [`X`] or [`Y`].
pub(crate) type Xy = [f64; 2];

pub(crate) const X: usize = 0;
pub(crate) const Y: usize = 1;

pub(crate) fn distance(from: Xy, to: Xy) -> f64 {
    let [across, down] = [X, Y].map(|dim| to[dim] - from[dim]);
    (across * across + down * down).sqrt()
}

/// The point that is a fraction of the way along a line.
pub(crate) fn between(from: Xy, to: Xy, fraction: f64) -> Xy {
    [X, Y].map(|dim| from[dim] + (to[dim] - from[dim]) * fraction)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub(crate) low: Xy,
    pub(crate) high: Xy,
}

impl Rect {
    /// The rectangle that has these opposite corners.
    pub(crate) fn new(a: Xy, b: Xy) -> Self {
        let low = [X, Y].map(|dim| a[dim].min(b[dim]));
        Self { low, high: [X, Y].map(|dim| a[dim].max(b[dim])) }
    }

    pub(crate) fn length(self, dim: usize) -> f64 {
        self.high[dim] - self.low[dim]
    }

    pub(crate) fn contains(self, point: Xy) -> bool {
        [X, Y].iter().all(|&dim| (self.low[dim]..=self.high[dim]).contains(&point[dim]))
    }

    pub(crate) fn encloses(self, other: Self) -> bool {
        self.contains(other.low) && self.contains(other.high)
    }

    /// Rectangles that only touch do not overlap.
    pub(crate) fn overlaps(self, other: Self) -> bool {
        [X, Y].iter().all(|&dim| self.low[dim] < other.high[dim] && other.low[dim] < self.high[dim])
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            low: Self::new(self.low, other.low).low,
            high: Self::new(self.high, other.high).high,
        }
    }

    pub(crate) fn expanded(self, by: f64) -> Self {
        Self { low: self.low.map(|low| low - by), high: self.high.map(|high| high + by) }
    }

    pub(crate) fn translated(self, by: Xy) -> Self {
        let translated = |point: Xy| [X, Y].map(|dim| point[dim] + by[dim]);
        Self { low: translated(self.low), high: translated(self.high) }
    }

    /// The shortest move that brings `other` inside. If it is too large, its low corner comes in.
    pub(crate) fn shift_to_enclose(self, other: Self) -> Xy {
        [X, Y].map(|dim| {
            (self.high[dim] - other.high[dim]).min(0.0).max(self.low[dim] - other.low[dim])
        })
    }

    /// The part of a line that is inside.
    pub(crate) fn clip(self, mut ends: [Xy; 2]) -> Option<[Xy; 2]> {
        for dim in [X, Y] {
            for (edge, outward) in [(self.low[dim], -1.0), (self.high[dim], 1.0)] {
                let out = match ends.map(|end| (end[dim] - edge) * outward > 0.0) {
                    [false, false] => continue,
                    [true, true] => return None,
                    [_, is_second] => usize::from(is_second),
                };
                // Measured from the end that stays, since the other may be 1E77 away.
                let (near, far) = (ends[1 - out], ends[out]);
                ends[out] = between(near, far, (edge - near[dim]) / (far[dim] - near[dim]));
                ends[out][dim] = edge;
            }
        }
        Some(ends)
    }
}
