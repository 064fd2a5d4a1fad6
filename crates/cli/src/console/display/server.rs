//! Serves the page to one user's browser, and to nothing else.
//!
//! Every path starts with a secret token. The Host header must be this server's own, which defeats
//! DNS rebinding, and anything that is posted must come with this server's Origin.

mod http;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use http::{Head, Refusal, Reply};
use rubout::{Language, Picture, Point, Switch};
use rubout_view::{Plot, Style, page};
use serde::Deserialize;

use super::scene::SharedScene;

/// What the page has beside it, apart from the console's files.
const FILES: &[(&str, &str)] =
    &[("page.css", include_str!("page.css")), ("page.js", include_str!("page.js"))];

/// What the user has done on the page.
pub(super) enum PageEvent {
    Keys(String),
    Interrupt,
    Point(Point, Switch),
    /// Once the program has ended: run it again.
    Restart,
    /// Once the program has ended: end the command.
    Leave,
}

struct Site {
    language: Language,
    port: u16,
    token: String,
    scene: Arc<SharedScene>,
    deliver: Box<dyn Fn(PageEvent) -> bool + Send + Sync>,
}

/// Starts the server, and returns the page's address. `deliver` says whether anything is still
/// there to take an event.
pub(super) fn start(
    language: Language,
    scene: Arc<SharedScene>,
    deliver: impl Fn(PageEvent) -> bool + Send + Sync + 'static,
) -> io::Result<String> {
    let mut secret = [0; 16];
    getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
    let token = format!("{:032x}", u128::from_le_bytes(secret));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let port = listener.local_addr()?.port();
    let address = format!("http://127.0.0.1:{port}/{token}/");
    http::serve(listener, Site { language, port, token, scene, deliver: Box::new(deliver) })?;
    Ok(address)
}

impl http::Site for Site {
    const HEADERS: &[&str] = &[
        "Cache-Control: no-store",
        "Referrer-Policy: same-origin",
        "X-Content-Type-Options: nosniff",
        "Content-Security-Policy: default-src 'none'; connect-src 'self'; img-src data: blob:; \
         style-src 'self'; script-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    ];

    fn admit<'h>(&self, head: &Head<'h>) -> Result<&'h str, Refusal> {
        let is_own = |host: &&str| {
            ["127.0.0.1", "localhost"].iter().any(|name| *host == format!("{name}:{}", self.port))
        };
        let host = head.header("Host").filter(is_own).ok_or(Refusal::Forbidden)?;
        let is_from_page = match head.header("Origin") {
            Some(origin) => origin.strip_prefix("http://") == Some(host),
            None => head.method() == "GET",
        };
        let (token, route) =
            head.path().trim_start_matches('/').split_once('/').ok_or(Refusal::Forbidden)?;
        // Every byte is compared, so that the time taken does not tell how many were right.
        let difference = token
            .bytes()
            .zip(self.token.bytes())
            .fold(0, |difference, (a, b)| difference | (a ^ b));
        (is_from_page && token.len() == self.token.len() && difference == 0)
            .then_some(route)
            .ok_or(Refusal::Forbidden)
    }

    fn answer(&self, method: &str, route: &str, body: &str) -> Reply {
        let (route, query) = route.split_once('?').unwrap_or((route, ""));
        match (method, route) {
            ("GET", "") => Ok(("text/html; charset=utf-8", self.page())),
            ("GET", "picture.svg") => {
                let style = query.strip_prefix("style=").map_or(Ok(Style::Scope), str::parse);
                let plot = Plot::new(style.map_err(|_| Refusal::BadRequest)?);
                Ok(("image/svg+xml", plot.svg(&self.scene.picture())))
            }
            ("GET", name) => file(name),
            ("POST", "news") => {
                let news = serde_json::from_str(body).and_then(|poll| self.scene.news(&poll));
                Ok(("application/json", news.map_err(|_| Refusal::BadRequest)?))
            }
            ("POST", "event") => {
                let event = serde_json::from_str(body).ok().and_then(EventMessage::into_event);
                let is_taken = (self.deliver)(event.ok_or(Refusal::BadRequest)?);
                is_taken.then(|| ("application/json", "{}".into())).ok_or(Refusal::Gone)
            }
            _ => Err(Refusal::NotFound),
        }
    }
}

impl Site {
    fn page(&self) -> String {
        include_str!("page.html")
            .replace("{console}", page::CONSOLE)
            .replace("{title}", self.language.title())
            .replace("{command}", self.language.command())
    }
}

fn file(name: &str) -> Reply {
    let mut files = FILES.iter().chain(page::FILES);
    let (_, text) = files.find(|(known, _)| *known == name).ok_or(Refusal::NotFound)?;
    Ok((if name.ends_with(".css") { "text/css" } else { "text/javascript" }, (*text).to_owned()))
}

/// The JSON of an event: `{"keys": TEXT}`, `{"x": X, "y": Y, "switch": N}`, or `{WORD: true}`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct EventMessage {
    keys: Option<String>,
    interrupt: bool,
    restart: bool,
    leave: bool,
    x: Option<i64>,
    y: Option<i64>,
    switch: Option<u8>,
}

impl EventMessage {
    fn into_event(self) -> Option<PageEvent> {
        match self {
            Self { keys: Some(keys), .. } => Some(PageEvent::Keys(keys)),
            Self { interrupt: true, .. } => Some(PageEvent::Interrupt),
            Self { restart: true, .. } => Some(PageEvent::Restart),
            Self { leave: true, .. } => Some(PageEvent::Leave),
            Self { x, y, switch, .. } => {
                let [x, y] = [x?, y?].map(|at| at.clamp(0, i64::from(Picture::SIZE) - 1) as i32);
                let switch = match switch? {
                    1 => Switch::Left,
                    2 => Switch::Middle,
                    3 => Switch::Right,
                    _ => return None,
                };
                Some(PageEvent::Point(Point { x, y }, switch))
            }
        }
    }
}
