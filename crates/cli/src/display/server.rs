//! Serves the page to one user's browser, and to nothing else.
//!
//! Every path starts with a secret token. The Host header must be this server's own, which defeats
//! DNS rebinding, and anything that is posted must come with this server's Origin.

use std::io::{self, Read};
use std::net::Ipv4Addr;
use std::sync::Arc;

use rubout_core::{Picture, Point, Switch};
use serde_json::Value;
use tiny_http::{Header, Method, Request, Response, Server};

use super::scene::Stage;
use crate::plot::svg;

const LARGEST_BODY: u64 = 1 << 20;
const HEADERS: [(&str, &str); 4] = [
    ("Cache-Control", "no-store"),
    ("Referrer-Policy", "same-origin"),
    ("X-Content-Type-Options", "nosniff"),
    (
        "Content-Security-Policy",
        "default-src 'none'; connect-src 'self'; img-src data:; style-src 'unsafe-inline'; \
         script-src 'unsafe-inline'; frame-ancestors 'none'",
    ),
];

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

/// A content type and a body, or else an HTTP status.
type Reply = Result<(&'static str, Vec<u8>), u16>;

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
    let server = Server::http((Ipv4Addr::LOCALHOST, 0)).map_err(io::Error::other)?;
    let port = server.server_addr().to_ip().map_or(0, |address| address.port());
    let address = format!("http://127.0.0.1:{port}/{token}/");
    let site = Arc::new(Site { heading, port, token, stage, deliver: Box::new(deliver) });
    std::thread::Builder::new().spawn(move || {
        for request in server.incoming_requests() {
            let site = Arc::clone(&site);
            let _ = std::thread::Builder::new().spawn(move || site.answer(request));
        }
    })?;
    Ok(address)
}

impl Site {
    fn answer(&self, mut request: Request) {
        if request.body_length().is_some_and(|length| length as u64 > LARGEST_BODY) {
            // On being dropped, a request allocates room for all the body that it claims to have.
            return std::mem::forget(request);
        }
        let reply = self.admit(&request).and_then(|route| self.route(&route, &mut request));
        let status = reply.as_ref().err().copied().unwrap_or(200);
        let (kind, body) = reply.unwrap_or(("text/plain", Vec::new()));
        let mut response = Response::from_data(body).with_status_code(status);
        let headers = HEADERS.into_iter().chain([("Content-Type", kind)]);
        headers
            .filter_map(|(name, value)| Header::from_bytes(name, value).ok())
            .for_each(|header| response.add_header(header));
        let _ = request.respond(response);
    }

    /// The rest of the path, if the request is from the page.
    fn admit(&self, request: &Request) -> Result<String, u16> {
        let header = |name| {
            request
                .headers()
                .iter()
                .find(|header| header.field.equiv(name))
                .map(|header| header.value.as_str())
        };
        let is_own = |host: &&str| {
            ["127.0.0.1", "localhost"].iter().any(|name| *host == format!("{name}:{}", self.port))
        };
        let host = header("Host").filter(is_own).ok_or(403_u16)?;
        let is_from_page = match header("Origin") {
            Some(origin) => origin.strip_prefix("http://") == Some(host),
            None => *request.method() == Method::Get,
        };
        let (token, route) =
            request.url().trim_start_matches('/').split_once('/').ok_or(403_u16)?;
        // Every byte is compared, so that the time taken does not tell how many were right.
        let difference = token
            .bytes()
            .zip(self.token.bytes())
            .fold(0, |difference, (a, b)| difference | (a ^ b));
        (is_from_page && token.len() == self.token.len() && difference == 0)
            .then(|| route.to_owned())
            .ok_or(403)
    }

    fn route(&self, route: &str, request: &mut Request) -> Reply {
        match (request.method(), route) {
            (Method::Get, "") => Ok(("text/html; charset=utf-8", self.page().into())),
            (Method::Get, "picture.svg") => {
                let mut image = Vec::new();
                svg::write(self.stage.items().iter(), &mut image).map_err(|_| 500_u16)?;
                Ok(("image/svg+xml", image))
            }
            (Method::Post, "news") => {
                Ok(("application/json", self.stage.news(&body(request)?).to_string().into()))
            }
            (Method::Post, "event") => {
                let is_taken = (self.deliver)(event(&body(request)?).ok_or(400_u16)?);
                if is_taken { Ok(("application/json", "{}".into())) } else { Err(410) }
            }
            _ => Err(404),
        }
    }

    fn page(&self) -> String {
        include_str!("page.html")
            .replace("/* style */", include_str!("page.css"))
            .replace("/* script */", include_str!("page.js"))
            .replace("{title}", self.heading.title)
            .replace("{command}", self.heading.command)
    }
}

fn body(request: &mut Request) -> Result<Value, u16> {
    serde_json::from_reader(io::BufReader::new(request.as_reader().take(LARGEST_BODY)))
        .map_err(|_| 400)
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
