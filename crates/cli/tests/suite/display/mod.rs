//! `--display`: its routes, who may reach them, and the page in a real browser.

mod browser;

use std::io::{Read, Write};
use std::net::TcpStream;

use browser::Browser;

use crate::support::{PATIENCE, Running, Scratch, repository};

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
        stream.write_all(bytes.as_bytes()).unwrap();
        stream
    }

    /// A request from the page, as far as its own headers.
    fn head(&self, method: &str, route: &str) -> String {
        let Self { host, token, .. } = self;
        format!("{method} /{token}{route} HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}\r\n")
    }

    /// The status and the body of the reply.
    fn ask(&self, method: &str, route: &str, body: &str) -> (String, String) {
        let (head, length) = (self.head(method, route), body.len());
        let request = format!("{head}Connection: close\r\nContent-Length: {length}\r\n\r\n{body}");
        let reply = std::io::read_to_string(self.send(&request)).unwrap();
        (reply[9..12].into(), reply.split_once("\r\n\r\n").unwrap().1.into())
    }

    /// All the news, once the session is in some state.
    fn news_when(&self, state: &str) -> String {
        let mut seen = "{}".to_owned();
        loop {
            let (_, news) = self.ask("POST", "news", &seen);
            if news.contains(&format!(r#""state":"{state}""#)) {
                return news;
            }
            let (_, rest) = news.split_once(r#""version":"#).unwrap();
            let next = format!(r#"{{"version":{}}}"#, rest.split([',', '}']).next().unwrap());
            assert_ne!(std::mem::replace(&mut seen, next), seen, "nothing is happening: {news}");
        }
    }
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
    assert!(display.ask("GET", "picture.svg", "").1.contains("<svg"));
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
    let replies = std::io::read_to_string(display.send(&requests)).unwrap();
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

const ITEMS: &str = "document.getElementById('scope').dataset.items";
const PAPER: &str = "document.getElementById('paper').textContent";
const STATE: &str = "document.getElementById('state').textContent";

#[test]
#[ignore = "needs Chromium"]
fn a_figure_is_drawn_pointed_at_and_deleted() {
    let (scratch, sketch) = (Scratch::new(), repository().join("examples/dial/sketch.dial"));
    let (_dial, url) = scratch.serve("dial", &["--display", sketch.to_str().unwrap()]);
    let mut browser = Browser::open(&scratch, &url);
    // The caption is one item, the pen two, and each stroke eight.
    browser.waits_for(ITEMS, "1");
    browser.click(600, 700, "left", Browser::SHIFT);
    browser.waits_for(ITEMS, "3");
    browser.click(600, 900, "left", 0);
    browser.click(700, 900, "left", 0);
    browser.waits_for(ITEMS, "19");
    browser.visit(&url);
    browser.waits_for(ITEMS, "19");
    browser.click(602, 800, "right", 0);
    browser.waits_for(ITEMS, "11");
    browser.click(650, 902, "left", Browser::ALT);
    browser.waits_for(ITEMS, "3");
    "<b>Q".chars().for_each(|key| browser.press(key));
    browser.waits_for(STATE, "ended");
    browser.waits_for(PAPER, "<b>Q");
    browser.waits_for("document.getElementById('save').protocol", "blob:");
    browser.waits_for(ITEMS, "3");
}

#[test]
#[ignore = "needs Chromium"]
fn a_picture_of_100_000_lines_still_takes_keys() {
    let scratch = Scratch::new();
    scratch.write(
        "p.cal",
        "OPEN DISPLAY 1\nPLOT: I/1E5, (I MOD 99)/99 FOR I = 1 TO 1E5\nDEMAND X\nWRITE ON DISPLAY: \"<i>&\"",
    );
    let (_cal, url) = scratch.serve("cal", &["--display", "p.cal"]);
    let mut browser = Browser::open(&scratch, &url);
    browser.waits_for(ITEMS, "100000");
    "7 ".chars().for_each(|key| browser.press(key));
    browser.waits_for("document.getElementById('lettering').textContent", "D<i>&");
}

#[test]
#[ignore = "needs Chromium"]
fn an_answer_can_be_corrected_and_an_interrupt_keeps_the_picture() {
    for (language, program, paper) in [
        ("cal", "1.1 DEMAND X\n1.2 TYPE X\n1.3 TO 1.1", "X = 59↑0\nX = 50\nX = "),
        ("focal", "1.1 ASK X; TYPE %2, X; GO", ":59\\0\n= 50:"),
    ] {
        let scratch = Scratch::new();
        let (_command, url) = scratch.write("p", program).serve(language, &["--display", "p"]);
        let mut browser = Browser::open(&scratch, &url);
        browser.waits_for(STATE, "waiting");
        "59\x7F0\r".chars().for_each(|key| browser.press(key));
        browser.waits_for(PAPER, paper);
        browser.waits_for("document.getElementById('interrupt').click() ?? 'done'", "done");
        browser.waits_for("document.getElementById('save').protocol", "blob:");
        browser.visit(&url);
        browser.waits_for(STATE, "ended");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_large_picture_that_keeps_changing_is_seen_whole() {
    let scratch = Scratch::new();
    scratch.write(
        "p.dial",
        "TITLE T\nBEGIN NEW F, I; DISPLAY PROCEDURE P;
         P _ 'FOR I _ 1 STEP 1 UNTIL 15000 DO BEGIN LINE 5, 0; LINE -5, 0 END';
         F _ 'WINDOW P AT 0, 0 SIZE 512'; WHILE 1 = 1 DO FRAME F END",
    );
    let (_dial, url) = scratch.serve("dial", &["--display", "p.dial"]);
    Browser::open(&scratch, &url).waits_for(ITEMS, "30000");
}
