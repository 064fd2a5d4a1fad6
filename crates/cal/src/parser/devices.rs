//! The steps that use files and the display.

use chumsky::prelude::*;
use rubout_core::parsing::Span;

use super::reader::{Parsed, Reader};
use crate::lexer::Token;
use crate::syntax::*;

impl Reader<'_, '_, '_> {
    /// file name := '"' name '"' | "/" name "/"
    pub(super) fn file_name(&mut self) -> Parsed<Span> {
        if let Some(name) = self.quoted() {
            return Ok(name);
        }
        let open = self.expect(Token::Slash, "a file's name, in quotes or between slashes")?;
        self.parse("a name", none_of(Token::Slash).repeated())?;
        Ok(Span { start: open.end, end: self.expect(Token::Slash, "`/`")?.start })
    }

    /// pair := expression "," expression
    pub(super) fn pair(&mut self) -> Parsed<(Expr, Expr)> {
        Ok((self.expression()?, self.led_by(Token::Comma, "`,`")?))
    }

    fn led_by(&mut self, word: Token, wanted: &'static str) -> Parsed<Expr> {
        self.expect(word, wanted).and_then(|_| self.expression())
    }

    /// open := file name ( "FOR" ( "INPUT" | "OUTPUT" ) "AS" "FILE" expression | "AS" "DRUM" )
    fn open(&mut self) -> Parsed<FileAction> {
        let name = self.file_name()?;
        if self.take(Token::As) {
            return self.expect(Token::Drum, "DRUM").map(|_| FileAction::OpenDrum(name));
        }
        self.expect(Token::For, "FOR INPUT, FOR OUTPUT or AS DRUM")?;
        let direction =
            select! { Token::Input => Direction::Input, Token::Output => Direction::Output };
        let direction = self.parse("INPUT or OUTPUT", direction)?;
        self.parse("AS FILE", just(&[Token::As, Token::File][..]))?;
        Ok(FileAction::Open(name, direction, self.expression()?))
    }

    /// file step := "OPEN" open | "CLOSE" [ "FILE" ] expression | "DRUM" names
    ///            | ( "READ" | "INPUT" ) "FROM" expression ":" places
    ///            | "OUTPUT" ( "ON" | "TO" ) expression ":" expressions
    ///            | "CALL" name "ON" "END" "OF" "FILE"
    pub(super) fn file_step(&mut self, verb: Token) -> Parsed<Option<FileAction>> {
        Ok(Some(match verb {
            Token::Open => self.open()?,
            Token::Close => {
                self.take(Token::File);
                FileAction::Close(self.expression()?)
            }
            Token::Drum => FileAction::Drum(self.list(Self::name)?),
            Token::Read | Token::Input => {
                let coding = if verb == Token::Read { Coding::Text } else { Coding::Binary };
                let (file, _) = (self.led_by(Token::From, "FROM")?, self.colon()?);
                FileAction::Read(coding, file, self.list(Self::place)?)
            }
            Token::Output => {
                self.parse("ON", one_of([Token::On, Token::To]))?;
                let (file, _) = (self.expression()?, self.colon()?);
                FileAction::Output(file, self.expressions()?)
            }
            Token::Call => {
                let name =
                    if self.peek() == Some(Token::Word) { self.skip() } else { self.name()? };
                self.parse(
                    "ON END OF FILE",
                    just(&[Token::On, Token::End, Token::Of, Token::File][..]),
                )?;
                FileAction::AtEnd(name)
            }
            _ => return Ok(None),
        }))
    }

    /// display step := "OPEN" "DISPLAY" expression | ( "CLOSE" | "CLEAR" ) "DISPLAY" | "DISPLAY"
    ///               | ( "SCALE" | "DISPLAY" ) range | "PLOT" plot
    pub(super) fn display_step(&mut self, verb: Token) -> Parsed<Option<DisplayAction>> {
        Ok(Some(match verb {
            Token::Open if self.take(Token::Display) => DisplayAction::Open(self.expression()?),
            Token::Close if self.take(Token::Display) => DisplayAction::Close,
            Token::Clear => self.expect(Token::Display, "DISPLAY").map(|_| DisplayAction::Clear)?,
            Token::Scale => self.range(Side::Program)?,
            Token::Display if self.peek() == Some(Token::Variable) => self.range(Side::Screen)?,
            Token::Display => DisplayAction::Show,
            Token::Plot => self.plot()?,
            _ => return Ok(None),
        }))
    }

    /// range := ( "X" | "Y" ) [ "AXIS" ] "FROM" expression "TO" expression
    fn range(&mut self, side: Side) -> Parsed<DisplayAction> {
        let axis = match self.spelling() {
            "X" => Axis::X,
            "Y" => Axis::Y,
            _ => return self.fail("X or Y"),
        };
        self.skip();
        self.take(Token::Axis);
        Ok(DisplayAction::Range(
            side,
            axis,
            self.led_by(Token::From, "FROM")?,
            self.led_by(Token::To, "TO")?,
        ))
    }

    /// plot := [ "ON" "CURVE" expression ] [ "," ] [ pen ] ":" pair
    fn plot(&mut self) -> Parsed<DisplayAction> {
        let curve = self.after(Token::On, |this| this.led_by(Token::Curve, "CURVE"))?;
        let pen = select! {
            Token::Solid => Pen::Solid,
            Token::Dashed => Pen::Dashed,
            Token::Dots => Pen::Dots,
            Token::Blank => Pen::Blank,
        };
        let pen = self.parse("a pen", just(Token::Comma).or_not().ignore_then(pen.or_not()))?;
        self.colon()?;
        Ok(DisplayAction::Plot { curve, pen, point: self.pair()? })
    }
}
