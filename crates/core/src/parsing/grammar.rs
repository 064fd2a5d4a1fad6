//! What the chumsky grammars share: their input, their error, and a limit on nesting.
//!
//! A grammar reads the kinds of the tokens alone, so chumsky's spans count tokens. [`span`] and
//! [`text()`] turn them into bytes. No type here borrows, so a thread builds a grammar only once.

use std::sync::Arc;
use std::thread::LocalKey;

use chumsky::DefaultExpected;
use chumsky::input::{MapExtra, Stream};
use chumsky::inspector::SimpleState;
use chumsky::label::LabelError;
use chumsky::prelude::*;
use chumsky::util::MaybeRef;

use super::stack::{self, Tree};
use super::{Span, Spanned, Tokens, bytes_of};
use crate::error::CoreError;

/// A language's kind of token.
pub trait Token: Copy + PartialEq + 'static {
    /// What the language's grammar can say that it wanted.
    type Expected: Copy + 'static;
    /// What its grammar remembers as it goes, which no rewind undoes.
    type Notes: Default + 'static;
}

/// What a grammar reads.
pub type Input<T> = Stream<std::vec::IntoIter<T>>;

/// A grammar's error and state, as chumsky wants them.
pub type Extra<T> = extra::Full<ParseError<<T as Token>::Expected>, SimpleState<State<T>>, ()>;

/// A named rule that makes an `O`. It is boxed to keep types and compile times short.
pub type Rule<T, O> = Boxed<'static, 'static, Input<T>, O, Extra<T>>;

/// What `map_with` and its kind know about the tokens that a rule has matched.
pub type Matched<'a, T> = MapExtra<'static, 'a, Input<T>, Extra<T>>;

/// Where a parse failed, and what would have let it go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParseError<E> {
    /// The index of the token that did not fit. [`Tokens::at`] gives its bytes.
    pub token: usize,
    /// The last thing that was expected there, of those that have a name.
    pub expected: Option<E>,
}

impl<T: 'static + Clone, E> chumsky::error::Error<'static, Input<T>> for ParseError<E> {
    /// What may follow is tried before what must, so the later label is the more useful.
    fn merge(self, later: Self) -> Self {
        Self { expected: later.expected.or(self.expected), ..self }
    }
}

impl<T: 'static + Clone, E> LabelError<'static, Input<T>, DefaultExpected<'static, T>>
    for ParseError<E>
{
    fn expected_found<L>(_: L, _: Option<MaybeRef<'static, T>>, span: SimpleSpan) -> Self {
        Self { token: span.start, expected: None }
    }
}

/// Tells a language's labels from chumsky's own.
#[derive(Clone, Copy)]
struct Label<E>(E);

impl<T: 'static + Clone, E> LabelError<'static, Input<T>, Label<E>> for ParseError<E> {
    fn expected_found<L>(labels: L, _: Option<MaybeRef<'static, T>>, span: SimpleSpan) -> Self
    where
        L: IntoIterator<Item = Label<E>>,
    {
        Self { token: span.start, expected: labels.into_iter().next().map(|label| label.0) }
    }

    fn label_with(&mut self, Label(expected): Label<E>) {
        self.expected = Some(expected);
    }
}

/// What a parse knows besides the kinds of its tokens.
pub struct State<T: Token> {
    /// The language's own part.
    pub notes: T::Notes,
    text: Arc<str>,
    spans: Vec<Span>,
    /// How many nested rules are being matched now, and the most that there have been.
    depth: usize,
    deepest: usize,
    limit: usize,
    /// The index of the token at which the limit was passed.
    too_deep_at: Option<usize>,
    /// Why a [required](Grammar::required) rule failed.
    fatal: Option<ParseError<T::Expected>>,
}

impl<T: Token> State<T> {
    /// The bytes of a run of tokens. An empty run is at the start of the token after it.
    pub fn span(&self, tokens: SimpleSpan) -> Span {
        bytes_of(tokens, &self.spans, self.text.len() as u32)
    }

    /// The text that is being parsed.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// How much deeper the parse could go. A level takes a token, so a short text has few.
    fn levels_left(&self) -> usize {
        self.limit.min(self.spans.len()).saturating_sub(self.depth)
    }

    /// Goes a level deeper at a `token`, unless that passes the limit or the parse has failed.
    fn enter(&mut self, token: usize) -> bool {
        if self.too_deep_at.is_some() || self.fatal.is_some() {
            return false;
        }
        if self.depth == self.limit {
            self.too_deep_at = Some(token);
            return false;
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        true
    }
}

/// The bytes that a rule has matched.
pub fn span<T: Token>(matched: &mut Matched<T>) -> Span {
    let tokens = matched.span();
    matched.state().span(tokens)
}

/// The text that a rule has matched.
pub fn text<'a, T: Token>(matched: &'a mut Matched<T>) -> &'a str {
    let span = span(matched);
    &matched.state().text[span.range()]
}

