//! A screen that is made of dots.

use std::fmt;

/// A screen of coloured dots, which also knows what it shows as text.
///
/// Its letters and its cursor are already among its dots. They are given apart for hosts that
/// cannot draw, such as terminals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Raster {
    pub(super) shape: &'static Shape,
    pub(super) bitmap: Bitmap,
    pub(super) edition: u64,
}

/// What never changes about a raster. See the methods of [`Raster`].
#[derive(Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Shape {
    pub width: usize,
    /// How many letters are in a row.
    pub columns: usize,
    pub aspect: (u32, u32),
    pub palette: &'static [[u8; 3]],
}

/// What a raster shows at one time, a row after a row. See the methods of [`Raster`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Bitmap {
    pub dots: Vec<u8>,
    pub letters: Vec<Letter>,
    pub cursor: Option<(usize, usize)>,
    pub bells: u64,
}

/// One cell of a [`Raster`]'s text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Letter {
    /// The character. A cell that holds a drawing has the Braille pattern that is most like it.
    pub character: char,
    /// The character's colour, as a place in the palette.
    pub ink: u8,
    /// The colour behind it.
    pub background: u8,
    /// Whether it is underlined.
    pub is_underlined: bool,
}

impl Letter {
    #[doc(hidden)]
    pub fn new(character: char, ink: u8, background: u8, is_underlined: bool) -> Self {
        Self { character, ink, background, is_underlined }
    }
}

impl Raster {
    /// How many dots are in a row.
    ///
    /// ```
    /// let picture = rubout::Language::Bk0010.session().play("TYPE \"HI\"", "").unwrap().picture;
    /// let screen = picture.raster().unwrap();
    /// assert_eq!(screen.width(), 512);
    /// ```
    pub fn width(&self) -> usize {
        self.shape.width
    }

    /// How many rows of dots there are.
    ///
    /// ```
    /// let picture = rubout::Language::Bk0010.session().play("TYPE \"HI\"", "").unwrap().picture;
    /// let screen = picture.raster().unwrap();
    /// assert_eq!(screen.height(), 256);
    /// ```
    pub fn height(&self) -> usize {
        self.rows().len()
    }

    /// The proportions of the whole screen, such as 4 to 3. Its dots need not be square.
    ///
    /// ```
    /// let picture = rubout::Language::Bk0010.session().play("TYPE \"HI\"", "").unwrap().picture;
    /// let screen = picture.raster().unwrap();
    /// assert_eq!(screen.aspect(), (4, 3));
    /// ```
    pub fn aspect(&self) -> (u32, u32) {
        self.shape.aspect
    }

    /// The red, green and blue of each colour. The first is that of an empty screen.
    ///
    /// ```
    /// let picture = rubout::Language::Bk0010.session().play("TYPE \"HI\"", "").unwrap().picture;
    /// let screen = picture.raster().unwrap();
    /// assert_eq!(screen.palette()[0], [0, 0, 0]);
    /// ```
    pub fn palette(&self) -> &[[u8; 3]] {
        self.shape.palette
    }

    /// The rows of dots, from the top. A dot is a place in the palette.
    ///
    /// ```
    /// let picture = rubout::Language::Bk0010.session().play("TYPE \"HI\"", "").unwrap().picture;
    /// let screen = picture.raster().unwrap();
    /// assert!(screen.rows().flatten().any(|&dot| dot != 0));
    /// ```
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.bitmap.dots.chunks(self.shape.width)
    }

    /// The rows of text, from the top.
    ///
    /// ```
    /// let picture = rubout::Language::Bk0010.session().play("TYPE \"HI\"", "").unwrap().picture;
    /// let screen = picture.raster().unwrap();
    /// assert!(screen.letters().flatten().any(|letter| letter.character == 'H'));
    /// ```
    pub fn letters(&self) -> impl ExactSizeIterator<Item = &[Letter]> {
        self.bitmap.letters.chunks(self.shape.columns)
    }

    /// The column and the row of the letter that the cursor is on, unless it is hidden.
    ///
    /// ```
    /// let picture = rubout::Language::Bk0010.session().play("TYPE \"HI\"", "").unwrap().picture;
    /// let screen = picture.raster().unwrap();
    /// assert_eq!(screen.cursor().map(|(column, _)| column), Some(2));
    /// ```
    pub fn cursor(&self) -> Option<(usize, usize)> {
        self.bitmap.cursor
    }

    /// How many times the program has rung the bell. A host rings it whenever this has risen.
    ///
    /// ```
    /// let picture = rubout::Language::Bk0010.session().play("TYPE \"HI\"", "").unwrap().picture;
    /// let screen = picture.raster().unwrap();
    /// assert_eq!(screen.bells(), 0);
    /// ```
    pub fn bells(&self) -> u64 {
        self.bitmap.bells
    }

    /// A number that changes whenever anything else does.
    ///
    /// ```
    /// let picture = rubout::Language::Bk0010.session().play("TYPE \"HI\"", "").unwrap().picture;
    /// let screen = picture.raster().unwrap();
    /// assert_eq!(screen.edition(), screen.clone().edition());
    /// ```
    pub fn edition(&self) -> u64 {
        self.edition
    }
}

/// Writes the lines of the `.txt` picture format.
impl fmt::Display for Raster {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "raster {} {}\npalette", self.width(), self.height())?;
        for [r, g, b] in self.palette() {
            write!(f, " {r:02x}{g:02x}{b:02x}")?;
        }
        writeln!(f)?;
        for (row, letters) in self.letters().enumerate() {
            let text: String = letters.iter().map(|letter| letter.character).collect();
            if !text.trim_end().is_empty() {
                writeln!(f, "row {row} {}", text.trim_end())?;
            }
        }
        for (y, dots) in self.rows().enumerate() {
            let digits: String =
                dots.iter().filter_map(|&dot| char::from_digit(dot.into(), 36)).collect();
            if !digits.trim_end_matches('0').is_empty() {
                writeln!(f, "dots {y} {}", digits.trim_end_matches('0'))?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::{Canvas, Picture};

    const SHAPE: Shape =
        Shape { width: 3, columns: 1, aspect: (1, 1), palette: &[[0; 3], [255, 0, 16]] };

    fn bitmap(dots: [u8; 6]) -> Bitmap {
        Bitmap {
            dots: dots.into(),
            letters: vec![Letter::new('Я', 1, 0, false)],
            cursor: None,
            bells: 0,
        }
    }

    #[test]
    fn its_text_leaves_out_what_is_empty() {
        let mut canvas = Canvas::default();
        canvas.show_raster(&SHAPE, bitmap([0, 0, 0, 0, 1, 0]));
        let text = "raster 3 2\npalette 000000 ff0010\nrow 0 Я\ndots 1 01\n";
        assert_eq!(canvas.picture.to_string(), text);
    }

    #[test]
    fn its_edition_changes_only_when_it_does() {
        let (mut canvas, mut copy) = (Canvas::default(), Picture::default());
        let editions = [[0; 6], [0; 6], [1; 6]].map(|dots| {
            canvas.show_raster(&SHAPE, bitmap(dots));
            copy.catch_up(&canvas.picture);
            assert_eq!(copy.raster(), canvas.picture.raster());
            copy.raster().map(Raster::edition)
        });
        assert!(editions[0] == editions[1] && editions[1] != editions[2]);
    }
}
