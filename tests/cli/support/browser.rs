//! Headless Chromium, driven through its DevTools pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::process::{Child, ChildStdout, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::Env;

/// Runs before the page: taps whatever is sent to the speakers, and notes every failure.
const TAP: &str = "
    window.failures = [];
    addEventListener('error', (event) => failures.push(event.message));
    addEventListener('securitypolicyviolation', (event) => failures.push(event.blockedURI));
    const connect = AudioNode.prototype.connect;
    AudioNode.prototype.connect = function (target, ...rest) {
        if (target instanceof AudioDestinationNode) {
            if (!window.taps) {
                window.split = new ChannelSplitterNode(this.context, {numberOfOutputs: 2});
                const options = {fftSize: 4096, smoothingTimeConstant: 0};
                window.taps = [0, 1].map((side) => split.connect(new AnalyserNode(this.context, options), side));
            }
            connect.call(this, split);
        }
        return connect.call(this, target, ...rest);
    };
    window.level = (hz, side = 0) => {
        const bins = new Float32Array(2048).fill(-200);
        window.taps?.[side].getFloatFrequencyData(bins);
        return Math.max(-200, bins[Math.round(hz * 4096 / 48000)]);
    };
    window.sounds = (hz) => Math.max(level(hz, 0), level(hz, 1)) > -50;";

pub struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Value,
    calls: u64,
}

impl Browser {
    /// Opens `page` in a window of `width`, with touch if that is a phone's.
    pub fn open(env: &Env, page: &str, width: u32) -> Self {
        let mut shell = env.command("sh");
        shell.args(["-c", r#"exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh"]);
        shell.args(["--headless", "--remote-debugging-pipe", "--disable-gpu", "--disable-quic"]);
        shell.args(["--no-first-run", "--disable-background-networking", "--disable-sync"]);
        shell.arg("--disable-component-update");
        shell.arg(format!("--user-data-dir={}", env.path("profile").display()));
        if env.path(".").metadata().unwrap().uid() == 0 {
            shell.arg("--no-sandbox");
        }
        let mut process = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut it = Self { process, replies, session: Value::Null, calls: 0 };

        let target =
            it.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        let attach = json!({"targetId": target, "flatten": true});
        it.session = it.call("Target.attachToTarget", attach)["sessionId"].take();
        let screen =
            json!({"width": width, "height": 760, "deviceScaleFactor": 1, "mobile": width < 500});
        it.call("Emulation.setDeviceMetricsOverride", screen);
        it.call("Emulation.setTouchEmulationEnabled", json!({"enabled": width < 500}));
        it.call("Page.enable", json!({}));
        it.call("Page.addScriptToEvaluateOnNewDocument", json!({"source": format!("{{{TAP}}}")}));
        it.call("Page.navigate", json!({"url": format!("file://{}", env.path(page).display())}));
        it.until("document.readyState == 'complete' && document.querySelector('.detail')");
        it
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut request = json!({"id": self.calls, "method": method, "params": params});
        if !self.session.is_null() {
            request["sessionId"] = self.session.clone();
        }
        let pipe = self.process.stdin.as_mut().unwrap();
        pipe.write_all(format!("{request}\0").as_bytes()).unwrap();
        loop {
            let mut message = Vec::new();
            self.replies.read_until(0, &mut message).unwrap();
            assert_eq!(message.pop(), Some(0), "chromium has ended, or is not installed");
            let mut reply: Value = serde_json::from_slice(&message).unwrap();
            if reply["id"] == self.calls {
                assert!(reply["error"].is_null(), "{method}: {reply}");
                return reply["result"].take();
            }
        }
    }

    pub fn value(&mut self, script: &str) -> Value {
        let params = json!({"expression": script, "returnByValue": true});
        self.call("Runtime.evaluate", params)["result"]["value"].take()
    }

    /// Waits for `condition` to hold in the page.
    #[track_caller]
    pub fn until(&mut self, condition: &str) {
        let deadline = Instant::now() + Duration::from_secs(60);
        while self.value(&format!("Boolean({condition})")) != true {
            assert!(Instant::now() < deadline, "never true: {condition}");
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    fn middle_of(&mut self, selector: &str) -> Value {
        let rect = format!("document.querySelector({selector:?}).getBoundingClientRect()");
        self.value(&format!("(r => ({{x: r.x + r.width / 2, y: r.y + r.height / 2}}))({rect})"))
    }

    pub fn click(&mut self, selector: &str) {
        let at = self.middle_of(selector);
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({"type": kind, "x": at["x"], "y": at["y"], "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    pub fn touch(&mut self, selector: &str) {
        let at = self.middle_of(selector);
        self.call("Input.dispatchTouchEvent", json!({"type": "touchStart", "touchPoints": [at]}));
        self.call("Input.dispatchTouchEvent", json!({"type": "touchEnd", "touchPoints": []}));
    }

    pub fn press(&mut self, code: &str) {
        for kind in ["keyDown", "keyUp"] {
            self.call(
                "Input.dispatchKeyEvent",
                json!({"type": kind, "code": code, "key": "x", "windowsVirtualKeyCode": 88}),
            );
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Chromium shuts down, helpers and all, when its pipe closes.
        drop(self.process.stdin.take());
        let _ = self.process.wait();
    }
}
