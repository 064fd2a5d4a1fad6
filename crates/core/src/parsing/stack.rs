//! Stack for deeply nested text, so that no text and no limit can overflow a host's.
//!
//! The sizes here suit a debug build, which needs the most. They are only room: an ordinary line
//! finds enough on the caller's own stack, and nothing is allocated.

/// The highest limit on nesting. Text that reaches it takes some hundreds of megabytes of stack.
pub(crate) const DEEPEST: usize = 8000;

/// Enough to build a grammar, or to go from one nested rule to the next.
const MARGIN: usize = 256 << 10;
/// For dropping one level of a tree.
const TO_DROP: usize = 4 << 10;
/// For lowering one level of a tree.
const TO_WALK: usize = 32 << 10;

/// Does `work` with at least `bytes` of stack, on a new piece if the caller's is too short.
#[cfg(not(target_family = "wasm"))]
fn with_stack<R>(bytes: usize, work: impl FnOnce() -> R) -> R {
    /// So that a new piece lasts for many levels.
    const SPARE: usize = 4 << 20;
    stacker::maybe_grow(bytes, bytes + SPARE.max(bytes / 4), work)
}

/// WebAssembly's stack cannot grow, so its host must choose one that suits the limit on nesting.
#[cfg(target_family = "wasm")]
fn with_stack<R>(_: usize, work: impl FnOnce() -> R) -> R {
    work()
}

/// Matches a rule that may hold more `levels`. A rule that fails drops all that it has built, so
/// it needs room for that too.
pub(super) fn for_parsing<R>(levels: usize, work: impl FnOnce() -> R) -> R {
    with_stack(MARGIN + levels * TO_DROP, work)
}

/// A syntax tree that knows how deep it is, and so how much stack it takes to walk or drop.
pub struct Tree<T> {
    /// It is there until the tree is consumed or dropped.
    root: Option<T>,
    depth: usize,
}

impl<T> Tree<T> {
    /// A tree with `depth` levels of nesting.
    pub fn new(root: T, depth: usize) -> Self {
        Self { root: Some(root), depth }
    }

    /// Gives the root to `work`, which may recurse over it.
    pub fn walk<'a, R>(&'a self, work: impl FnOnce(&'a T) -> R) -> R {
        let root = self.root.as_ref().expect("a tree has its root until it ends");
        with_stack(MARGIN + self.depth * TO_WALK, || work(root))
    }

    /// The same, for `work` that takes the tree apart. It must give back nothing deep.
    pub fn consume<R>(mut self, work: impl FnOnce(T) -> R) -> R {
        let root = self.root.take().expect("a tree has its root until it ends");
        with_stack(MARGIN + self.depth * TO_WALK, || work(root))
    }

    /// Makes another tree of this one, which must be no deeper.
    pub fn try_map<U, E>(self, change: impl FnOnce(T) -> Result<U, E>) -> Result<Tree<U>, E> {
        let depth = self.depth;
        self.consume(change).map(|root| Tree::new(root, depth))
    }
}

impl<T> Drop for Tree<T> {
    fn drop(&mut self) {
        if let Some(root) = self.root.take() {
            with_stack(MARGIN + self.depth * TO_DROP, || drop(root));
        }
    }
}
