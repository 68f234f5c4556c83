//! As much of a client of the Language Server Protocol as the test needs.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub struct Server {
    process: Child,
    output: BufReader<ChildStdout>,
    requests: u32,
}

impl Server {
    /// Starts rust-analyzer in a crate, and waits until it has loaded it.
    pub fn start(folder: &Path) -> Server {
        let mut command = Command::new("rust-analyzer");
        command.current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().expect("rust-analyzer is on the PATH");
        let output = BufReader::new(process.stdout.take().unwrap());
        let mut server = Server { process, output, requests: 0 };
        let capabilities = json!({
            "experimental": {"serverStatusNotification": true},
            "textDocument": {"diagnostic": {}},
        });
        let root = format!("file://{}", folder.display());
        server.request("initialize", &json!({"rootUri": root, "capabilities": capabilities}));
        server.notify("initialized", json!({}));
        let status = server.wait_for(|message| message["params"]["quiescent"] == true);
        assert_eq!(status["params"]["health"], "ok", "{status}");
        server
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    /// The answer to a request, which is made again if a change cut it short.
    pub fn request(&mut self, method: &str, params: &Value) -> Value {
        const INTERRUPTED: [i32; 2] = [-32801, -32802];
        loop {
            self.requests += 1;
            let id = self.requests;
            self.send(&json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}));
            let answer =
                self.wait_for(|message| message["id"] == id && message["method"].is_null());
            if !INTERRUPTED.iter().any(|code| answer["error"]["code"] == *code) {
                assert!(answer["error"].is_null(), "{answer}");
                return answer["result"].clone();
            }
        }
    }

    fn send(&mut self, message: &Value) {
        let (text, input) = (message.to_string(), self.process.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{text}", text.len()).unwrap();
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let lines = self.output.by_ref().lines().map(Result::unwrap);
            let headers: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            let length = headers.iter().find_map(|line| line.strip_prefix("Content-Length: "));
            let mut body = vec![0; length.expect("the server is running").parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            let message = serde_json::from_slice(&body).unwrap();
            if is_wanted(&message) {
                return message;
            }
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
