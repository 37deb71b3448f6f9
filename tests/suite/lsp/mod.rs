//! The language server, driven over its standard input and output.

mod client;
mod damaged;
mod diagnostics;
mod fixes;
mod names;
mod rename;

use serde_json::{Value, json};

use self::client::{Editor, apply, list};

#[test]
fn the_exit_status_tells_whether_there_was_a_shutdown() {
    assert_eq!(Editor::new(&[]).leave(true), Some(0));
    assert_eq!(Editor::new(&[]).leave(false), Some(1));
}

#[test]
fn a_wrong_message_gets_an_error_or_is_skipped() {
    let mut editor = Editor::on("1;");
    assert_eq!(editor.request("no/such", json!({})).unwrap_err()["code"], -32601);
    assert_eq!(editor.ask("hover", "a.hop", json!({})).unwrap_err()["code"], -32602);
    let position = json!({ "position": { "line": 99, "character": 99 } });
    assert_eq!(editor.ask("hover", "a.hop", position.clone()), Ok(Value::Null));
    assert_eq!(editor.ask("hover", "missing.hop", position), Ok(Value::Null));
    editor.notify("textDocument/didChange", json!({ "textDocument": 3 }));
    assert_eq!(editor.leave(true), Some(0));
}

#[test]
fn a_message_that_is_not_json_in_utf_8_ends_the_server_with_an_error() {
    for message in [&b"{ not json"[..], b"\"\xff\""] {
        let mut editor = Editor::new(&[]);
        editor.send_bytes(message);
        assert_eq!(editor.server.wait().unwrap().code(), Some(1));
    }
}

#[test]
fn symbols_nest_and_take_in_their_equations() {
    fn show(symbols: Value) -> String {
        let one = |mut it: Value| {
            let lines = ["start", "end"].map(|end| it["range"][end]["line"].to_string()).join("-");
            let detail = it["detail"].as_str().map_or(String::new(), |ty| format!(" : {ty}"));
            let children = show(it["children"].take());
            format!("({}{detail} {lines}{children})", it["name"].as_str().unwrap())
        };
        list(symbols).into_iter().map(one).collect()
    }
    let outline = |text| show(Editor::on(text).ask("documentSymbol", "a.hop", json!({})).unwrap());
    assert_eq!(
        outline(
            "data t == A\n ++ B num;\ndec f : t ! why\n -> num;\n--- f A <= (;\n--- f b <= 1;\n--- g <= 2;"
        ),
        "(t 0-1(A 0-0)(B 1-1))(f : t -> num 2-5)(g 6-6)"
    );
    assert_eq!(
        outline("module m\ndec x : num\n--- x <= 1\nend\ndec y : num\n--- y <= 2"),
        "(m 0-3(x : num 1-2))(y : num 4-5)"
    );
}

#[test]
fn tokens_are_classed_by_what_they_name() {
    let text = "uses list; ! 😀\r\ndata t a == C a;\r\ndec f : t alpha' -> num;\r\n--- f (C n) <= length \"😀\" + 1 + (n oops";
    let mut editor = Editor::on(text);
    let data = editor.ask("semanticTokens/full", "a.hop", json!({})).unwrap()["data"].take();
    let data: Vec<usize> = serde_json::from_value(data).unwrap();
    let legend = &editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column, mut shown) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let units: Vec<u16> = text.lines().nth(line).unwrap().encode_utf16().collect();
        let word = String::from_utf16(&units[column..column + token[2]]).unwrap();
        let mark = if token[4] == 1 { "*" } else { "" };
        shown.push(format!("{word}={}{mark}", legend[token[3]].as_str().unwrap()));
    }
    assert_eq!(
        shown.join(" "),
        "uses=keyword list=namespace ! 😀=comment \
         data=keyword t=type* a=typeParameter* ===keyword C=enumMember* a=typeParameter \
         dec=keyword f=function* :=keyword t=type alpha'=typeParameter ->=operator num=type \
         ---=keyword f=function C=enumMember n=variable* <==keyword length=function \"😀\"=string \
         +=operator 1=number +=operator n=variable"
    );
}

fn formatted(text: &str) -> String {
    let options = json!({ "options": { "tabSize": 8, "insertSpaces": false } });
    apply(text, &Editor::on(text).ask("formatting", "a.hop", options).unwrap())
}

#[test]
fn formatting_is_that_of_the_command_and_keeps_line_ends() {
    let text = "uses range;\r\ndec   f:num->list num;\r\n--- f n<=1..n; ! 😀\r\n";
    let editor = Editor::new(&[("a.hop", text)]);
    editor.folder.hope2rs("fmt a.hop").succeeds();
    assert_ne!(editor.folder.read("a.hop"), text);
    assert_eq!(formatted(text), editor.folder.read("a.hop"));
}

#[test]
fn formatting_passes_over_a_statement_with_a_syntax_error() {
    assert_eq!(
        formatted("dec  f : num;\n  --- f  <= (1 +; ! why\n1+1;\n--- f  <= 2 *\ndec  g : num;"),
        "dec f : num;\n  --- f  <= (1 +; ! why\n1 + 1;\n--- f  <= 2 *\ndec g : num;\n"
    );
}
