//! What can be said of a program's text without running it.

use rubout_core::error::Report;
use rubout_core::parsing::{Excerpt, Lines, Spanned};
use rubout_core::session::{Purpose, Role, Syntax, token};
use rubout_core::{Error, Limits, Token};

use super::error::RuntimeError;
use super::numbering::LineSpec;
use super::runtime::HELP;
use super::syntax::{self, Action, Callee, Function, Step};
use super::{charset, parser, source, warnings};

pub(super) struct BkSyntax;

impl Syntax for BkSyntax {
    fn next_command(&self, lines: &mut Lines) -> Option<Excerpt> {
        source::next_command(lines)
    }

    fn role(&self, command: &Excerpt) -> Role {
        match command.text.trim_start().chars().next() {
            _ if source::is_numbered(&command.text) => Role::Program,
            None | Some('C') => Role::Comment,
            Some('E' | 'F' | 'S') if only_sets_up(&command.text) => Role::Setup,
            Some('A' | 'D'..='I' | 'K'..='M' | 'P'..='T' | 'V'..='X' | '?' | ';') => Role::Direct,
            Some(_) => Role::Foreign,
        }
    }

    fn check(&self, command: &Excerpt, limits: &Limits) -> Vec<Error> {
        let (line, found) = match parser::command(&command.text, limits) {
            Ok((line, steps)) => (line.unwrap_or_default(), syntax_errors(&steps)),
            Err(error) => (LineSpec::ALL, vec![error]),
        };
        let errors =
            found.iter().map(|error| error.value.report(line, Some(command.locate(error.span))));
        let lacked = command.text.char_indices().find(|&(_, it)| charset::code(it).is_none());
        let warning = lacked.map(|(at, it)| {
            let location = command.locate((at..at + it.len_utf8()).into());
            Report::warning(format!("the BK has no {it}, and takes it for ▒"), Some(location))
        });
        errors.chain(warning).map(Report::error).collect()
    }

    fn file_warnings(&self, lines: Lines, limits: &Limits, purpose: Purpose) -> Vec<Report> {
        warnings::in_file(lines, limits, purpose)
    }

    fn tokens(&self, command: &Excerpt) -> Vec<Token> {
        let tokens = parser::tokens(&command.text);
        tokens.into_iter().map(|kind| token(kind.value, command, kind.span)).collect()
    }

    fn check_function_name(&self, name: &str) -> Result<(), &'static str> {
        match Callee::named(name.as_bytes()) {
            Some(Callee::Host(_)) => Ok(()),
            Some(_) => Err("the ROM has its own, and keeps FNEW, FCOM and FADC for a host"),
            None => Err("the BK-0010 keeps only FNEW, FCOM and FADC for a host"),
        }
    }

    fn defers_errors(&self) -> bool {
        true
    }

    fn help_text(&self) -> &'static str {
        HELP.0
    }

    fn has_help_command(&self) -> bool {
        true
    }
}

/// Whether a direct command does nothing but erase, calculate and assign.
fn only_sets_up(text: &str) -> bool {
    use Action::*;
    use syntax::Statement::{EraseAll, EraseText, EraseVariables};
    parser::line(text, 0, Limits::default().nesting).iter().all(|Step { action, .. }| {
        let calculates =
            matches!(
                action,
                Number(_) | Word(_) | Load(_) | Pair | Operate(_) | Power | Apply(_) | Read
            ) || matches!(action, Call(Function::Arcsine | Function::Arccosine | Function::Random));
        let assigns = matches!(action, Set(_) | Begin(_) | Loop { .. });
        let erases = matches!(
            action,
            Statement(EraseVariables | EraseText | EraseAll)
                | ValueStatement(syntax::ValueStatement::Erase)
        );
        calculates || assigns || erases
    })
}

/// The syntax errors among some steps.
fn syntax_errors(steps: &[Step]) -> Vec<Spanned<RuntimeError>> {
    let mut errors = Vec::new();
    for step in syntax::flatten(steps) {
        if let Action::Fail(error) = &step.action {
            errors.push(Spanned::new(error.clone(), step.span));
        }
    }
    errors
}
