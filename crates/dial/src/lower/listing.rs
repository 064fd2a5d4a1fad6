//! Writes a workspace as a whole program, so that what has been typed can be loaded again.

use std::collections::HashSet;
use std::sync::Arc;

use rubout_core::parsing::{Excerpt, Span};

use super::names::{DEFAULT_SIZE, is_reserved};
use super::workspace::{Binding, Procedure, Workspace};
use crate::lexer::{Token, lex, normalize};

/// The title of a listing that has only typed declarations and procedures.
pub(super) const TITLE: &str = "TITLE TYPED AT THE PROMPT";

/// Any program that the workspace began with, and all that has been declared and defined since.
/// The declarations are written afresh, and all else is as it was typed.
pub(crate) fn listing(workspace: &Workspace) -> String {
    let mut copier = Copier { workspace, copied: HashSet::new() };
    let (head, body) = match workspace.program() {
        Some((source, declarations)) => {
            let body = Span { start: declarations.end, end: source.text.len() as u32 };
            (
                source.text[..declarations.start as usize].trim_end().to_owned(),
                copier.copy(source, body),
            )
        }
        None => (format!("{TITLE}\nBEGIN"), "END".to_owned()),
    };
    let mut lines = vec![head];
    lines.extend(declarations(workspace));

    // In the order of their texts, a procedure comes before any that is defined inside it.
    let mut procedures: Vec<_> = workspace.texts().collect();
    procedures
        .sort_by_key(|&(name, it)| (it.source.is_typed(), it.source.line, it.span.start, name));
    for (name, procedure) in procedures {
        if !copier.copied.contains(name) {
            lines.push(copier.copy(&procedure.source, procedure.span) + ";");
        }
    }
    lines.push(body.trim_start_matches([' ', '\n']).trim_end().to_owned());
    lines.join("\n") + "\n"
}

fn declarations(workspace: &Workspace) -> Vec<String> {
    const NAMES_PER_LINE: usize = 8;
    let [mut new, mut unsized_display, mut sized_display, mut external, mut internal] =
        [const { Vec::new() }; 5];
    for (name, binding) in workspace.bindings() {
        if matches!(binding, Binding::Variable(_) | Binding::Array(_))
            && workspace.is_internal(name)
        {
            internal.push(name.to_owned());
        }
        match binding {
            _ if is_reserved(name) => {}
            Binding::Array(array) => {
                let bounds: Vec<_> = array.bounds.iter().map(i64::to_string).collect();
                new.push(format!("{name}[{}]", bounds.join(", ")));
            }
            Binding::Procedure(Procedure { size: Some(DEFAULT_SIZE), .. }) => {
                unsized_display.push(name.to_owned())
            }
            Binding::Procedure(Procedure { size: Some(size), .. }) => {
                sized_display.push(format!("{size}: {name}"))
            }
            Binding::External(..) => external.push(name.to_owned()),
            _ => new.push(name.to_owned()),
        }
    }
    // A size holds for the names after it, so those with none go first.
    let display = [unsized_display, sized_display].concat();
    let mut lines = Vec::new();
    for (word, names) in [
        ("NEW", new),
        ("DISPLAY PROCEDURE", display),
        ("EXTERNAL", external),
        ("INTERNAL", internal),
    ] {
        lines.extend(
            names.chunks(NAMES_PER_LINE).map(|names| format!("{word} {};", names.join(", "))),
        );
    }
    lines
}

/// Copies pieces of source, and keeps track of the procedures that they define.
struct Copier<'c> {
    workspace: &'c Workspace,
    copied: HashSet<String>,
}

impl Copier<'_> {
    /// Some text, with an empty block in place of each definition that has since been replaced.
    fn copy(&mut self, source: &Excerpt, span: Span) -> String {
        let tokens = lex(&source.text[..span.end as usize], span.start as usize);
        let (mut text, mut start, mut index) = (String::new(), span.start, 0);
        while index < tokens.kinds.len() {
            let name = tokens.at(index);
            if let [Token::Name, Token::Arrow, Token::OpenQuote, ..] = tokens.kinds[index..]
                && !self.take_if_current(source, name)
            {
                index += closing_quote(&tokens.kinds[index..]);
                text.extend([source.slice(Span { start, end: name.start }), "BEGIN END"]);
                start = tokens.at(index).end;
            }
            index += 1;
        }
        text + source.slice(Span { start, end: span.end })
    }

    /// Whether the definition that starts at a `name` is in force. If so, it counts as copied.
    fn take_if_current(&mut self, source: &Excerpt, name: Span) -> bool {
        let (start, name) = (name.start, normalize(source.slice(name)));
        let current = self.workspace.text(&name);
        current
            .is_some_and(|it| Arc::ptr_eq(&it.source.text, &source.text) && it.span.start == start)
            && self.copied.insert(name)
    }
}

/// The index of the last token of the definition that some tokens begin with.
fn closing_quote(tokens: &[Token]) -> usize {
    let mut depth = 0;
    let closing = tokens.iter().position(|&token| {
        depth += isize::from(token == Token::OpenQuote) - isize::from(token == Token::CloseQuote);
        token == Token::CloseQuote && depth == 0
    });
    closing.unwrap_or(tokens.len())
}
