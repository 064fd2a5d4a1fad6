//! Points and upright rectangles.

/// A point. Code that treats both directions alike indexes it by [`X`] and [`Y`].
pub(crate) type Xy = [f64; 2];

pub(crate) const X: usize = 0;
pub(crate) const Y: usize = 1;

pub(crate) fn distance(from: Xy, to: Xy) -> f64 {
    let [across, down] = [X, Y].map(|way| to[way] - from[way]);
    (across * across + down * down).sqrt()
}

/// The point that is a share of the way along a line.
pub(crate) fn between(from: Xy, to: Xy, share: f64) -> Xy {
    [X, Y].map(|way| from[way] + (to[way] - from[way]) * share)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Area {
    pub(crate) low: Xy,
    pub(crate) high: Xy,
}

impl Area {
    /// The area that has these opposite corners.
    pub(crate) fn new(a: Xy, b: Xy) -> Self {
        let low = [X, Y].map(|way| a[way].min(b[way]));
        Self { low, high: [X, Y].map(|way| a[way].max(b[way])) }
    }

    pub(crate) fn length(self, way: usize) -> f64 {
        self.high[way] - self.low[way]
    }

    pub(crate) fn holds(self, point: Xy) -> bool {
        [X, Y].iter().all(|&way| (self.low[way]..=self.high[way]).contains(&point[way]))
    }

    pub(crate) fn encloses(self, other: Self) -> bool {
        self.holds(other.low) && self.holds(other.high)
    }

    /// Areas that only touch do not overlap.
    pub(crate) fn overlaps(self, other: Self) -> bool {
        [X, Y].iter().all(|&way| self.low[way] < other.high[way] && other.low[way] < self.high[way])
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            low: Self::new(self.low, other.low).low,
            high: Self::new(self.high, other.high).high,
        }
    }

    pub(crate) fn grown(self, by: f64) -> Self {
        Self { low: self.low.map(|low| low - by), high: self.high.map(|high| high + by) }
    }

    pub(crate) fn moved(self, by: Xy) -> Self {
        let moved = |point: Xy| [X, Y].map(|way| point[way] + by[way]);
        Self { low: moved(self.low), high: moved(self.high) }
    }

    /// The shortest move that brings `other` inside. If it is too large, its low corner comes in.
    pub(crate) fn pull(self, other: Self) -> Xy {
        [X, Y].map(|way| {
            (self.high[way] - other.high[way]).min(0.0).max(self.low[way] - other.low[way])
        })
    }

    /// The part of a line that is inside.
    pub(crate) fn clip(self, mut ends: [Xy; 2]) -> Option<[Xy; 2]> {
        for way in [X, Y] {
            for (edge, outward) in [(self.low[way], -1.0), (self.high[way], 1.0)] {
                let out = match ends.map(|end| (end[way] - edge) * outward > 0.0) {
                    [false, false] => continue,
                    [true, true] => return None,
                    [_, is_second] => usize::from(is_second),
                };
                // Measured from the end that stays, since the other may be 1E77 away.
                let (near, far) = (ends[1 - out], ends[out]);
                ends[out] = between(near, far, (edge - near[way]) / (far[way] - near[way]));
                ends[out][way] = edge;
            }
        }
        Some(ends)
    }
}
