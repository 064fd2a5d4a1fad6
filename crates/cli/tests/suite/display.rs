//! `--display`: its routes, and who may reach them. `.ci/pages` tries the page in a browser.

use std::io::{Read, Write};
use std::net::TcpStream;

use crate::support::{PATIENCE, Running, Scratch, Transcript, eventually};

struct Display {
    host: String,
    token: String,
    _process: (Running, Scratch),
}

impl Display {
    fn of(program: &str) -> Self {
        let scratch = Scratch::new();
        let (focal, url) = scratch.serve("focal", &["--display", "-e", program]);
        let (host, token) = url.trim_start_matches("http://").split_once('/').unwrap();
        Self { host: host.into(), token: token.into(), _process: (focal, scratch) }
    }

    fn send(&self, bytes: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.set_write_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(bytes.as_bytes()).unwrap();
        stream
    }

    /// A request from the page, as far as its own headers.
    fn head(&self, method: &str, route: &str) -> String {
        let Self { host, token, .. } = self;
        format!("{method} /{token}{route} HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}\r\n")
    }

    /// Ends the head of a request that has no body, and gives the whole response.
    fn exchange(&self, head: &str) -> String {
        Transcript::of(self.send(&format!("{head}Connection: close\r\n\r\n"))).rest()
    }

    /// The status and the body of the reply.
    fn ask(&self, method: &str, route: &str, body: &str) -> (String, String) {
        let (head, length) = (self.head(method, route), body.len());
        let request = format!("{head}Connection: close\r\nContent-Length: {length}\r\n\r\n{body}");
        let reply = Transcript::of(self.send(&request)).rest();
        (reply[9..12].into(), reply.split_once("\r\n\r\n").unwrap().1.into())
    }