/// Any parser of `T`s that makes an `O`, with the combinators that the grammars add to chumsky's.
pub trait Grammar<T: Token, O: 'static>:
    Parser<'static, Input<T>, O, Extra<T>> + Clone + 'static
{
    /// Says what was `expected`, if this fails at its first token.
    fn expecting(self, expected: T::Expected) -> impl Grammar<T, O> {
        self.labelled(Label(expected))
    }

    /// Gives the bytes that were matched, in place of the output.
    fn to_bytes(self) -> impl Grammar<T, Span> {
        self.map_with(|_, matched| span(matched))
    }

    /// Gives the output with the bytes that were matched.
    fn located(self) -> impl Grammar<T, Spanned<O>> {
        self.map_with(|value, matched| Spanned::new(value, span(matched)))
    }

    /// Makes this rule's failure that of the whole parse. It is for what must follow a token that
    /// other rules can take too, each of which would otherwise read the same wrong text again.
    fn required(self) -> impl Grammar<T, O> {
        self.map_err_with_state(|error, _, state: &mut SimpleState<State<T>>| {
            *state.fatal.get_or_insert(error)
        })
    }

    /// Makes this count as a level of nesting, and gives it the stack that it needs. Every cycle
    /// of rules must pass through one. Once the limit has been passed, it always fails.
    fn nested(self) -> impl Grammar<T, O> {
        // An error that leaves `custom` is moved back to where that began. One that `or_not` has
        // swallowed stays where it was found, and is still the furthest.
        let rule = self.or_not();
        custom(move |input| {
            let token: usize = *input.cursor().inner();
            let failure = ParseError { token, expected: None };
            let state: &mut SimpleState<State<T>> = input.state();
            if !state.enter(token) {
                return Err(failure);
            }
            let output = stack::for_parsing(state.levels_left(), || input.parse(&rule));
            input.state().depth -= 1;
            output?.ok_or(failure)
        })
    }
}

impl<T: Token, O: 'static, P> Grammar<T, O> for P where
    P: Parser<'static, Input<T>, O, Extra<T>> + Clone + 'static
{
}

/// What a grammar made of a text.
pub struct Parsed<O, E> {
    /// The tree, unless there was an error that the grammar did not recover from.
    pub tree: Option<Tree<O>>,
    /// The errors, in the order in which they were found. There is one at least if there is no tree.
    pub errors: Vec<ParseError<E>>,
}

impl<O, E: Copy> Parsed<O, E> {
    /// The tree, or else the first error, for a grammar that does not recover.
    pub fn into_result(self) -> Result<Tree<O>, ParseError<E>> {
        match (self.errors.first(), self.tree) {
            (None, Some(tree)) => Ok(tree),
            (error, _) => Err(error.copied().unwrap_or(ParseError { token: 0, expected: None })),
        }
    }
}

/// Applies a `grammar` to all the `tokens` of a `text`. It fails only if more than `limit`
/// [nested](Grammar::nested) rules are matched at once, and then says where.
pub fn parse<T: Token, O>(
    grammar: &'static LocalKey<Rule<T, O>>,
    text: &str,
    tokens: &Tokens<T>,
    limit: usize,
) -> Result<Parsed<O, T::Expected>, Spanned<CoreError>> {
    let mut state = SimpleState(State {
        notes: T::Notes::default(),
        text: text.into(),
        spans: tokens.spans.clone(),
        depth: 0,
        deepest: 0,
        limit,
        too_deep_at: None,
        fatal: None,
    });
    let input = Stream::from_iter(tokens.kinds.clone());
    let (output, errors) = stack::for_parsing(state.levels_left(), || {
        grammar.with(|rule| rule.parse_with_state(input, &mut state)).into_output_errors()
    });
    let tree = output.map(|root| Tree::new(root, state.deepest));
    match (state.too_deep_at, state.fatal) {
        (Some(token), _) => Err(Spanned::new(CoreError::Nesting(limit), tokens.at(token))),
        (None, Some(error)) => Ok(Parsed { tree: None, errors: vec![error] }),
        (None, None) => Ok(Parsed { tree, errors }),
    }
}

#[cfg(test)]
mod tests {
    use logos::Logos;

    use super::*;

    #[derive(Logos, Clone, Copy, PartialEq)]
    #[logos(skip " ")]
    enum Bracket {
        #[token("(")]
        Open,
        #[token(")")]
        Close,
        Stray,
    }

    impl Token for Bracket {
        type Expected = char;
        type Notes = ();
    }

    struct List(Vec<Spanned<List>>);

    impl List {
        fn depth(&self) -> usize {
            self.0.iter().map(|inner| inner.value.depth() + 1).max().unwrap_or(0)
        }
    }

    /// list := { "(" list ")" }
    fn list() -> Rule<Bracket, List> {
        recursive(|list| {
            let close = just(Bracket::Close).expecting(')');
            let item = list.nested().delimited_by(just(Bracket::Open), close);
            item.located().repeated().collect().map(List)
        })
        .boxed()
    }

    thread_local!(static LIST: Rule<Bracket, List> = list());

    fn read(text: &str, limit: usize) -> Result<Parsed<List, char>, Spanned<CoreError>> {
        parse(&LIST, text, &Tokens::lex(text, 0, Bracket::Stray), limit)
    }

    #[test]
    fn spans_are_in_bytes() {
        let tree = read("()  ( () ) ", 5).unwrap().tree.unwrap();
        assert_eq!(tree.walk(|list| list.0[1].span.range()), 4..10);
    }

    #[test]
    fn the_error_is_the_furthest_even_from_inside_a_nested_rule() {
        let errors = read("((()?))", 5).unwrap().errors;
        assert_eq!(errors, [ParseError { token: 4, expected: Some(')') }]);
    }

    #[test]
    fn nesting_stops_just_past_the_limit() {
        assert!(read("((()))", 3).is_ok());
        assert_eq!(read("((()))", 2).err().map(|error| error.span.range()), Some(3..4));
    }

    #[test]
    fn a_small_stack_is_enough_for_the_deepest_text_right_or_wrong() {
        let work = || {
            let text = "(".repeat(8000) + &")".repeat(8000);
            assert_eq!(read(&text, 8000).unwrap().tree.unwrap().walk(List::depth), 8000);
            assert!(read(&(text + "?"), 8000).unwrap().tree.is_none());
        };
        std::thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
    }
}
