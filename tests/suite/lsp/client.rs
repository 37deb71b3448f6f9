//! Plays the part of an editor.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStdin, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::support::{RunExt, Running, Scratch};

pub struct Editor {
    pub folder: Scratch,
    pub server: Running,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    pub capabilities: Value,
    /// The text of each open file.
    texts: BTreeMap<String, String>,
    /// The diagnostics that have come, and have not been asked for.
    published: BTreeMap<String, Value>,
    counter: u32,
}

impl Editor {
    /// On a project with these files, none of them open.
    pub fn new(files: &[(&str, &str)]) -> Editor {
        Editor::with_options(files, Value::Null)
    }

    pub fn with_options(files: &[(&str, &str)], options: Value) -> Editor {
        let folder = Scratch::with(files);
        let mut command = folder.command("lsp");
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).start();
        let (input, output) = (server.stdin.take().unwrap(), server.stdout.take().unwrap());
        let (capabilities, texts, published, counter) = Default::default();
        let output = BufReader::new(output);
        let mut editor =
            Editor { folder, server, input, output, capabilities, texts, published, counter };
        let root = editor.uri("");
        let params =
            json!({ "capabilities": {}, "rootUri": root, "initializationOptions": options });
        editor.capabilities = editor.request("initialize", params).unwrap()["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    /// With one file, `a.hop`, which is open and has never been saved.
    pub fn on(text: &str) -> Editor {
        let mut editor = Editor::new(&[]);
        editor.open("a.hop", text);
        editor
    }

    /// A name with a `:` is a URI already.
    pub fn uri(&self, name: &str) -> String {
        let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        let path = self.folder.join(name).to_str().unwrap().bytes().map(escape).collect::<String>();
        if name.contains(':') { name.into() } else { format!("file://{path}") }
    }

    pub fn text(&self, name: &str) -> String {
        self.texts.get(name).cloned().unwrap_or_else(|| self.folder.read(name))
    }

    pub fn send_bytes(&mut self, body: &[u8]) {
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        self.input.write_all(&[header.as_bytes(), body].concat()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
        self.send_bytes(message.to_string().as_bytes());
    }

    /// The result, or the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.counter += 1;
        let id = self.counter;
        let message = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.send_bytes(message.to_string().as_bytes());
        loop {
            let mut reply = self.receive();
            if reply["id"] == id {
                let error = reply["error"].take();
                return if error.is_null() { Ok(reply["result"].take()) } else { Err(error) };
            }
        }
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.output.read_line(&mut header).unwrap() > 0, "the server has stopped");
        }
        let mut body = vec![0; header.trim().rsplit(' ').next().unwrap().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        if message["method"] == "textDocument/publishDiagnostics" {
            let uri = message["params"]["uri"].as_str().unwrap();
            self.published.insert(uri.into(), message["params"]["diagnostics"].clone());
        }
        message
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.texts.insert(name.into(), text.into());
        let item =
            json!({ "uri": self.uri(name), "languageId": "hope", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub fn open_saved(&mut self, name: &str) {
        self.open(name, &self.folder.read(name));
    }

    pub fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    pub fn set_text(&mut self, name: &str, text: &str) {
        self.texts.insert(name.into(), text.into());
        self.change(name, json!({ "text": text }));
    }

    /// Sends only the change, which is to the first place that has the old text.
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        let start = text.find(old).unwrap();
        let range =
            json!({ "start": position(&text, start), "end": position(&text, start + old.len()) });
        self.texts.insert(name.into(), text.replacen(old, new, 1));
        self.change(name, json!({ "range": range, "text": new }));
    }

    fn change(&mut self, name: &str, change: Value) {
        self.counter += 1;
        self.published.remove(&self.uri(name));
        let document = json!({ "uri": self.uri(name), "version": self.counter });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        self.notify("textDocument/didChange", params);
    }

    /// Waits for the next diagnostics of a file.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        loop {
            if let Some(all) = self.published.remove(&self.uri(name)) {
                return list(all);
            }
            self.receive();
        }
    }

    /// The same, each as the text that it marks and the first line of its message.
    pub fn problems(&mut self, name: &str) -> Vec<String> {
        let (all, text) = (self.diagnostics(name), self.text(name));
        let brief = |it: &Value| {
            let message = it["message"].as_str().unwrap().lines().next().unwrap();
            format!("{}: {message}", slice(&text, &it["range"]))
        };
        all.iter().map(brief).collect()
    }

