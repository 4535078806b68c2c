//! The files in which TwinCAT 3 keeps a POU, an interface, a type or a global list.

use std::path::Path;

use ferrule_translation::{phrase, tr};
use roxmltree::Node;

use super::{CodeError, MissingBody, Unit, declarations, xml};

const OBJECTS: [&str; 5] = ["POU", "Itf", "DUT", "GVL", "EnumerationTextList"];

/// The object as a source file of its own.
pub(super) fn unit(path: &Path, text: &str) -> Result<Unit, CodeError> {
    let Object { name, pieces, missing } = Object::read(path, text)?;
    let mut text = String::new();
    for piece in pieces {
        // The first line keeps its indentation.
        let blank = piece.text.len() - piece.text.trim_start().len();
        let lines = piece.text[piece.text[..blank].rfind('\n').map_or(0, |end| end + 1)..].trim_end();
        if !lines.is_empty() {
            text.extend([if piece.stands_apart && !text.is_empty() { "\n" } else { "" }, lines, "\n"]);
        }
    }
    Ok(Unit { folders: Vec::new(), name, text, missing })
}

/// The object's code where it stands in the file, with space for the XML around it.
pub(super) fn in_place(path: &Path, text: &str) -> Result<String, CodeError> {
    let (mut code, mut done, mut line, mut written_lines) = (String::new(), 0, 0, 0);
    for piece in Object::read(path, text)?.pieces {
        let at = piece.at.max(done);
        line += text[done..at].matches('\n').count();
        done = at;
        // What follows a `//` comment cannot share its line.
        let breaks = line.saturating_sub(written_lines).max(usize::from(last_line(&code).contains("//")));
        written_lines += breaks + piece.text.matches('\n').count();
        code += &"\n".repeat(breaks);
        let gap = last_line(&text[..at]).chars().count().saturating_sub(last_line(&code).chars().count());
        code.extend([" ".repeat(gap.max(1)), piece.text]);
    }
    Ok(code)
}

fn last_line(text: &str) -> &str {
    text.rsplit('\n').next().unwrap_or_default()
}

struct Object {
    name: String,
    pieces: Vec<Piece>,
    missing: Vec<MissingBody>,
}

/// Code from the file, or a keyword that one of its tags stands for.
struct Piece {
    /// The offset in the file.
    at: usize,
    text: String,
    /// Whether it reads better after an empty line.
    stands_apart: bool,
}

impl Object {
    fn read(path: &Path, text: &str) -> Result<Self, CodeError> {
        let document = xml::parse(path, text, "TcPlcObject")?;
        let root = document.root_element();
        let mut nodes = root.children().filter(|node| OBJECTS.contains(&node.tag_name().name()));
        let (Some(node), None) = (nodes.next(), nodes.next()) else {
            return Err(xml::fault(path, root, tr!("expected one POU, interface, type or global list")));
        };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = node.attribute("Name").unwrap_or(&stem);
        let mut object = Self { name: name.into(), pieces: Vec::new(), missing: Vec::new() };
        object.declaration(path, node)?;
        if !matches!(node.tag_name().name(), "POU" | "Itf") {
            return Ok(object);
        }
        let closer = declarations(&object.pieces[0].text).first().map(|declared| declared.closer());
        let unknown =
            tr!("the declaration does not start with PROGRAM, FUNCTION_BLOCK, FUNCTION or INTERFACE and a name");
        let closer = closer.ok_or_else(|| xml::fault(path, node, unknown))?;
        object.body(node, name.into());
        for member in node.children() {
            object.member(path, member)?;
        }
        object.close(node, &closer, true);
        Ok(object)
    }

    fn member(&mut self, path: &Path, node: Node) -> Result<(), CodeError> {
        let own_name = node.attribute("Name").unwrap_or_default();
        let (name, first) = (format!("{}.{own_name}", self.name), self.pieces.len());
        let kind = node.tag_name().name();
        match kind {
            "Method" | "Property" => self.declaration(path, node)?,
            "Action" => self.open(node, format!("ACTION {own_name}:"), true),
            _ => return Ok(()),
        }
        if let Some(folder) = node.attribute("FolderPath").filter(|folder| !folder.contains('\n')) {
            // Text has no folders. The remark takes the line of the tag, which an action needs for itself.
            let remark = format!("// Folder: {}", folder.trim_end_matches('\\').replace('\\', "/"));
            if kind == "Action" {
                self.pieces[first].text += &format!(" {remark}");
            } else {
                self.pieces[first].stands_apart = false;
                self.pieces.insert(first, Piece { at: node.range().start, text: remark, stands_apart: true });
            }
        }
        self.body(node, name.clone());
        for accessor in node.children().filter(|child| matches!(child.tag_name().name(), "Get" | "Set")) {
            let keyword = accessor.tag_name().name().to_uppercase();
            self.open(accessor, keyword.clone(), false);
            xml::children(accessor, "Declaration").for_each(|declaration| self.code(declaration, false));
            self.body(accessor, format!("{name}.{}", accessor.tag_name().name()));
            self.close(accessor, &format!("END_{keyword}"), false);
        }
        self.close(node, &format!("END_{}", kind.to_uppercase()), false);
        Ok(())
    }

    fn declaration(&mut self, path: &Path, node: Node) -> Result<(), CodeError> {
        let declaration = xml::children(node, "Declaration").next();
        self.code(declaration.ok_or_else(|| xml::fault(path, node, tr!("this has no <Declaration>")))?, true);
        Ok(())
    }

    fn body(&mut self, node: Node, name: String) {
        let is_content =
            |node: &Node| node.is_element() || node.is_text() && node.text().is_some_and(|it| !it.trim().is_empty());
        for body in xml::children(node, "Implementation").flat_map(|all| all.children()).filter(is_content) {
            let language = match body.tag_name().name() {
                "ST" => {
                    self.code(body, true);
                    continue;
                }
                "NWL" => network_language(body),
                "" => phrase!("an unknown form").into(),
                other => other.into(),
            };
            let missing = MissingBody { name: name.clone(), language };
            self.open(body, missing.pragma(), true);
            self.missing.push(missing);
        }
    }

    fn code(&mut self, element: Node, stands_apart: bool) {
        const CDATA: &str = "<![CDATA[";
        let text: String = element.children().filter(Node::is_text).filter_map(|part| part.text()).collect();
        let stored = &element.document().input_text()[element.range()];
        let tag = stored.find('>').map_or(0, |end| end + 1);
        let at = element.range().start + tag + if stored[tag..].starts_with(CDATA) { CDATA.len() } else { 0 };
        self.pieces.push(Piece { at, text: text.replace("\r\n", "\n").replace('\r', "\n"), stands_apart });
    }

    fn open(&mut self, node: Node, text: String, stands_apart: bool) {
        self.pieces.push(Piece { at: node.range().start, text, stands_apart });
    }

    fn close(&mut self, node: Node, keyword: &str, stands_apart: bool) {
        let tag = node.document().input_text()[node.range()].rfind('<').unwrap_or(0);
        self.pieces.push(Piece { at: node.range().start + tag, text: keyword.into(), stands_apart });
    }
}

/// LD, FBD and IL are three views of the same networks.
fn network_language(body: Node) -> String {
    let view = body.descendants().find(|node| node.attribute("n") == Some("DefaultViewMode"));
    view.and_then(|view| view.text()).map_or(phrase!("LD or FBD").into(), |view| view.trim_matches('"').to_uppercase())
}
