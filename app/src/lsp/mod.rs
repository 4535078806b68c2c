//! `ferrule lsp`: the language server, on standard input and output.

mod answers;
mod changes;
mod files;
mod positions;
mod root;
mod tokens;

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use anyhow::{Context, Result};
use ferrule_translation::Language;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use self::files::Files;
use self::root::Root;
use crate::cli::Status;

struct Server {
    files: Files,
    /// The folders that the client has opened.
    folders: Vec<PathBuf>,
    /// By their folders.
    roots: BTreeMap<PathBuf, Root>,
    /// The diagnostics that the client has, by file.
    published: HashMap<PathBuf, Value>,
    takes_snippets: bool,
    renames_files: bool,
}

/// Serves one client until it leaves. It has failed if the client has not said goodbye.
pub fn serve() -> Result<Status> {
    let (connection, threads) = Connection::stdio();
    let (id, client) = connection.initialize_start().context("no language client is there")?;
    let info = json!({ "name": "ferrule", "version": env!("CARGO_PKG_VERSION") });
    connection.initialize_finish(id, json!({ "capabilities": capabilities(), "serverInfo": info }))?;
    let mut server = Server::new(&client);
    let status = loop {
        // While the user types faster than it checks, only the last state is checked.
        if connection.receiver.is_empty() {
            for news in server.diagnostics() {
                connection.sender.send(news.into())?;
            }
        }
        match connection.receiver.recv() {
            Ok(Message::Request(request)) if connection.handle_shutdown(&request)? => break Status::Done,
            Ok(Message::Request(request)) => connection.sender.send(server.answer(request).into())?,
            Ok(Message::Notification(news)) if news.method != "exit" => server.take(&news),
            Ok(Message::Response(_)) => {}
            _ => break Status::Refused,
        }
    };
    drop(connection);
    threads.join().context("the client's messages cannot be read")?;
    Ok(status)
}

fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": 2, "save": true },
        "completionProvider": { "triggerCharacters": [".", "#"] },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": { "prepareProvider": true },
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "documentFormattingProvider": true,
        "codeActionProvider": true,
        "semanticTokensProvider": { "legend": tokens::legend(), "full": true },
    })
}

impl Server {
    fn new(client: &Value) -> Self {
        client["locale"].as_str().into_iter().for_each(|locale| Language::of_locale(locale).select());
        let listed = client["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let folders: Vec<_> =
            listed.chain([&client["rootUri"]]).filter_map(|uri| files::path_of(uri.as_str()?)).collect();
        let projects = folders.iter().filter(|folder| folder.join(ferrule_project_format::MANIFEST).is_file());
        let can = &client["capabilities"];
        Self {
            files: Files::default(),
            roots: projects.map(|folder| (folder.clone(), Root::new(folder.clone()))).collect(),
            folders,
            published: HashMap::new(),
            takes_snippets: can["textDocument"]["completion"]["completionItem"]["snippetSupport"] == true,
            renames_files: can["workspace"]["workspaceEdit"]["resourceOperations"]
                .as_array()
                .is_some_and(|all| all.contains(&"rename".into())),
        }
    }

    fn take(&mut self, news: &Notification) {
        let (document, changes) = (&news.params["textDocument"], &news.params["contentChanges"]);
        let uri = document["uri"].as_str().unwrap_or_default();
        match (news.method.as_str(), files::path_of(uri)) {
            ("textDocument/didOpen", Some(path)) => {
                self.root_of(&path);
                self.files.open(path, uri, document["text"].as_str().unwrap_or_default());
            }
            ("textDocument/didChange", Some(path)) => {
                changes.as_array().into_iter().flatten().for_each(|it| self.files.change(&path, it))
            }
            ("textDocument/didClose", Some(path)) => self.files.close(&path),
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles" | "workspace/didRenameFiles", _) => {}
            _ => return,
        }
        self.roots.values_mut().for_each(Root::outdate);
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let Some(answer) = answers::for_method(&method) else {
            return Response::new_err(id, ErrorCode::MethodNotFound as i32, format!("{method} is not supported"));
        };
        // Edits must fit the files as they are now, and another program may have changed those that are not open.
        if method == "textDocument/rename" {
            self.roots.values_mut().for_each(Root::outdate);
        }
        let path = params["textDocument"]["uri"].as_str().and_then(files::path_of);
        let folder = path.as_ref().map(|path| self.root_of(path));
        self.roots.values_mut().for_each(|root| root.refresh(&self.files));
        let asked =
            folder.zip(path).and_then(|(folder, path)| answers::Asked::new(self, &self.roots[&folder], &path, &params));
        let result = match asked {
            Some(asked) => answer(&asked),
            None if method == "workspace/symbol" => Ok(answers::workspace_symbols(self, &params)),
            None => Ok(Value::Null),
        };
        match result {
            Ok(result) => Response::new_ok(id, result),
            Err(cause) => Response::new_err(id, ErrorCode::RequestFailed as i32, cause),
        }
    }

    /// The folder of the project that has a file. A file outside any project goes with those in the client's folder.
    fn root_of(&mut self, file: &std::path::Path) -> PathBuf {
        let project = file.ancestors().find(|folder| folder.join(ferrule_project_format::MANIFEST).is_file());
        let user = self.roots.iter().find(|(_, root)| root.name_of(file).is_some()).map(|(folder, _)| folder.as_path());
        let opened = self.folders.iter().find(|folder| file.starts_with(folder)).map(PathBuf::as_path);
        let folder = project.or(user).or(opened).or(file.parent()).unwrap_or(file).to_owned();
        self.roots.entry(folder.clone()).or_insert_with(|| Root::new(folder.clone()));
        folder
    }

    /// Notifications for the files whose diagnostics have changed, and for those that were opened or edited.
    fn diagnostics(&mut self) -> Vec<Notification> {
        let touched = self.files.take_touched();
        let mut all: HashMap<PathBuf, Vec<Value>> =
            self.published.keys().chain(&touched).map(|path| (path.clone(), Vec::new())).collect();
        for root in self.roots.values_mut() {
            root.refresh(&self.files);
            root.diagnostics
                .iter()
                .for_each(|(path, diagnostic)| all.entry(path.clone()).or_default().push(diagnostic.clone()));
        }
        let news = all.into_iter().filter_map(|(path, diagnostics)| {
            let diagnostics = Value::from(diagnostics);
            let is_new = self.published.insert(path.clone(), diagnostics.clone()).as_ref() != Some(&diagnostics);
            let params = json!({ "uri": self.files.uri_of(&path), "diagnostics": diagnostics });
            (is_new || touched.contains(&path))
                .then(|| Notification::new("textDocument/publishDiagnostics".into(), params))
        });
        news.collect()
    }
}
