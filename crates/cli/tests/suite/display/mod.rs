//! `--display`: who may reach the session, and the page in a real browser.

mod browser;

use std::io::{Read, Write};
use std::net::TcpStream;

use browser::Browser;

use crate::support::{PATIENCE, Scratch, repository};

#[test]
fn only_the_page_can_reach_the_session() {
    let scratch = Scratch::new();
    let (_focal, url) = scratch.serve("focal", &["--display", "-e", "ASK X"]);
    let (host, token) = url.trim_start_matches("http://").split_once('/').unwrap();
    let status = |method: &str, path: &str, named_host: &str, origin: &str| {
        let mut stream = TcpStream::connect(host).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let body = r#"{"keys":"1"}"#;
        let head = format!("{method} /{path} HTTP/1.0\r\nHost: {named_host}\r\n{origin}");
        write!(stream, "{head}Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        let mut reply = [0; 12];
        stream.read_exact(&mut reply).unwrap();
        String::from_utf8_lossy(&reply[9..]).into_owned()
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
