//! `ferrule lsp`, through its standard input and output.

use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::plant::Plant;

/// Two UTF-16 units in four bytes, and one in two, come before the names on its third line.
const PROGRAM: &str = "PROGRAM PLC_PRG\r\nVAR t : TON; END_VAR\r\n(* 🚰 я *) t(IN := GVL.пуск);\r\nEND_PROGRAM\r\n";
const LIST: &str = "VAR_GLOBAL\n    пуск : BOOL; // Кнопка\nEND_VAR\n";

struct Client {
    server: Child,
    answers: BufReader<ChildStdout>,
    folder: PathBuf,
}

impl Client {
    fn start(folder: &Path, locale: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ferrule"));
        let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut client = Self { answers: BufReader::new(server.stdout.take().unwrap()), server, folder: folder.into() };
        let abilities = client
            .ask("initialize", json!({ "rootUri": client.uri(""), "locale": locale, "capabilities": {} }))
            .unwrap();
        assert_eq!(abilities["capabilities"]["hoverProvider"], true);
        client.tell("initialized", json!({}));
        client
    }

    fn uri(&self, file: &str) -> String {
        format!("file://{}/{file}", self.folder.display())
    }

    fn tell(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<Value, String> {
        Message::from(Request::new(1.into(), method.into(), params))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
        loop {
            if let Message::Response(response) = Message::read(&mut self.answers).unwrap().unwrap() {
                return response.response_result.map_err(|error| error.message);
            }
        }
    }

    fn open(&mut self, file: &str, text: &str) {
        self.tell(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": self.uri(file), "version": 1, "text": text } }),
        );
    }

    fn at(&mut self, method: &str, file: &str, line: u32, character: u32) -> Result<Value, String> {
        let position = json!({ "line": line, "character": character });
        let params = json!({ "textDocument": { "uri": self.uri(file) }, "position": position, "newName": "start" });
        self.ask(&format!("textDocument/{method}"), params)
    }

    /// Waits until a file has this many.
    fn diagnostics(&mut self, file: &str, count: usize) -> Value {
        loop {
            if let Message::Notification(news) = Message::read(&mut self.answers).unwrap().unwrap()
                && news.params["uri"] == self.uri(file)
                && news.params["diagnostics"].as_array().unwrap().len() == count
            {
                return news.params["diagnostics"].clone();
            }
        }
    }

    fn leave(mut self) {
        assert_eq!(self.ask("shutdown", Value::Null), Ok(Value::Null));
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

fn plant() -> Plant {
    let plant = Plant::with_modules();
    plant.write("plant/src/PLC_PRG.st", PROGRAM);
    plant.write("plant/src/GVL.st", LIST);
    plant.done("set plant DI1 io.ch1=GVL.пуск");
    plant
}

#[test]
fn it_knows_the_whole_project_and_counts_in_utf_16() {
    let (plant, file) = (plant(), "src/PLC_PRG.st");
    let mut client = Client::start(&plant.path("plant"), "en");
    client.open(file, PROGRAM);
    client.diagnostics(file, 0);
    let hover = client.at("hover", file, 2, 24).unwrap();
    assert_eq!(hover["range"], range(2, 23, 27));
    assert!(
        ["VAR_GLOBAL пуск : BOOL", "Кнопка", "DI1.ch1 AT %IX"]
            .iter()
            .all(|it| hover["contents"]["value"].as_str().unwrap().contains(it)),
        "{hover}"
    );
    assert_eq!(
        client.at("definition", file, 2, 24).unwrap(),
        json!({ "uri": client.uri("src/GVL.st"), "range": range(1, 4, 8) })
    );
    let references = client.at("references", file, 2, 24).unwrap();
    let files: Vec<_> = references
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["uri"].as_str().unwrap().rsplit('/').next().unwrap())
        .collect();
    assert_eq!(files, ["GVL.st", "PLC_PRG.st", "ferrule.json"]);
    assert_eq!(
        client.at("completion", file, 2, 24).unwrap()["items"][0]["textEdit"],
        json!({ "range": range(2, 23, 24), "newText": "пуск" })
    );
    assert!(
        client.at("signatureHelp", file, 2, 24).unwrap()["signatures"][0]["label"]
            .as_str()
            .unwrap()
            .starts_with("TON(IN : BOOL")
    );
    assert_eq!(client.at("documentSymbol", file, 0, 0).unwrap()[0]["children"][0]["selectionRange"], range(1, 4, 5));
    assert_eq!(client.ask("workspace/symbol", json!({ "query": "пу" })).unwrap()[0]["name"], "пуск");
    let tokens = client.at("semanticTokens/full", file, 0, 0).unwrap();
    let lengths: Vec<_> =
        tokens["data"].as_array().unwrap().chunks(5).map(|token| token[2].as_u64().unwrap()).collect();
    assert_eq!(lengths, [7, 7, 3, 1, 3, 7, 10, 1, 2, 3, 4, 11]);

    let edits = &client.at("rename", file, 2, 24).unwrap()["changes"];
    assert_eq!(edits[client.uri(file)], json!([{ "range": range(2, 23, 27), "newText": "start" }]));
    assert_eq!(edits[client.uri("src/GVL.st")][0]["range"], range(1, 4, 8));
    assert_eq!(edits[client.uri("ferrule.json")][0]["newText"].as_str().unwrap().trim(), r#""io.ch1": "GVL.start","#);
    assert!(client.at("rename", file, 2, 14).unwrap_err().contains("belongs to a library"));
    assert!(client.ask("textDocument/nonsense", json!({})).unwrap_err().contains("not supported"));
    client.leave();
}

#[test]
fn an_unsaved_change_in_one_file_shows_its_errors_in_another() {
    let plant = plant();
    let mut client = Client::start(&plant.path("plant"), "ru-RU");
    client.open("src/GVL.st", LIST);
    let change = json!({ "textDocument": { "uri": client.uri("src/GVL.st") }, "contentChanges": [{ "range": range(1, 7, 11), "text": "т:" }] });
    client.tell("textDocument/didChange", change);
    let error = &client.diagnostics("src/PLC_PRG.st", 1)[0];
    assert_eq!((&error["range"], &error["code"]), (&range(2, 23, 27), &json!("E203")));
    assert!(error["message"].as_str().unwrap().contains("нет"), "{error}");
    assert_eq!(client.at("formatting", "src/GVL.st", 0, 0).unwrap()[0]["newText"], "    пуст : BOOL; // Кнопка\n");
    client.tell("textDocument/didClose", json!({ "textDocument": { "uri": client.uri("src/GVL.st") } }));
    client.diagnostics("src/PLC_PRG.st", 0);

    plant.write("plant/ferrule.json", format!("<<<<<<< HEAD\n{}", plant.read("plant/ferrule.json")));
    client.tell("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    client.diagnostics("ferrule.json", 1);
    assert_eq!(client.at("hover", "src/PLC_PRG.st", 2, 24).unwrap()["range"], range(2, 23, 27));
    client.leave();
}

#[test]
fn loose_files_in_a_folder_are_one_program() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("GVL.st"), LIST).unwrap();
    let mut client = Client::start(folder.path(), "en");
    client.open("main%20one.st", "PROGRAM P\nlevel := пуск;\nEND_PROGRAM");
    assert_eq!(client.diagnostics("main%20one.st", 1)[0]["range"], range(1, 0, 5));
    let params = json!({ "textDocument": { "uri": client.uri("main%20one.st") }, "range": range(1, 1, 1) });
    assert_eq!(client.ask("textDocument/codeAction", params).unwrap()[0]["title"], "Declare level : BOOL");
    client.leave();
}
