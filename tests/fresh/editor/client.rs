//! Talks to a real rust-analyzer, over the Language Server Protocol.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use parsegen::{Columns, LineBreaks, LineIndex, Position};
use serde_json::{Value, json};

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(600);
/// The server's answer to a request that an edit has overtaken.
const CONTENT_MODIFIED: i64 = -32801;

pub struct Editor {
    server: Child,
    messages: Receiver<Value>,
    root: PathBuf,
    /// The text of each open file.
    texts: HashMap<String, String>,
    count: u64,
}

impl Editor {
    /// Returns once the server has built the macro and read the crates.
    pub fn start(root: &Path, files: &[&str]) -> Self {
        let (mut command, library) = server();
        let mut server =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("rust-analyzer");
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it))
        });
        let mut editor =
            Self { server, messages, root: root.to_owned(), texts: HashMap::new(), count: 0 };
        let options = json!({
            "cargo": {
                "sysrootSrc": library,
                "extraEnv": {
                    "CARGO_TARGET_DIR": root.with_file_name("target"),
                    "CARGO_NET_OFFLINE": "true",
                    "CARGO_INCREMENTAL": "0",
                    "CARGO_PROFILE_DEV_DEBUG": "false",
                },
            },
            "checkOnSave": false,
            "cachePriming": { "enable": false },
        });
        let capabilities = json!({
            "experimental": { "serverStatusNotification": true },
            "workspace": { "workspaceEdit": { "documentChanges": true } },
            "textDocument": { "completion": { "completionItem": { "snippetSupport": true } } },
        });
        let root = editor.uri("");
        editor.request("initialize", &json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options }));
        editor.send(json!({ "method": "initialized", "params": {} }));
        while editor.receive()["params"]["quiescent"] != true {}
        for file in files {
            let text = std::fs::read_to_string(editor.root.join(file)).unwrap();
            let document = json!({ "uri": editor.uri(file), "languageId": "rust", "version": 0, "text": text });
            editor.send(
                json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
            );
            editor.texts.insert(file.to_string(), text);
        }
        editor
    }

    /// Runs `check` while the one place that reads `old` reads `new`, less its cursor.
    pub fn while_changed(&mut self, old: &str, new: &str, check: impl FnOnce(&mut Self)) {
        let (file, _) = self.find(old);
        let text = self.texts[&file].clone();
        self.set_text(&file, text.replace(old, &new.replace('‸', "")));
        check(self);
        self.set_text(&file, text);
    }

    /// The line of each, with the name in `«»`.
    pub fn definitions(&mut self, place: &str) -> Vec<String> {
        let found = self.ask("definition", place, json!({}));
        self.lines(&found)
    }

    pub fn references(&mut self, place: &str) -> Vec<String> {
        let found =
            self.ask("references", place, json!({ "context": { "includeDeclaration": false } }));
        self.lines(&found)
    }

    /// What a rename would change.
    pub fn renamed(&mut self, place: &str) -> Vec<String> {
        let edit = self.ask("rename", place, json!({ "newName": "fresh" }));
        let mut places = Vec::new();
        for change in edit["documentChanges"].as_array().unwrap() {
            let uri = &change["textDocument"]["uri"];
            for edit in change["edits"].as_array().unwrap() {
                assert_eq!(edit["newText"], "fresh", "{place}");
                places.push(json!({ "uri": uri, "range": edit["range"] }));
            }
        }
        self.lines(&places.into())
    }

    pub fn hover(&mut self, place: &str) -> String {
        self.ask("hover", place, json!({}))["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    /// The text that each would insert.
    pub fn completions(&mut self, place: &str) -> Vec<String> {
        let found = self.ask("completion", place, json!({}));
        let items = found["items"].as_array().into_iter().flatten();
        items.map(|item| item["textEdit"]["newText"].as_str().unwrap().to_owned()).collect()
    }

    /// The server's own errors and warnings.
    pub fn complaints(&mut self, file: &str) -> Vec<String> {
        let found = self.request(
            "textDocument/diagnostic",
            &json!({ "textDocument": { "uri": self.uri(file) } }),
        );
        let serious = found["items"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it["severity"].as_u64() < Some(3));
        serious.map(|it| it["message"].as_str().unwrap().to_owned()).collect()
    }

    fn set_text(&mut self, file: &str, text: String) {
        self.count += 1;
        let document = json!({ "uri": self.uri(file), "version": self.count });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.send(json!({ "method": "textDocument/didChange", "params": params }));
        self.texts.insert(file.to_owned(), text);
    }

    /// The file and the offset of the one place that reads so, at its cursor `‸`.
    fn find(&self, place: &str) -> (String, usize) {
        let (needle, cursor) = (place.replace('‸', ""), place.find('‸').unwrap_or(0));
        let found = self
            .texts
            .iter()
            .flat_map(|(file, text)| text.match_indices(&needle).map(move |it| (file, it.0)));
        let [(file, offset)] = found.collect::<Vec<_>>()[..] else {
            panic!("`{needle}` is not there just once")
        };
        (file.clone(), offset + cursor)
    }

    fn ask(&mut self, method: &str, place: &str, mut params: Value) -> Value {
        let (file, offset) = self.find(place);
        let Position { line, column } = index(&self.texts[&file]).position(offset);
        params["textDocument"] = json!({ "uri": self.uri(&file) });
        params["position"] = json!({ "line": line - 1, "character": column - 1 });
        self.request(&format!("textDocument/{method}"), &params)
    }

    /// In the order of the files and their text.
    fn lines(&self, locations: &Value) -> Vec<String> {
        let line = |location: &Value| {
            let path = location["uri"].as_str().unwrap().strip_prefix("file://").unwrap();
            let file = Path::new(path)
                .strip_prefix(&self.root)
                .unwrap_or(Path::new(path))
                .display()
                .to_string();
            let text = self
                .texts
                .get(&file)
                .cloned()
                .unwrap_or_else(|| std::fs::read_to_string(path).unwrap());
            let index = index(&text);
            let [start, end] = ["start", "end"].map(|side| {
                let number = |key| location["range"][side][key].as_u64().unwrap() as usize + 1;
                index
                    .offset(Position { line: number("line"), column: number("character") })
                    .unwrap()
            });
            let line = index.line(index.position(start).line).unwrap();
            let (before, name, after) =
                (&text[line.start..start], &text[start..end], &text[end.min(line.end)..line.end]);
            ((file, start), format!("{}«{name}»{after}", before.trim_start()))
        };
        let mut lines: Vec<_> = locations.as_array().into_iter().flatten().map(line).collect();
        lines.sort();
        lines.into_iter().map(|it| it.1).collect()
    }

    fn uri(&self, file: &str) -> String {
        format!("file://{}", self.root.join(file).display())
    }

    fn request(&mut self, method: &str, params: &Value) -> Value {
        self.count += 1;
        self.send(json!({ "id": self.count, "method": method, "params": params }));
        loop {
            let mut message = self.receive();
            if message["id"] != self.count || message.get("method").is_some() {
                continue;
            }
            match message.get("error") {
                Some(error) if error["code"] == CONTENT_MODIFIED => {
                    return self.request(method, params);
                }
                Some(error) => panic!("{method} {params}: {error}"),
                None => return message["result"].take(),
            }
        }
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let (body, input) = (message.to_string(), self.server.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&self) -> Value {
        self.messages.recv_timeout(PATIENCE).expect("an answer from rust-analyzer")
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = (self.server.kill(), self.server.wait());
    }
}

/// The one that `.ci/debian-rust` unpacks, with its standard library, or else the one that is installed.
fn server() -> (Command, Option<PathBuf>) {
    let debian = Path::new(crate::ROOT).join("target/debian-rust");
    if !debian.exists() {
        return (Command::new("rust-analyzer"), None);
    }
    let mut command = Command::new(debian.join("bin/rust-analyzer"));
    command.env("LD_LIBRARY_PATH", debian.join("lib/x86_64-linux-gnu"));
    (command, Some(debian.join("library")))
}

fn read(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let headers = output.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let length =
        headers.filter_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok()).last()?;
    serde_json::from_reader(output.take(length)).ok()
}

fn index(text: &str) -> LineIndex {
    LineIndex::with(text, Columns::Utf16, LineBreaks::LfOrCr)
}
