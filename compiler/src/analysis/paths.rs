//! The names in text that stands outside the code: a mapping, a task's program, a watch, a breakpoint's condition.

use std::ops::Range;

use ferrule_image::same_name;
use rustc_hash::FxHashMap;

use super::{Index, LexemeKind, SymbolId, SymbolKind, lexemes};
use crate::Origin;

/// What a path can start with, by its name in lower case. The one that wins comes first.
pub(super) type Roots = FxHashMap<String, Vec<SymbolId>>;

impl Index {
    /// What each name in a path or an expression means. It sees the variables of `within`, and else only what is global.
    pub fn resolve(&self, text: &str, within: Option<SymbolId>) -> Vec<(Range<usize>, SymbolId)> {
        let all = lexemes(text);
        let word = |at: usize| all.get(at).map_or("", |lexeme| &text[lexeme.range.clone()]);
        let (mut found, mut current, mut indexed) = (Vec::new(), None, Vec::new());
        for (at, lexeme) in all.iter().enumerate() {
            let name = word(at);
            match (lexeme.kind, name) {
                (LexemeKind::Name, _) => {
                    let is_member = at > 0 && matches!(word(at - 1), "." | "#");
                    let follows_prefix = at == 2 && current.is_none() && word(0).eq_ignore_ascii_case("Application");
                    current = match current {
                        Some(owner) if is_member => self.member(owner, name),
                        _ if is_member && !follows_prefix => None,
                        _ => self
                            .local(within, name)
                            .or_else(|| self.root(name, (word(at + 1) == ".").then(|| word(at + 2)))),
                    };
                    found.extend(current.map(|id| (lexeme.range.clone(), id)));
                    if let Some((method, variable)) =
                        self.kept_by_method(&found, at, &all, text).filter(|_| current.is_none())
                    {
                        let Range { start, end } = lexeme.range;
                        found.push((start..start + self[method].name.len(), method));
                        found.push((end - self[variable].name.len()..end, variable));
                        current = Some(variable);
                    }
                }
                (_, "[") => indexed.push(current.take()),
                (_, "]") => current = indexed.pop().flatten(),
                (_, "." | "^" | "#") => {}
                _ => current = None,
            }
        }
        found
    }

    /// The symbol table calls a method's VAR_INST `Method__name`. The name in question is lexeme `at`.
    fn kept_by_method(
        &self,
        found: &[(Range<usize>, SymbolId)],
        at: usize,
        all: &[super::Lexeme],
        text: &str,
    ) -> Option<(SymbolId, SymbolId)> {
        let (method, variable) = text[all[at].range.clone()].split_once("__")?;
        let (_, owner) = found.last().filter(|_| at > 0 && &text[all[at - 1].range.clone()] == ".")?;
        let method = self.member(*owner, method)?;
        Some((method, self.child(method, variable)?))
    }

    /// What `name` means behind a symbol and a dot.
    pub fn member(&self, owner: SymbolId, name: &str) -> Option<SymbolId> {
        let holder = self[owner].members.unwrap_or(owner);
        let own = std::iter::once(&holder).chain(&self[holder].bases).find_map(|it| self.child(*it, name));
        // A library's global variables need no list in front.
        let lists = self[holder].children.iter().filter(|it| self[**it].kind == SymbolKind::List);
        own.or_else(|| lists.into_iter().find_map(|list| self.child(*list, name)))
    }

    fn child(&self, parent: SymbolId, name: &str) -> Option<SymbolId> {
        // A list may have tens of thousands of variables, and as many mappings.
        if self[parent].kind == SymbolKind::List {
            return self.named(name).iter().copied().find(|it| self[*it].parent == Some(parent));
        }
        self[parent].children.iter().copied().find(|child| same_name(&self[*child].name, name))
    }

    fn local(&self, within: Option<SymbolId>, name: &str) -> Option<SymbolId> {
        std::iter::successors(within, |it| self[*it].parent)
            .find_map(|scope| std::iter::once(&scope).chain(&self[scope].bases).find_map(|it| self.child(*it, name)))
    }

    /// Of a list and a program that share a name, the one that has the member `next`.
    fn root(&self, name: &str, next: Option<&str>) -> Option<SymbolId> {
        let all = self.named(name);
        let holder = next.and_then(|next| all.iter().find(|it| self.member(**it, next).is_some()));
        holder.or(all.first()).copied()
    }

    fn named(&self, name: &str) -> &[SymbolId] {
        self.roots.get_or_init(|| self.list_roots()).get(&name.to_lowercase()).map_or(&[], Vec::as_slice)
    }

    fn list_roots(&self) -> Roots {
        let is_global = |id: &SymbolId| {
            let is_open = |parent: SymbolId| {
                matches!(self[parent].kind, SymbolKind::List | SymbolKind::Library | SymbolKind::Enumeration)
            };
            self[*id].parent.is_none_or(is_open)
        };
        let mut all: Vec<_> = self.symbols().filter(is_global).collect();
        all.sort_by_key(|id| {
            let origin = match self.workspace.origin(self[*id].file) {
                Some(Origin::Application) => 0,
                Some(Origin::Generated) => 1,
                Some(Origin::Library { .. }) => 2,
                None => 3,
            };
            let kind = self[*id].kind;
            (origin, kind != SymbolKind::Program, kind != SymbolKind::Variable, kind == SymbolKind::List)
        });
        let mut roots = Roots::default();
        all.into_iter().for_each(|id| roots.entry(self[id].name.to_lowercase()).or_default().push(id));
        roots
    }
}
