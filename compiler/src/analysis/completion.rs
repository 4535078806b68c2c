//! The words that could stand at a caret.

use std::ops::Range;

use ferrule_image::{Elementary, same_name};
use rustc_hash::FxHashSet;

use super::caret::{CallSite, Caret, Position};
use super::{SymbolKind, comments, likeness};
use crate::Workspace;
use crate::check::{Callee, Offer, Prompter, builtin_names};
use crate::model::{Entity, Ty};
use crate::syntax::Caseless;
use crate::syntax::ast::Class;

/// Nobody reads further. Another letter gives another list.
const MOST: usize = 150;
const FARTHEST: u8 = 9;

const TOP: &str = "PROGRAM FUNCTION_BLOCK FUNCTION INTERFACE TYPE VAR_GLOBAL METHOD ACTION PROPERTY CONFIGURATION";
const STATEMENTS: &str = "IF THEN ELSIF ELSE END_IF CASE END_CASE FOR END_FOR WHILE END_WHILE REPEAT UNTIL END_REPEAT DO \
    EXIT CONTINUE RETURN THIS SUPER AND OR VAR VAR_INPUT VAR_OUTPUT VAR_IN_OUT VAR_TEMP VAR_STAT VAR_INST VAR_EXTERNAL \
    VAR_GLOBAL METHOD ACTION PROPERTY GET SET END_PROGRAM END_FUNCTION END_FUNCTION_BLOCK END_METHOD END_ACTION \
    END_PROPERTY END_GET END_SET END_INTERFACE PROGRAM FUNCTION FUNCTION_BLOCK TYPE";
const VALUES: &str = "TRUE FALSE NOT THIS SUPER";
const OPERATORS: &str =
    "AND OR XOR MOD AND_THEN OR_ELSE THEN DO OF TO BY EXTENDS IMPLEMENTS END_REPEAT END_TYPE END_VAR";
const TYPES: &str = "STRING WSTRING ARRAY POINTER REFERENCE STRUCT UNION BIT";

/// What is offered at a caret, the likeliest first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completion {
    /// What has been typed of the word, which a candidate replaces.
    pub range: Range<usize>,
    pub candidates: Vec<Candidate>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    /// What is shown, and compared with what is typed.
    pub label: String,
    /// What is inserted. In a snippet, `${1:text}` is a place to fill in, and `$0` where the caret ends up.
    pub text: String,
    pub kind: CandidateKind,
    /// Its type, or what it is.
    pub detail: String,
    pub comment: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CandidateKind {
    Symbol(SymbolKind),
    /// A parameter's name with its `:=` or `=>`.
    Argument,
    Keyword,
    Snippet,
}

/// A candidate before the work of describing it is spent on it.
struct Draft<'a> {
    name: &'a str,
    distance: u8,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    Declared(Entity),
    /// An enumerator of the type that is wanted.
    Expected(Entity),
    Argument(Entity),
    Word(CandidateKind),
    Snippet(&'static str),
}

impl Workspace {
    /// What could be written at an offset of a file. Nothing is offered in comments, strings and new names.
    pub fn complete(&self, file: usize, offset: usize) -> Completion {
        let Some(caret) = Caret::new(file, self.text(file), offset) else { return Completion::default() };
        let (position, typed) = (caret.position(), caret.typed());
        if position == Position::NewName || typed.starts_with(|first: char| first.is_ascii_digit()) {
            return Completion::default();
        }
        let (owner, call) = (caret.owner(), caret.call());
        let counterpart = caret.declared_type().or_else(|| caret.counterpart());
        let candidates = crate::with_stack(|| {
            let (files, parsed) = (self.files(), self.parsed());
            let mut prompter =
                Prompter::new(&files, self.origins(), &parsed, &self.options, file, |pou| caret.is_in(pou));
            let mut drafts = Vec::new();
            match &owner {
                Some(Some(owner)) => drafts.extend(prompter.members_of(owner).into_iter().map(declared)),
                Some(None) => {}
                None => {
                    let wanted = arguments(&mut prompter, call.as_ref(), &mut drafts);
                    let wanted = wanted.or_else(|| Some(prompter.type_named_or_held(counterpart.as_ref()?)));
                    let expected = prompter.enumerators(wanted.unwrap_or(Ty::NOTHING)).into_iter();
                    drafts.extend(expected.map(|it| Draft { source: Source::Expected(it.entity), ..declared(it) }));
                    if !matches!(position, Position::Top | Position::Operator) {
                        drafts.extend(prompter.names_in_scope().into_iter().map(declared));
                    }
                }
            }
            let is_type = |entity| matches!(SymbolKind::of(prompter.model(), entity), kind if kind.is_type() || kind == SymbolKind::Library);
            drafts.retain(|draft| {
                position != Position::Type || matches!(draft.source, Source::Declared(it) if is_type(it))
            });
            let conversions = conversions(typed);
            if owner.is_none() {
                drafts.extend(words(position, &conversions));
            }
            best(typed, drafts).into_iter().map(|draft| self.describe(&mut prompter, &draft)).collect()
        });
        Completion { range: caret.word.clone(), candidates }
    }

