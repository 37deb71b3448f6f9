//! The macros under a real rust-analyzer. `.ci/rust-analyzer` provides one, and runs this.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::support::project::Project;
use crate::support::{RunExt, Running};

const MAIN: &str = "mod faulty;
mod rules;

mod ast {
    hope_macros::hope! {
        #![export]

        /// A *shape*.
        data shape == dot
            ++ line num;

        dec widthOf : shape -> num;
        --- widthOf dot <= 0;
        --- widthOf(line n) <= n;
    }
}

#[hope_macros::types]
mod model {
    pub struct Order {
        pub tier: Tier,
    }

    pub enum Tier {
        Basic,
        Gold,
    }
}

hope_macros::hope! {
    uses crate::model;

    dec promote : Order -> Tier;
    --- promote _ <= Gold;

    #[rust(Money)]
    data Money == Money(amount : num);

    dec nothing : num -> Money;
    --- nothing _ <= Money 0;
}

pub struct Money {
    pub amount: f64,
}

fn main() {
    let shape: ast::Shape = ast::Shape::Line(1.into());
    ast::width_of(&shape);
    rules::included();
    rules::used(&shape);
    faulty::sound(1);
}
";

const RULES: &str = r#"hope_macros::include_hope!("included.hop");

hope_macros::hope! {
    uses beside, crate::ast;

    #[rust(f64::cbrt)]
    dec root : num -> num;

    dec used : shape -> num;
    --- used s <= root(widthOf s + two);
}
"#;

const FAULTY: &str = "hope_macros::hope! {
    dec sound, broken : num -> num;
    --- sound n <= n + 1;
    --- broken n <= n + 'x';
}

mod declaration {
    hope_macros::hope! {
        dec lost : nmu;
    }
}
";

#[test]
#[ignore = "needs rust-analyzer"]
fn an_editor_finds_definitions_files_and_errors() {
    let project = Project::new("analysed", "2024", "hope-rt", "");
    project.write("src/main.rs", MAIN);
    project.write("src/faulty.rs", FAULTY);
    project.write("src/rules/mod.rs", RULES);
    project.write("src/rules/included.hop", "dec included : char; --- included <= 'x';");
    project.write("src/rules/beside.hop", "dec two : num; --- two <= 2;");
    let mut editor = Editor::start(&project);

    for (usage, declaration) in [
        ("width_of(", "widthOf :"),
        ("Shape =", "shape =="),
        ("Line(", "line num"),
        ("Order ->", "Order {"),
        ("Tier;", "Tier {"),
        ("Gold;", "Gold,"),
        ("Money;", "Money {"),
    ] {
        let found = editor.ask("definition", usage);
        assert_eq!(found[0]["range"]["start"], position(MAIN, declaration), "{usage} {found}");
    }
    assert!(editor.hover("Shape =").contains("A *shape*."));

    assert!(editor.hover("included(").contains("pub fn included() -> char"));
    assert!(editor.hover("used(").contains("used : shape -> num"));
    assert_eq!(editor.errors("rules/mod.rs"), []);

    let errors = editor.errors("faulty.rs");
    let lines: Vec<u64> = errors.iter().map(|(line, _)| *line).collect();
    assert_eq!(lines, [3, 8], "{errors:?}");
    assert!(errors[0].1.starts_with("expected `num`, found `char`"), "{errors:?}");
    assert!(editor.hover("sound(").contains("sound : num -> num"));
    assert_eq!(editor.errors("main.rs"), []);
}

/// Where some text first stands.
fn position(file: &str, text: &str) -> Value {
    let before = &file[..file.find(text).unwrap()];
    json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().len() })
}

struct Editor {
    server: Running,
    output: BufReader<ChildStdout>,
    /// That of the folder `src`.
    uri: String,
}

impl Editor {
    fn start(project: &Project) -> Editor {
        let mut command = Command::new("rust-analyzer");
        command.envs(
            project.command("check").get_envs().filter_map(|(name, value)| Some((name, value?))),
        );
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).start();
        let output = BufReader::new(server.stdout.take().unwrap());
        let root = format!("file://{}", project.folder().display());
        let mut editor = Editor { server, output, uri: format!("{root}/src") };
        // With no `cargo check`, every error is rust-analyzer's own.
        let options = json!({ "checkOnSave": false, "cachePriming": { "enable": false } });
        let capabilities = json!({
            "experimental": { "serverStatusNotification": true },
            "textDocument": { "diagnostic": {}, "hover": { "contentFormat": ["markdown"] } },
        });
        let parameters = json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options });
        editor.request("initialize", &parameters);
        editor.send(json!({ "method": "initialized", "params": {} }));
        while editor.receive()["params"]["quiescent"] != true {}
        editor
    }

    /// About the place in `main` where some text stands.
    fn ask(&mut self, question: &str, text: &str) -> Value {
        let document = json!({ "uri": format!("{}/main.rs", self.uri) });
        let parameters = json!({ "textDocument": document, "position": position(MAIN, text) });
        self.request(&format!("textDocument/{question}"), &parameters)
    }

    fn hover(&mut self, text: &str) -> String {
        self.ask("hover", text)["contents"].to_string()
    }

    /// Each with its line, counted from 0.
    fn errors(&mut self, file: &str) -> Vec<(u64, String)> {
        let document = json!({ "textDocument": { "uri": format!("{}/{file}", self.uri) } });
        let report = self.request("textDocument/diagnostic", &document);
        let errors =
            report["items"].as_array().unwrap().iter().filter(|item| item["severity"] == 1);
        let summary = |error: &Value| {
            let line = error["range"]["start"]["line"].as_u64().unwrap();
            (line, error["message"].as_str().unwrap().to_owned())
        };
        let mut errors: Vec<_> = errors.map(summary).collect();
        errors.sort();
        errors
    }

    /// Asks again if the server was interrupted by its own loading.
    fn request(&mut self, method: &str, parameters: &Value) -> Value {
        const INTERRUPTED: [i64; 2] = [-32801, -32802];
        loop {
            self.send(json!({ "id": 1, "method": method, "params": parameters }));
            let mut messages = std::iter::repeat_with(|| self.receive());
            let answer =
                messages.find(|message| message["id"] == 1 && message["method"].is_null()).unwrap();
            match answer["error"]["code"].as_i64() {
                None => return answer["result"].clone(),
                Some(code) => assert!(INTERRUPTED.contains(&code), "{answer}"),
            }
        }
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        let (body, input) = (message.to_string(), self.server.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let lines = self.output.by_ref().lines().map(Result::unwrap);
        let header: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
        let length =
            header.iter().find_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok());
        let mut body = vec![0; length.expect("rust-analyzer has stopped")];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }
}
