//! The steps that use files and the display.

use chumsky::prelude::*;
use rubout_core::parsing::{Span, expect};

use super::{Grammar, Parts, Rule, colon, list};
use crate::lexer::Token;
use crate::syntax::*;

impl<'t> Grammar<'t> {
    /// file name := '"' name '"' | "/" name "/"
    fn file_name(&'t self) -> Rule<'t, Span> {
        let slash = || expect(Token::Slash, "`/`").map_with(|_, e| self.tokens.span(e.span()));
        let slashed = slash().then_ignore(none_of(Token::Slash).repeated()).then(slash());
        let slashed =
            slashed.map(|(open, close): (Span, Span)| Span { start: open.end, end: close.start });
        self.quoted().or(slashed).labelled("a file's name, in quotes or between slashes").boxed()
    }

    /// pair := expression "," expression
    fn pair(&'t self, Parts { expression, .. }: &Parts<'t>) -> Rule<'t, Box<(Expr, Expr)>> {
        expression
            .clone()
            .then_ignore(expect(Token::Comma, "`,`"))
            .then(expression.clone())
            .map(Box::new)
            .boxed()
    }

    /// open := "OPEN" file name ( "FOR" ( "INPUT" | "OUTPUT" ) "AS" "FILE" expression | "AS" "DRUM" )
    fn open(&'t self, parts: &Parts<'t>) -> Rule<'t, FileAction> {
        let direction =
            select! { Token::Input => Direction::Input, Token::Output => Direction::Output };
        let as_file = just([Token::As, Token::File])
            .labelled("AS FILE")
            .ignore_then(parts.expression.clone());
        let file = just(Token::For)
            .ignore_then(direction.labelled("INPUT or OUTPUT"))
            .then(as_file)
            .map(Some);
        let drum = just(Token::As).ignore_then(expect(Token::Drum, "DRUM")).to(None);
        let open = just(Token::Open)
            .ignore_then(self.file_name())
            .then(file.or(drum).labelled("FOR INPUT, FOR OUTPUT or AS DRUM"));
        open.map(|(name, file)| match file {
            Some((direction, number)) => FileAction::Open(name, direction, number),
            None => FileAction::OpenDrum(name),
        })
        .boxed()
    }

    /// write := "WRITE" "ON" ( "DISPLAY" [ "AT" pair ] | expression ) ( in form | ":" typed )
    fn write(&'t self, parts: &Parts<'t>) -> Rule<'t, Action> {
        let display = just(Token::Display)
            .ignore_then(just(Token::At).ignore_then(self.pair(parts)).or_not());
        let device = display.map(Device::Display).or(parts.expression.clone().map(Device::File));
        let typed = self.in_form(parts).or(colon().ignore_then(self.typed(parts)));
        let write =
            just(Token::Write).then(expect(Token::On, "ON")).ignore_then(device).then(typed);
        write.map(|(device, typed)| Action::Type(device, typed)).boxed()
    }

    /// file step := open | write | "CLOSE" expression | "DRUM" names
    ///            | ( "READ" | "INPUT" ) "FROM" expression ":" places
    ///            | "OUTPUT" "ON" expression ":" expressions
    ///            | "CALL" name "ON" "END" "OF" "FILE"
    ///            | "DUMP" "TO" file name | "LOAD" "FROM" file name
    pub(super) fn file_step(&'t self, parts: &Parts<'t>) -> Rule<'t, Action> {
        let file = || parts.expression.clone().then_ignore(colon());
        let coding = select! { Token::Read => Coding::Text, Token::Input => Coding::Binary };
        let read =
            coding.then_ignore(expect(Token::From, "FROM")).then(file()).then(list(&parts.place));
        let output = just(Token::Output)
            .then(one_of([Token::On, Token::To]).labelled("ON"))
            .ignore_then(file());
        let function =
            self.name().or(just(Token::Word).map_with(|_, e| self.tokens.span(e.span())));
        let at_end =
            just([Token::On, Token::End, Token::Of, Token::File]).labelled("ON END OF FILE");
        let action = choice((
            self.open(parts),
            just(Token::Close)
                .then(just(Token::File).or_not())
                .ignore_then(parts.expression.clone())
                .map(FileAction::Close),
            read.map(|((coding, file), places)| FileAction::Read(coding, file, places)),
            output
                .then(list(&parts.expression))
                .map(|(file, values)| FileAction::Output(file, values)),
            just(Token::Call).ignore_then(function).then_ignore(at_end).map(FileAction::AtEnd),
            just(Token::Drum).ignore_then(list(&self.name())).map(FileAction::Drum),
        ));
        choice((
            action.map(Action::File),
            self.write(parts),
            just(Token::Dump)
                .then(just(Token::To).or_not())
                .ignore_then(self.file_name())
                .map(Action::Dump),
            just(Token::Load)
                .then(just(Token::From).or_not())
                .ignore_then(self.file_name())
                .map(Action::Load),
        ))
        .boxed()
    }

    /// display step := "OPEN" "DISPLAY" expression | ( "CLOSE" | "CLEAR" ) "DISPLAY" | "DISPLAY"
    ///               | ( "SCALE" | "DISPLAY" ) ( "X" | "Y" ) [ "AXIS" ] "FROM" expression "TO" expression
    ///               | "PLOT" [ "ON" "CURVE" expression ] [ "," ] [ pen ] ":" pair
    pub(super) fn display_step(&'t self, parts: &Parts<'t>) -> Rule<'t, DisplayAction> {
        let after = |word, wanted| expect(word, wanted).ignore_then(parts.expression.clone());
        let axis = self.name().filter_map(|name| match self.slice(name) {
            "X" => Some(Axis::X),
            "Y" => Some(Axis::Y),
            _ => None,
        });
        let side = select! { Token::Scale => Side::Program, Token::Display => Side::Screen };
        let range = side.then(axis.labelled("X or Y")).then_ignore(just(Token::Axis).or_not());
        let range = range.then(after(Token::From, "FROM")).then(after(Token::To, "TO"));
        let pen = select! {
            Token::Solid => Pen::Solid,
            Token::Dashed => Pen::Dashed,
            Token::Dots => Pen::Dots,
            Token::Blank => Pen::Blank,
        };
        let curve = just(Token::On).ignore_then(after(Token::Curve, "CURVE")).or_not();
        let plot = just(Token::Plot)
            .ignore_then(curve)
            .then_ignore(just(Token::Comma).or_not())
            .then(pen.or_not());
        choice((
            just([Token::Open, Token::Display])
                .ignore_then(parts.expression.clone())
                .map(DisplayAction::Open),
            just([Token::Close, Token::Display]).to(DisplayAction::Close),
            just(Token::Clear).then(expect(Token::Display, "DISPLAY")).to(DisplayAction::Clear),
            range.map(|(((side, axis), from), to)| DisplayAction::Range(side, axis, from, to)),
            just(Token::Display).to(DisplayAction::Show),
            plot.then_ignore(colon())
                .then(self.pair(parts))
                .map(|((curve, pen), point)| DisplayAction::Plot { curve, pen, point }),
        ))
        .boxed()
    }
}