    fn describe(&self, prompter: &mut Prompter<'_>, draft: &Draft<'_>) -> Candidate {
        let plain = |kind, text: &str, detail: &str| Candidate {
            label: draft.name.into(),
            text: text.into(),
            kind,
            detail: detail.into(),
            comment: None,
        };
        let entity = match draft.source {
            Source::Word(kind) => return plain(kind, draft.name, ""),
            Source::Snippet(text) => return plain(CandidateKind::Snippet, text, &super::snippets::summary(text)),
            Source::Declared(entity) | Source::Expected(entity) | Source::Argument(entity) => entity,
        };
        let (ty, qualifier) = (prompter.type_of(entity), prompter.qualifier(entity));
        let (model, kind) = (prompter.model(), SymbolKind::of(prompter.model(), entity));
        let detail = ty.map_or(kind.keyword().into(), |ty| model.describe(ty));
        let span = model.name_of(entity).map(|name| name.span);
        let comment = span.and_then(|span| comments::of(kind, self.text(span.file as usize), span.range().start));
        let candidate = Candidate { comment, ..plain(CandidateKind::Symbol(kind), draft.name, &detail) };
        match (draft.source, entity, qualifier) {
            (Source::Argument(_), Entity::Variable(pin), _) => {
                let sign = if model[pin].class == Class::Output { "=>" } else { ":=" };
                Candidate { text: format!("{} {sign} ", draft.name), kind: CandidateKind::Argument, ..candidate }
            }
            (Source::Expected(_), _, Some(owner)) => Candidate { text: format!("{owner}.{}", draft.name), ..candidate },
            _ => candidate,
        }
    }
}

fn declared(Offer { name, entity, distance }: Offer<'_>) -> Draft<'_> {
    Draft { name, distance: distance + 1, source: Source::Declared(entity) }
}

/// Adds the names of the parameters that a call has not given yet. Returns the type that the caret's argument must have.
fn arguments<'a>(
    prompter: &mut Prompter<'a>,
    call: Option<&'a CallSite<'a>>,
    drafts: &mut Vec<Draft<'a>>,
) -> Option<Ty> {
    let call = call?;
    let Callee::Declared(_, pins) = prompter.callee(&call.callee)? else { return None };
    let model = prompter.model();
    let open = pins.iter().filter(|pin| call.is_at_start && !call.named.iter().any(|it| model[**pin].name.is(it)));
    drafts.extend(open.map(|pin| Draft {
        name: model[*pin].name.text,
        distance: 0,
        source: Source::Argument(Entity::Variable(*pin)),
    }));
    let own = match call.name {
        Some(name) => pins.iter().find(|pin| same_name(model[**pin].name.text, name)),
        None => pins.iter().filter(|pin| model[**pin].class != Class::Output).nth(call.position),
    };
    prompter.type_of(Entity::Variable(*own?))
}

/// The keywords, built-in names and snippets for a position.
fn words<'a>(position: Position, conversions: &'a [String]) -> Vec<Draft<'a>> {
    let word = |kind| move |name| Draft { name, distance: FARTHEST, source: Source::Word(kind) };
    let keywords = match position {
        Position::Top => TOP,
        Position::Type => TYPES,
        Position::Statement => STATEMENTS,
        Position::Value => VALUES,
        Position::Operator | Position::NewName => OPERATORS,
    };
    let mut drafts: Vec<_> = keywords.split_whitespace().map(word(CandidateKind::Keyword)).collect();
    drafts.iter_mut().for_each(|keyword| keyword.distance = 5);
    match position {
        Position::Type => {
            let types = Elementary::ALL.map(|ty| ty.name()).map(word(CandidateKind::Symbol(SymbolKind::Alias)));
            drafts.extend(types.map(|ty| Draft { distance: 0, ..ty }));
        }
        Position::Value | Position::Statement => {
            let functions = builtin_names().chain(conversions.iter().map(String::as_str));
            drafts.extend(functions.map(word(CandidateKind::Symbol(SymbolKind::Function))));
        }
        _ => {}
    }
    let snippets = super::snippets::at(position).iter();
    drafts.extend(snippets.map(|(name, text)| Draft { name, distance: 6, source: Source::Snippet(text) }));
    drafts
}

/// `TO_REAL` and its kin, and `INT_TO_REAL` once `INT_` is typed.
fn conversions(typed: &str) -> Vec<String> {
    let types = || Elementary::ALL.map(|ty| ty.name()).into_iter().chain(["STRING", "WSTRING"]);
    let from = typed.split_once('_').and_then(|(first, _)| types().find(|ty| ty.eq_ignore_ascii_case(first)));
    types()
        .filter(|to| Some(*to) != from)
        .map(|to| from.map_or(format!("TO_{to}"), |from| format!("{from}_TO_{to}")))
        .collect()
}

/// Those that fit what was typed, in the order of showing. Of two with one name, the first hides the second.
fn best<'a>(typed: &str, drafts: Vec<Draft<'a>>) -> Vec<Draft<'a>> {
    let mut seen = FxHashSet::default();
    let is_shown =
        |draft: &Draft<'_>| !draft.name.contains("__") || typed.starts_with('_') && draft.name.starts_with("__");
    let rated = drafts.into_iter().filter(is_shown).filter_map(|draft| Some((likeness(typed, draft.name)?, draft)));
    let mut rated: Vec<_> = rated
        .filter(|(_, it)| {
            matches!(it.source, Source::Argument(_) | Source::Snippet(_)) || seen.insert(Caseless(it.name))
        })
        .collect();
    // Parameters and enumerators keep the order of their declaration.
    let name = |draft: &Draft<'_>| match draft.source {
        Source::Argument(_) | Source::Expected(_) => String::new(),
        _ => draft.name.to_lowercase(),
    };
    let distance = |draft: &Draft<'_>| if matches!(draft.source, Source::Expected(_)) { 0 } else { draft.distance };
    rated.sort_by_cached_key(|(likeness, draft)| (*likeness, distance(draft), name(draft)));
    rated.into_iter().take(MOST).map(|(_, draft)| draft).collect()
}
