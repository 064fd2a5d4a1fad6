//! Finds the ONs that can never run, because another always takes their input.
//!
//! The first ON that matches takes an event. And each key is an event, so an ON CHAR takes the keys
//! that an ON SYM or an ON NUM is waiting for, even if it comes after them.

use std::collections::{BTreeMap, HashMap, HashSet};

use rubout_core::parsing::{Excerpt, Span, Spanned};

use super::states::States;
use crate::error::Warning;
use crate::lexer::normalize;
use crate::syntax::{Definition, Expr, ExprKind, Interaction, Trigger};

/// The most statements that are looked at. Each state may go through every procedure.
const MOST_STATEMENTS: usize = 1 << 20;

/// The values that an ON waits for.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Wanted {
    Any,
    /// A number, or a string in capitals and without its quotes.
    Constant(String),
    Unknown,
}

/// An ON that is tried in some state.
struct On {
    trigger: Trigger,
    wanted: Wanted,
    /// Whether it is tried for each event that comes so far.
    is_certain: bool,
    span: Span,
}

/// A warning for each ON whose input is taken in every state that tries it.
pub(super) fn starved<'p>(
    states: &States<'p>,
    definitions: impl Iterator<Item = &'p Definition>,
    source: &Excerpt,
) -> Vec<Spanned<Warning>> {
    let procedures =
        definitions.map(|it| (normalize(source.slice(it.name)), &it.body[..])).collect();
    let mut finder = OnFinder { source, procedures, statements_left: MOST_STATEMENTS };
    let mut handlers: BTreeMap<String, Vec<&Expr>> = BTreeMap::new();
    for &(state, body) in &states.during {
        handlers.entry(normalize(source.slice(state.span))).or_default().push(body);
    }
    if handlers.is_empty() {
        handlers.insert("1".to_owned(), Vec::new());
    }

    let mut takers = HashMap::new();
    for own in handlers.into_values() {
        let Some(ons) = finder.ons(states.always.iter().copied().chain(own)) else {
            return Vec::new();
        };
        for (on, taker) in ons.iter().zip(takers_of(&ons)) {
            let so_far = takers.entry(on.span.range()).or_insert(taker);
            *so_far = so_far.and(taker);
        }
    }
    let warning = |(on, taker): (_, Option<_>)| Some(Spanned::new(Warning::Starved(taker?), on));
    takers.into_iter().filter_map(warning).collect()
}

/// For each of a state's ONs, the kind of ON that always takes its input, if there is one.
fn takers_of(ons: &[On]) -> Vec<Option<Trigger>> {
    let certain = || ons.iter().filter(|on| on.is_certain && on.wanted != Wanted::Unknown);
    let keys: HashSet<_> =
        certain().filter(|on| on.trigger == Trigger::Character).map(|on| &on.wanted).collect();
    let lacks_keys = |on: &On| {
        let first_key = match &on.wanted {
            Wanted::Constant(text) => text.get(..1).map(|key| Wanted::Constant(key.to_owned())),
            Wanted::Any | Wanted::Unknown => None,
        };
        keys.contains(&Wanted::Any) || first_key.is_some_and(|key| keys.contains(&key))
    };

    let (mut earlier, mut takers) = (HashSet::new(), Vec::new());
    for on in ons {
        let is_taken = |trigger, wanted| earlier.contains(&(trigger, wanted)).then_some(trigger);
        let by_wider_kind = match on.trigger {
            Trigger::Symbol | Trigger::Number if lacks_keys(on) => Some(Trigger::Character),
            Trigger::Number => is_taken(Trigger::Symbol, &Wanted::Any),
            Trigger::Hit => is_taken(Trigger::Switch, &Wanted::Any),
            _ => None,
        };
        takers.push(
            by_wider_kind
                .or(is_taken(on.trigger, &Wanted::Any))
                .or(is_taken(on.trigger, &on.wanted)),
        );
        if on.is_certain && on.wanted != Wanted::Unknown {
            earlier.insert((on.trigger, &on.wanted));
        }
    }
    takers
}

struct OnFinder<'f> {
    source: &'f Excerpt,
    procedures: HashMap<String, &'f [Expr]>,
    statements_left: usize,
}

impl<'f> OnFinder<'f> {
    /// The ONs in some handlers and in the procedures that they call, in the order that they are
    /// tried, unless there is too much to look through.
    fn ons(&mut self, handlers: impl DoubleEndedIterator<Item = &'f Expr>) -> Option<Vec<On>> {
        // The next statement is the last, and with each is whether it is certain to be reached.
        let mut waiting: Vec<_> = handlers.rev().map(|body| (body, true)).collect();
        let (mut ons, mut called, mut may_have_left) = (Vec::new(), HashSet::new(), false);
        while let Some((statement, is_certain)) = waiting.pop() {
            self.statements_left = self.statements_left.checked_sub(1)?;
            match &*statement.kind {
                ExprKind::Interaction(Interaction::On(trigger, wanted, _)) => ons.push(On {
                    trigger: *trigger,
                    wanted: wanted.as_ref().map_or(Wanted::Any, |it| self.wanted(*trigger, it)),
                    is_certain: is_certain && !may_have_left,
                    span: statement.span,
                }),
                ExprKind::Interaction(Interaction::Enter(_)) => may_have_left = true,
                ExprKind::Block(inner) => {
                    waiting.extend(inner.iter().rev().map(|it| (it, is_certain)))
                }
                ExprKind::If(arms, otherwise) => {
                    let arms = arms.iter().map(|(_, arm)| arm).chain(otherwise);
                    waiting.extend(arms.rev().map(|arm| (arm, false)));
                }
                ExprKind::While(_, body) | ExprKind::For(_, _, body) => waiting.push((body, false)),
                ExprKind::Named(named) => {
                    let name = normalize(self.source.slice(named.name));
                    if let Some(body) = self.procedures.get(&name)
                        && called.insert(name)
                    {
                        waiting.extend(body.iter().rev().map(|it| (it, is_certain)));
                    }
                }
                _ => {}
            }
        }
        Some(ons)
    }

    /// A key or a symbol is known only as a string, and all else only as a number.
    fn wanted(&self, trigger: Trigger, value: &Expr) -> Wanted {
        let text = self.source.slice(value.span);
        match (&*value.kind, matches!(trigger, Trigger::Character | Trigger::Symbol)) {
            (ExprKind::Text, true) => Wanted::Constant(text.trim_matches('"').to_ascii_uppercase()),
            (ExprKind::Number, false) => Wanted::Constant(normalize(text)),
            _ => Wanted::Unknown,
        }
    }
}
