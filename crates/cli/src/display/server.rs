//! Serves the page to one user's browser, and to nothing else.
//!
//! Every path starts with a secret token. The Host header must be this server's own, which defeats
//! DNS rebinding, and anything that is posted must come with this server's Origin.

mod http;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use http::{Head, Refusal, Reply};
use rubout_core::{Picture, Point, Switch};
use serde_json::Value;

use super::scene::Stage;

/// The language that the page is for.
#[derive(Clone, Copy)]
pub(super) struct Heading {
    pub(super) title: &'static str,
    pub(super) command: &'static str,
}

/// What the user has done on the page.
pub(super) enum PageEvent {
    Keys(String),
    Interrupt,
    Point(Point, Switch),
}

struct Site {
    heading: Heading,
    port: u16,
    token: String,
    stage: Arc<Stage>,
    deliver: Box<dyn Fn(PageEvent) -> bool + Send + Sync>,
}

/// Starts the server, and returns the page's address. `deliver` says whether anything is still
/// there to take an event.
pub(super) fn start(
    heading: Heading,
    stage: Arc<Stage>,
    deliver: impl Fn(PageEvent) -> bool + Send + Sync + 'static,
) -> io::Result<String> {
    let mut secret = [0; 16];
    getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
    let token = format!("{:032x}", u128::from_le_bytes(secret));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let port = listener.local_addr()?.port();
    let address = format!("http://127.0.0.1:{port}/{token}/");
    http::serve(listener, Site { heading, port, token, stage, deliver: Box::new(deliver) })?;
    Ok(address)
}

impl http::Site for Site {
    const HEADERS: &[&str] = &[
        "Cache-Control: no-store",
        "Referrer-Policy: same-origin",
        "X-Content-Type-Options: nosniff",
        "Content-Security-Policy: default-src 'none'; connect-src 'self'; img-src data:; \
         style-src 'unsafe-inline'; script-src 'unsafe-inline'; frame-ancestors 'none'",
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
        let json = || serde_json::from_str(body).map_err(|_| Refusal::BadRequest);
        match (method, route) {
            ("GET", "") => Ok(("text/html; charset=utf-8", self.page())),
            ("GET", "picture.svg") => {
                let mut image = Vec::new();
                rubout_view::svg::write(self.stage.items().iter(), &mut image)?;
                Ok(("image/svg+xml", String::from_utf8_lossy(&image).into()))
            }
            ("POST", "news") => Ok(("application/json", self.stage.news(&json()?).to_string())),
            ("POST", "event") => {
                let is_taken = (self.deliver)(event(&json()?).ok_or(Refusal::BadRequest)?);
                is_taken.then(|| ("application/json", "{}".into())).ok_or(Refusal::Gone)
            }
            _ => Err(Refusal::NotFound),
        }
    }
}

impl Site {
    fn page(&self) -> String {
        include_str!("page.html")
            .replace("/* style */", include_str!("page.css"))
            .replace("/* script */", include_str!("page.js"))
            .replace("{title}", self.heading.title)
            .replace("{command}", self.heading.command)
    }
}

/// Reads `{"keys": TEXT}`, `{"interrupt": true}` or `{"x": X, "y": Y, "switch": N}`.
fn event(body: &Value) -> Option<PageEvent> {
    if let Some(keys) = body["keys"].as_str() {
        return Some(PageEvent::Keys(keys.to_owned()));
    }
    if body["interrupt"] == true {
        return Some(PageEvent::Interrupt);
    }
    let coordinate =
        |name| Some(body[name].as_i64()?.clamp(0, i64::from(Picture::SIZE) - 1) as i32);
    let switch = [Switch::Left, Switch::Middle, Switch::Right]
        .into_iter()
        .find(|&switch| body["switch"] == switch as u8)?;
    Some(PageEvent::Point(Point { x: coordinate("x")?, y: coordinate("y")? }, switch))
}
