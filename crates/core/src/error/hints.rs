//! Tables of hints: what a language has in place of a word or a sign from some other.

/// Rows of spellings, with spaces between them, and what to say of any of them. The first row that
/// fits is the best.
#[derive(Clone, Copy, Debug)]
pub struct Hints<T: 'static = &'static str>(pub &'static [(&'static str, T)]);

impl<T: Copy> Hints<T> {
    /// The hint for a word, in either letter case.
    pub fn for_word(self, word: &str) -> Option<T> {
        self.find(|spelling| spelling.eq_ignore_ascii_case(word))
    }

    /// The hint for the sign at a syntax error, given the line's text `before` the error and the
    /// `rest`. A parser stops at a sign's first character, or at its second if it knows the first.
    pub fn for_sign(self, before: &str, rest: &str) -> Option<T> {
        self.find(|sign| match sign.split_at_checked(1) {
            _ if rest.starts_with(sign) => true,
            Some((_, "")) | None => false,
            Some((first, second)) => before.ends_with(first) && rest.starts_with(second),
        })
    }

    /// The hint for the first spelling that `fits`.
    pub fn find(self, fits: impl Fn(&str) -> bool) -> Option<T> {
        let row = self.0.iter().find(|(spellings, _)| spellings.split(' ').any(&fits));
        row.map(|&(_, hint)| hint)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HINTS: Hints<u8> = Hints(&[("PRINT ECHO", 1), ("<> ≠", 2), ("<", 3)]);

    #[test]
    fn a_word_must_be_whole() {
        assert_eq!(HINTS.for_word("echo"), Some(1));
        assert_eq!(HINTS.for_word("PRIN"), None);
    }

    #[test]
    fn a_sign_is_found_from_either_of_its_characters() {
        assert_eq!(HINTS.for_sign("X", "<>1"), Some(2));
        assert_eq!(HINTS.for_sign("X<", ">1"), Some(2));
        assert_eq!(HINTS.for_sign("X", "≠1"), Some(2));
        assert_eq!(HINTS.for_sign("X<", "1"), None);
    }
}
