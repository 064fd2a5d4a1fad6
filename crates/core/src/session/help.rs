//! HELP, which is read from a text of this form:
//!
//! ```text
//! The summary, which HELP alone prints.
//! === FOR, BY, NEVER SET | LOOP, REPEAT
//! What these words, or error messages, mean. The first is the topic's own name. Those after
//! the bar are other languages' words, which lead here but are never offered.
//! --- example
//! what to type
//! --- prints
//! what comes of it
//! ```

/// What HELP can say about a language: a summary, and its topics.
///
/// ```
/// let help = rubout::Language::Cal.help();
/// assert!(help.topic("demand").is_some_and(|topic| topic.example.contains("DEMAND")));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Help(#[doc(hidden)] pub &'static str);

/// One topic of a [`Help`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Topic {
    names: &'static str,
    synonyms: &'static str,
    /// What they mean.
    pub explanation: &'static str,
    /// What to type.
    pub example: &'static str,
    /// The paper that comes of it.
    pub prints: &'static str,
}

impl Topic {
    /// The words and messages that it explains.
    ///
    /// ```
    /// let topic = rubout::Language::Cal.help().topic("demand").unwrap();
    /// assert_eq!(topic.names().next(), Some("DEMAND"));
    /// ```
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split(", ")
    }

    /// Other languages' words for the same thing.
    fn synonyms(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.synonyms.split_terminator(", ")
    }
}

impl Help {
    /// The topics.
    ///
    /// ```
    /// assert!(rubout::Language::Dial.help().topics().all(|topic| !topic.example.is_empty()));
    /// ```
    pub fn topics(self) -> impl Iterator<Item = Topic> {
        let halves = |text: &'static str, mark| text.split_once(mark).unwrap_or((text, ""));
        self.0.split("\n=== ").skip(1).map(move |topic| {
            let (names, rest) = halves(topic, "\n");
            let (names, synonyms) = halves(names, " | ");
            let (rest, prints) = halves(rest, "\n--- prints\n");
            let (explanation, example) = halves(rest, "\n--- example\n");
            Topic { names, synonyms, explanation, example, prints }
        })
    }

    /// What HELP alone prints.
    ///
    /// ```
    /// assert!(rubout::Language::Cal.help().summary().contains("TYPE"));
    /// ```
    pub fn summary(self) -> &'static str {
        self.0.split("\n=== ").next().unwrap_or_default().trim_end()
    }

    /// The topic that best explains a word, or a whole error message.
    ///
    /// ```
    /// let topic = rubout::Language::Cal.help().topic("ERROR ABOVE: X NEVER SET").unwrap();
    /// assert!(topic.names().any(|name| name == "NEVER SET"));
    /// ```
    pub fn topic(self, subject: &str) -> Option<Topic> {
        let padded = |text: &str| format!(" {} ", text.trim_start_matches('?').to_uppercase());
        // What follows an `@` is a place, whose number may look like a code.
        let words = subject.split_whitespace().take_while(|word| !word.starts_with('@'));
        let wanted = padded(&words.collect::<Vec<_>>().join(" "));
        // A message ends with its cause, so the last name in it is the best, and then the longest.
        let fit = |name: &str| {
            let name = padded(name);
            wanted.rfind(&name).map(|at| (at + name.len(), name.len()))
        };
        let best = |topic: &Topic| {
            let own = topic.names().filter_map(fit).map(|fit| (fit, true));
            own.chain(topic.synonyms().filter_map(fit).map(|fit| (fit, false))).max()
        };
        self.topics().filter(|topic| best(topic).is_some()).max_by_key(best)
    }

    /// What `HELP subject` prints.
    ///
    /// ```
    /// assert!(rubout::Language::Focal.help().answer("FSQT").contains("Example:"));
    /// ```
    pub fn answer(self, subject: &str) -> String {
        if subject.is_empty() {
            return format!("{}\n", self.summary());
        }
        match self.topic(subject) {
            Some(topic) => [
                topic.explanation.trim_end(),
                "\n",
                &shown("Example:", topic.example),
                &shown("It prints:", topic.prints),
            ]
            .concat(),
            None => format!("There is no help for {subject}. The topics are:\n{}", self.index()),
        }
    }

    fn index(self) -> String {
        const WIDTH: usize = 72;
        let mut lines: Vec<String> = Vec::new();
        for name in self.topics().filter_map(|topic| topic.names().next()) {
            match lines.last_mut().filter(|line| line.len() + 2 + name.len() <= WIDTH) {
                Some(line) => *line += &format!("  {name}"),
                None => lines.push(format!("  {name}")),
            }
        }
        lines.join("\n") + "\n"
    }
}

fn shown(heading: &str, text: &str) -> String {
    let lines: String = text.trim_end().lines().map(|line| format!("  {line}\n")).collect();
    if lines.is_empty() { lines } else { format!("\n{heading}\n{lines}") }
}