    /// All the news, once the session is in some state.
    fn news_when(&self, state: &str) -> String {
        let mut seen = "{}".to_owned();
        eventually(state, || {
            let (_, news) = self.ask("POST", "news", &seen);
            seen = format!(r#"{{"version":{}}}"#, version(&news));
            news.contains(&format!(r#""state":"{state}""#)).then_some(news)
        })
    }
}

fn version(news: &str) -> serde_json::Value {
    serde_json::from_str::<serde_json::Value>(news).unwrap()["version"].take()
}

fn status(mut stream: TcpStream) -> String {
    let mut reply = [0; 12];
    stream.read_exact(&mut reply).unwrap();
    String::from_utf8_lossy(&reply[9..]).into_owned()
}

#[test]
fn only_the_page_can_reach_the_session() {
    let display = Display::of("ASK X");
    let Display { host, token, .. } = &display;
    let status = |method: &str, path: &str, named_host: &str, origin: &str| {
        let body = r#"{"keys":"1"}"#;
        let head = format!("{method} /{path} HTTP/1.0\r\nHost: {named_host}\r\n{origin}");
        status(display.send(&format!("{head}Content-Length: {}\r\n\r\n{body}", body.len())))
    };
    let (event, own) = (format!("{token}event"), format!("Origin: http://{host}\r\n"));
    assert_eq!(status("GET", token, host, ""), "200");
    assert_eq!(status("POST", &event, host, &own), "200");
    assert_eq!(status("GET", "", host, ""), "403");
    assert_eq!(status("HEAD", "", host, ""), "403");
    assert_eq!(status("GET", token, host, "Origin: http://elsewhere.invalid\r\n"), "403");
    assert_eq!(status("GET", &format!("{}/", "0".repeat(32)), host, ""), "403");
    assert_eq!(status("GET", token, "elsewhere.invalid", ""), "403");
    assert_eq!(status("POST", &event, host, ""), "403");
    assert_eq!(status("POST", &event, host, "Origin: http://elsewhere.invalid\r\n"), "403");
}

#[test]
fn the_routes_carry_keys_paper_and_picture() {
    let display = Display::of(r#"ASK X; SET Z=FDIS(X,7); SET Z=FDIS(8,9); TYPE "A\B""#);
    assert_eq!(display.ask("POST", "event", r#"{"keys":"5\r"}"#), ("200".into(), "{}".into()));
    let news = display.news_when("ended");
    for part in [r#""items":["dot 5 7","dot 8 9"]"#, r#""paper":":5\nA\\B""#, r#""paperEnd":6"#] {
        assert!(news.contains(part), "{part} is not in {news}");
    }
    let (_, rest) = display.ask("POST", "news", r#"{"version":null,"paper":5,"layers":{"1":1}}"#);
    assert!(rest.contains(r#""items":["dot 8 9"]"#) && rest.contains(r#""paper":"B""#), "{rest}");
    let [plain, scope, paper] = ["", "?style=scope", "?style=paper"]
        .map(|query| display.ask("GET", &format!("picture.svg{query}"), "").1);
    assert!(plain.contains("<svg") && paper.contains("<svg") && plain == scope && plain != paper);
}

#[test]
fn many_connections_at_once_are_all_answered() {
    let display = Display::of("ASK X");
    let _idle: Vec<_> = (0..20).map(|_| display.send("")).collect();
    let streams: Vec<_> = (0..40).map(|_| display.send(&display.head("GET", ""))).collect();
    for mut stream in streams.into_iter().rev() {
        stream.write_all(b"\r\n").unwrap();
        assert_eq!(status(stream), "200");
    }
}

#[test]
fn a_connection_carries_several_requests_and_a_body_may_come_in_chunks() {
    let display = Display::of("ASK X");
    let head = display.head("POST", "event");
    let requests = format!(
        "{head}Transfer-Encoding: chunked\r\n\r\n8\r\n{{\"keys\":\r\n4\r\n\"4\"}}\r\n0\r\n\r\n\
         {head}Connection: close\r\nContent-Length: 14\r\n\r\n{{\"keys\":\"2\\r\"}}"
    );
    let replies = Transcript::of(display.send(&requests)).rest();
    assert_eq!(replies.matches("200 OK").count(), 2, "{replies}");
    assert!(display.news_when("ended").contains(":42"));
}

#[test]
fn a_bad_request_is_refused_and_the_server_goes_on() {
    let display = Display::of("ASK X");
    for body in ["", "{", "{}", r#"{"x":1,"y":1,"switch":4}"#, &"[".repeat(100_000)] {
        assert_eq!(display.ask("POST", "event", body).0, "400");
    }
    let head = display.head("POST", "event");
    assert_eq!(status(display.send(&format!("{head}Content-Length: 9999999999\r\n\r\n"))), "413");
    assert_eq!(status(display.send(&format!("{head}Content-Length: x\r\n\r\n"))), "400");
    assert_eq!(status(display.send("hello\r\n\r\n")), "400");
    assert_eq!(display.ask("GET", "nothing", "").0, "404");
    assert_eq!(display.ask("GET", "", "").0, "200");
}

#[test]
fn head_gives_the_headers_of_get_and_no_body() {
    let display = Display::of("ASK X");
    let (_, page) = display.ask("GET", "", "");
    let Display { host, token, .. } = &display;
    let response = display.exchange(&format!("HEAD /{token} HTTP/1.1\r\nHost: {host}\r\n"));
    assert!(response.starts_with("HTTP/1.1 200") && response.ends_with("\r\n\r\n"), "{response}");
    let length = format!("Content-Length: {}\r\n", page.len());
    for header in [&length, "Date: ", "Content-Type: text/html", "Content-Security-Policy: "] {
        assert!(response.contains(&format!("\r\n{header}")), "no {header} in {response}");
    }
}

#[test]
fn the_address_without_its_last_slash_redirects_only_with_the_right_token() {
    let display = Display::of("ASK X");
    let Display { host, token, .. } = &display;
    let get = |path: &str| display.exchange(&format!("GET /{path} HTTP/1.1\r\nHost: {host}\r\n"));
    let response = get(token.trim_end_matches('/'));
    assert!(response.starts_with("HTTP/1.1 308"), "{response}");
    assert!(response.contains(&format!("\r\nLocation: /{token}\r\n")), "{response}");
    let response = get(&token[..31]);
    assert!(response.starts_with("HTTP/1.1 403") && !response.contains("Location"), "{response}");
}

#[test]
fn an_empty_line_before_a_request_is_passed_over() {
    let display = Display::of("ASK X");
    let response = display.exchange(&format!("\r\n{}", display.head("GET", "page.css")));
    assert!(response.starts_with("HTTP/1.1 200") && response.contains("text/css"), "{response}");
}

#[test]
fn heads_and_bodies_are_limited() {
    let display = Display::of("ASK X");
    let event = |length: usize| format!(r#"{}{{"keys":""}}"#, " ".repeat(length - 11));
    let chunked = |body: String| {
        let (head, length) = (display.head("POST", "event"), body.len());
        format!("{head}Transfer-Encoding: chunked\r\n\r\n{length:x}\r\n{body}\r\n0\r\n\r\n")
    };
    for (length, wanted) in [(1 << 20, "200"), ((1 << 20) + 1, "413")] {
        assert_eq!(display.ask("POST", "event", &event(length)).0, wanted);
        assert_eq!(status(display.send(&chunked(event(length)))), wanted);
    }
    for (length, wanted) in [(200 << 10, "200"), (1 << 20, "431")] {
        let request = format!("{}Cookie: {}\r\n\r\n", display.head("GET", ""), "x".repeat(length));
        assert_eq!(status(display.send(&request)), wanted);
    }
}

#[test]
fn a_poll_waits_for_news_and_the_program_can_be_run_again() {
    let display = Display::of("ASK X; SET Z=FDIS(X,7)");
    let waiting = display.news_when("waiting");
    let poll = format!(r#"{{"version":{}}}"#, version(&waiting));
    let head = display.head("POST", "news");
    let pending = display.send(&format!("{head}Content-Length: {}\r\n\r\n{poll}", poll.len()));
    display.ask("POST", "event", r#"{"keys":"5\r"}"#);
    assert_eq!(status(pending), "200");
    assert!(display.news_when("ended").contains("dot 5 7"));
    display.ask("POST", "event", r#"{"restart":true}"#);
    let again = display.news_when("waiting");
    assert!(again.contains(r#""run":1"#) && !again.contains("dot 5 7"), "{again}");
}
