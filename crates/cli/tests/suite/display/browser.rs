//! Drives headless Chromium through its debugging pipe. `$CHROMIUM` names another binary.

use std::io::{BufRead, BufReader, Write};
use std::process::ChildStdout;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::{PATIENCE, Running, Scratch};

/// Chromium reads commands on descriptor 3 and replies on 4. As root it will not use its sandbox.
const LAUNCH: &str = r#"exec "${CHROMIUM:-chromium}" --headless --remote-debugging-pipe \
    --user-data-dir=profile --no-first-run --disable-background-networking --disable-dev-shm-usage \
    --disable-component-update --host-resolver-rules='MAP * ~NOTFOUND, EXCLUDE 127.0.0.1' \
    --no-proxy-server --window-size=1400,1000 $([ "$(id -u)" = 0 ] && echo --no-sandbox) \
    about:blank 3<&0 4>&1 >/dev/null 2>&1"#;

pub(super) struct Browser {
    process: Running,
    replies: BufReader<ChildStdout>,
    tab: Option<Value>,
    calls: u64,
}

impl Browser {
    pub(super) const ALT: u8 = 1;
    pub(super) const SHIFT: u8 = 8;

    pub(super) fn open(scratch: &Scratch, url: &str) -> Self {
        let mut child = scratch.command("sh", &["-c", LAUNCH]).spawn().unwrap();
        let replies = BufReader::new(child.stdout.take().unwrap());
        let mut browser = Self { process: Running(child), replies, tab: None, calls: 0 };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let wanted = json!({"targetId": target["targetId"], "flatten": true});
        browser.tab = Some(browser.call("Target.attachToTarget", wanted)["sessionId"].take());
        browser.visit(url);
        browser
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut call = json!({"id": self.calls, "method": method, "params": parameters});
        self.tab.iter().for_each(|tab| call["sessionId"] = tab.clone());
        write!(self.process.0.stdin.as_mut().unwrap(), "{call}\0").unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "Chromium is not running");
            let mut reply: Value = serde_json::from_slice(&bytes).unwrap();
            if reply["id"] == self.calls {
                return reply["result"].take();
            }
        }
    }

    fn evaluate(&mut self, script: &str) -> Value {
        let call = json!({"expression": script, "returnByValue": true});
        self.call("Runtime.evaluate", call)["result"]["value"].take()
    }

    pub(super) fn visit(&mut self, url: &str) {
        self.evaluate("window.isOld = true");
        self.call("Page.navigate", json!({"url": url}));
        self.waits_for("window.isOld ? 'old' : document.readyState", "complete");
    }

    #[track_caller]
    pub(super) fn waits_for(&mut self, script: &str, wanted: &str) {
        let start = Instant::now();
        while self.evaluate(script) != wanted && start.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(20));
        }
        assert_eq!(self.evaluate(script), wanted, "{script}");
    }

    /// Clicks on the scope, at a place given in its own units.
    pub(super) fn click(&mut self, x: u32, y: u32, button: &str, modifiers: u8) {
        let at = self.evaluate(&format!(
            "(box => [box.left + box.width * {x} / 1024, box.bottom - box.height * {y} / 1024])
             (document.getElementById('scope').getBoundingClientRect())"
        ));
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({
                "type": kind, "x": at[0], "y": at[1], "button": button, "modifiers": modifiers, "clickCount": 1
            });
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    pub(super) fn press(&mut self, key: char) {
        self.call("Input.dispatchKeyEvent", json!({"type": "keyDown", "key": key}));
    }
}
