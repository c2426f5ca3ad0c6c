//! The editor as a process, and plain HTTP to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

/// Dropping it kills the process, with no chance to tidy up.
pub struct Editor {
    process: Child,
    /// With its port.
    pub host: String,
    /// The page's path, which ends in a slash.
    pub folder: String,
}

impl Editor {
    pub fn start(font: &Path, plan: &Path) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_skelhint"));
        command.args(["edit", "--no-open", "--plan"]).args([plan, font]).env_remove("SOURCE_DATE_EPOCH");
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address = BufReader::new(process.stdout.take().unwrap()).lines().next();
        let mut editor = Self { process, host: String::new(), folder: String::new() };
        let address = address.expect("the editor starts").unwrap();
        let rest = address.strip_prefix("http://").unwrap();
        let (host, folder) = rest.split_at(rest.find('/').unwrap());
        (editor.host, editor.folder) = (host.into(), folder.into());
        editor
    }

    pub fn address(&self) -> String {
        format!("http://{}{}", self.host, self.folder)
    }

    /// Sends a request as the page would, but for the `changed` headers. Returns the status and the body.
    pub fn send(&self, method: &str, path: &str, changed: &[(&str, &str)], body: &str) -> (u16, String) {
        let length = body.len().to_string();
        let usual = [
            ("Host", &*self.host),
            ("Content-Type", "application/json"),
            ("Content-Length", &length),
            ("Connection", "close"),
        ];
        let kept = usual.iter().filter(|(name, _)| changed.iter().all(|(other, _)| name != other));
        let headers: String =
            kept.chain(changed).map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let (mut stream, mut response) = (TcpStream::connect(&self.host).unwrap(), String::new());
        stream.write_all(format!("{method} {path} HTTP/1.1\r\n{headers}\r\n{body}").as_bytes()).unwrap();
        stream.read_to_string(&mut response).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        (head.split(' ').nth(1).unwrap().parse().unwrap(), body.into())
    }

    #[track_caller]
    pub fn ask(&self, request: Value) -> Value {
        let (status, body) = self.send("POST", &format!("{}api", self.folder), &[], &request.to_string());
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
