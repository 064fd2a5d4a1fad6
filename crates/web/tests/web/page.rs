//! A stand-in for the page: a runner, and all that it has said.

use rubout_web::Runner;
use serde_json::{Value, json};

/// A program as the page stores it. The options are written as in a link: `pdp8=on&digits=10`.
pub(crate) fn program(language: &str, text: &str, options: &str) -> Value {
    let options = options.split('&').filter_map(|option| option.split_once('='));
    let options: serde_json::Map<_, _> =
        options.map(|(name, value)| (name.into(), value.into())).collect();
    json!({ "language": language, "name": "p", "text": text, "options": options })
}

pub(crate) fn parse(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

pub(crate) fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}

pub(crate) fn text(string: &Value) -> &str {
    string.as_str().unwrap()
}

pub(crate) struct Page {
    pub(crate) runner: Runner,
    program: Value,
    pub(crate) paper: String,
    pub(crate) notes: String,
    /// The last that came.
    pub(crate) news: Value,
    /// The debugger's.
    pub(crate) view: Value,
    /// The programs that commands have replaced in the editor.
    pub(crate) replaced: Vec<String>,
}

impl Page {
    pub(crate) fn new(language: &str, text: &str, options: &str) -> Self {
        let mut page = Self {
            runner: Runner::new(1),
            program: program(language, text, options),
            paper: String::new(),
            notes: String::new(),
            news: Value::Null,
            view: Value::Null,
            replaced: Vec::new(),
        };
        page.edit(text).runner.reset();
        page.settle();
        page
    }

    pub(crate) fn running(language: &str, text: &str, options: &str) -> Self {
        let mut page = Self::new(language, text, options);
        page.run();
        page
    }

    pub(crate) fn state(&self) -> &str {
        text(&self.news["state"])
    }

    /// What is in the editor.
    pub(crate) fn text(&self) -> &str {
        text(&self.program["text"])
    }

    pub(crate) fn edit(&mut self, text: &str) -> &mut Self {
        self.program["text"] = text.into();
        self.runner.edit(&self.program.to_string());
        self
    }

    /// Begins a session on fresh paper.
    pub(crate) fn begin(&mut self, start: impl FnOnce(&mut Runner)) -> &mut Self {
        self.paper.clear();
        self.notes.clear();
        self.act(start)
    }

    pub(crate) fn run(&mut self) -> &mut Self {
        self.begin(Runner::run)
    }

    pub(crate) fn act(&mut self, action: impl FnOnce(&mut Runner)) -> &mut Self {
        action(&mut self.runner);
        self.settle()
    }

    /// Does something, and lets time pass until the program stops.
    pub(crate) fn patiently(&mut self, action: impl FnOnce(&mut Runner)) -> &mut Self {
        action(&mut self.runner);
        while let Some(rest) = self.runner.work() {
            self.runner.elapse(rest + 0.001);
        }
        self.take_news()
    }

    /// Pastes lines at the prompt.
    pub(crate) fn say(&mut self, lines: &[&str]) -> &mut Self {
        for &line in lines {
            self.runner.command(line.to_owned());
        }
        self.settle()
    }

    /// Works until the runner wants something of the page, and takes its news.
    pub(crate) fn settle(&mut self) -> &mut Self {
        while self.runner.work() == Some(0.0) {}
        self.take_news()
    }

    pub(crate) fn take_news(&mut self) -> &mut Self {
        let Some(news) = self.runner.news(r#"{"portions":1000}"#) else { return self };
        let news = parse(&news);
        for print in items(&news["prints"]) {
            match (text(&print["kind"]), &print["value"]) {
                ("paper", value) => self.paper += text(value),
                ("rewind", length) => {
                    let kept = self.paper.encode_utf16().take(length.as_u64().unwrap() as usize);
                    self.paper = String::from_utf16(&kept.collect::<Vec<_>>()).unwrap();
                    self.notes.clear();
                }
                (_, value) => self.notes += text(value),
            }
        }
        for revision in items(&news["revisions"]) {
            if revision["isReplacement"] == true {
                self.replaced.push(self.text().to_owned());
            }
            self.program["text"] = revision["text"].clone();
        }
        if !news["view"].is_null() || news["isDebugging"] == false {
            self.view = news["view"].clone();
        }
        self.news = news;
        self
    }
}