    /// A request about a file, with more parameters.
    pub fn ask(&mut self, method: &str, name: &str, mut more: Value) -> Result<Value, Value> {
        more["textDocument"] = json!({ "uri": self.uri(name) });
        self.request(&format!("textDocument/{method}"), more)
    }

    /// The place of the `^` in an excerpt of a file.
    pub fn place(&self, name: &str, excerpt: &str) -> Value {
        let text = self.text(name);
        let start = text.find(&excerpt.replace('^', "")).unwrap_or_else(|| panic!("no {excerpt}"));
        position(&text, start + excerpt.find('^').unwrap())
    }

    pub fn ask_at(&mut self, method: &str, name: &str, excerpt: &str) -> Value {
        let context = json!({ "includeDeclaration": true, "triggerKind": 1 });
        let params = json!({ "position": self.place(name, excerpt), "context": context });
        self.ask(method, name, params).unwrap()
    }

    /// Each as `file:line:column`, counted from 1.
    pub fn locations(&mut self, method: &str, name: &str, excerpt: &str) -> Vec<String> {
        let show = |it: &Value| {
            let (file, start) =
                (it["uri"].as_str().unwrap().rsplit('/').next(), &it["range"]["start"]);
            let [line, column] = ["line", "character"].map(|key| start[key].as_u64().unwrap() + 1);
            format!("{}:{line}:{column}", file.unwrap())
        };
        list(self.ask_at(method, name, excerpt)).iter().map(show).collect()
    }

    /// The new text of each file that a workspace edit changes.
    pub fn outcome(&self, edit: &Value) -> BTreeMap<String, String> {
        let edited = |(uri, edits): (&String, &Value)| {
            let name = uri.strip_prefix(&self.uri("")).unwrap();
            (name.to_owned(), apply(&self.text(name), edits))
        };
        edit["changes"].as_object().unwrap().iter().map(edited).collect()
    }

    /// The quick fixes for a range.
    pub fn fixes(&mut self, name: &str, range: &Value) -> Vec<Value> {
        let params = json!({ "range": range, "context": { "diagnostics": [] } });
        list(self.ask("codeAction", name, params).unwrap())
    }

    /// Tells of a file or a folder that has been made (1), changed (2) or deleted (3).
    pub fn changed_on_disk(&mut self, name: &str, kind: u8) {
        let changes = json!({ "changes": [{ "uri": self.uri(name), "type": kind }] });
        self.notify("workspace/didChangeWatchedFiles", changes);
    }

    /// Gives the exit status.
    pub fn leave(mut self, shuts_down: bool) -> Option<i32> {
        if shuts_down {
            assert_eq!(self.request("shutdown", Value::Null), Ok(Value::Null));
        }
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

/// `null` is empty.
pub fn list(value: Value) -> Vec<Value> {
    value.as_array().cloned().unwrap_or_default()
}

/// Every offset at which a position may stand, with that position.
fn places(text: &str) -> impl Iterator<Item = (usize, (usize, usize))> {
    let mut next = (0, 0);
    text.char_indices().chain([(text.len(), ' ')]).map(move |(at, character)| {
        let ends_line = character == '\n' || character == '\r' && !text[at..].starts_with("\r\n");
        let after =
            if ends_line { (next.0 + 1, 0) } else { (next.0, next.1 + character.len_utf16()) };
        (at, std::mem::replace(&mut next, after))
    })
}

pub fn position(text: &str, offset: usize) -> Value {
    let (_, (line, character)) = places(text).find(|(at, _)| *at == offset).unwrap();
    json!({ "line": line, "character": character })
}

/// Panics unless the position is one that the text has.
fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let found = places(text).find(|(_, place)| *place == (line, column));
    found.unwrap_or_else(|| panic!("{position} is not in:\n{text}")).0
}

pub fn slice<'a>(text: &'a str, range: &Value) -> &'a str {
    &text[offset(text, &range["start"])..offset(text, &range["end"])]
}

/// The edits are in order.
pub fn apply(text: &str, edits: &Value) -> String {
    let (mut edited, mut copied) = (String::new(), 0);
    for edit in edits.as_array().unwrap() {
        edited += &text[copied..offset(text, &edit["range"]["start"])];
        edited += edit["newText"].as_str().unwrap();
        copied = offset(text, &edit["range"]["end"]);
    }
    edited + &text[copied..]
}
