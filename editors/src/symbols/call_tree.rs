//! What a POU calls, or what calls it, level by level.

use std::collections::BTreeSet;

use egui::{Align2, Id, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use ferrule_analysis::{Application, Site};
use ferrule_compiler::analysis::SymbolId;
use ferrule_translation::{counted, tr};

use super::{Bookmark, Derived, icon_of};
use crate::list::{self, Use};
use crate::theme::{self, VALUE_FONT, icon};
use crate::{Command, View, widgets};

const INDENT: f32 = 16.0;

#[derive(Default)]
pub struct CallTree {
    question: Question,
    rows: Derived<Question, Vec<Row>>,
    wants_keyboard: bool,
}

#[derive(Clone, Default, PartialEq)]
struct Question {
    root: Option<Bookmark>,
    shows_callees: bool,
    /// The [`Row::key`] of each row below the root that is unfolded.
    unfolded: BTreeSet<String>,
}

struct Row {
    depth: usize,
    /// The names from the root down to it.
    key: String,
    name: String,
    icon: &'static str,
    detail: String,
    site: Option<Site>,
    /// Absent if there is nothing below it.
    is_unfolded: Option<bool>,
}

impl CallTree {
    pub fn turn_to(&mut self, root: Bookmark) {
        self.question =
            Question { root: Some(root), shows_callees: self.question.shows_callees, ..Question::default() };
        self.wants_keyboard = true;
    }

    pub fn show(&mut self, ui: &mut Ui, view: &mut View) {
        let (id, analysis) = (Id::unique("call tree"), view.analysis);
        if self.question.root.is_some() {
            widgets::header(ui, |ui| {
                ui.selectable_value(&mut self.question.shows_callees, false, tr!("What calls it"));
                ui.selectable_value(&mut self.question.shows_callees, true, tr!("What it calls"));
            });
        }
        let rows = self.rows.get(analysis, &self.question, || self.question.rows(analysis).unwrap_or_default());
        if rows.is_empty() {
            return widgets::empty(
                ui,
                icon::TREE,
                tr!("Put the caret in a POU or on its name, and choose Go > Call tree."),
            );
        }
        if std::mem::take(&mut self.wants_keyboard) {
            list::focus(ui, id);
        }
        let mut toggled = None;
        let used = list::show(ui, id, rows.len(), |ui, index, rect| {
            let (row, indent) = (&rows[index], INDENT * rows[index].depth as f32);
            list::label(ui, rect, indent + INDENT, row.icon, &row.name, &row.detail);
            let area = Rect::from_min_size(rect.min + vec2(indent + 4.0, 0.0), vec2(INDENT, rect.height()));
            if let Some(is_unfolded) = row.is_unfolded {
                let arrow = if is_unfolded { icon::EXPANDED } else { icon::COLLAPSED };
                ui.painter().text(area.center(), Align2::CENTER_CENTER, arrow, VALUE_FONT, theme::palette(ui).weak);
                let response = ui.interact(area, id.with(index), Sense::CLICK);
                response.widget_info(|| {
                    WidgetInfo::selected(Role::CheckBox, true, is_unfolded, tr!("Calls of {}", row.name))
                });
                toggled = toggled.or(response.clicked().then_some((index, Use::Unfolded(!is_unfolded))));
            }
            format!("{}, {}", row.name, row.detail)
        });
        match toggled.or(used) {
            Some((index, Use::Opened)) => view.commands.extend(rows[index].site.clone().map(Command::Visit)),
            Some((index, Use::Unfolded(true))) => _ = self.question.unfolded.insert(rows[index].key.clone()),
            Some((index, Use::Unfolded(false))) => _ = self.question.unfolded.remove(&rows[index].key),
            _ => return,
        }
        ui.request_repaint();
    }
}

impl Question {
    fn rows(&self, analysis: &ferrule_analysis::Analysis) -> Option<Vec<Row>> {
        let (application, root) = self.root.as_ref()?.find(analysis)?;
        let mut rows = Vec::new();
        self.add(application, &mut vec![root], (application.definition(root), String::new()), &mut rows);
        if rows.len() == 1 {
            rows[0].detail = if self.shows_callees { tr!("calls nothing") } else { tr!("is never called") }.into();
        }
        Some(rows)
    }

    /// Adds the last POU of a chain of calls, and what is unfolded below it.
    fn add(
        &self,
        application: &Application,
        chain: &mut Vec<SymbolId>,
        (site, detail): (Option<Site>, String),
        rows: &mut Vec<Row>,
    ) {
        let (index, Some((&own, above))) = (&application.index, chain.split_last()) else { return };
        let key = chain.iter().map(|it| index.qualified_name(*it)).collect::<Vec<_>>().join(" ");
        let calls: Vec<_> =
            if self.shows_callees { index.calls_from(own).collect() } else { index.calls_to(own).collect() };
        let outside = if self.shows_callees { Vec::new() } else { application.outside_callers(own) };
        let (is_circle, depth) = (above.contains(&own), above.len());
        let is_unfolded = !is_circle && (depth == 0 || self.unfolded.contains(&key));
        let has_more = depth > 0 && !is_circle && calls.len() + outside.len() > 0;
        let detail = if is_circle { format!("{detail}, {}", tr!("recursion")) } else { detail };
        let (name, icon) = (index.qualified_name(own), icon_of(index[own].kind));
        rows.push(Row { depth, key, name, icon, detail, site, is_unfolded: has_more.then_some(is_unfolded) });
        if !is_unfolded {
            return;
        }
        for hit in outside {
            let (name, detail) = hit.place.split_once(' ').map_or_else(Default::default, |(a, b)| (a.into(), b.into()));
            rows.push(Row {
                depth: depth + 1,
                key: String::new(),
                name,
                icon: icon::TASK,
                detail,
                site: Some(hit.site),
                is_unfolded: None,
            });
        }
        let mut grouped = indexmap::IndexMap::<SymbolId, Vec<_>>::new();
        calls.into_iter().for_each(|(range, other)| grouped.entry(other).or_default().push(range));
        for (other, ranges) in grouped {
            let hit =
                application.hit(index[if self.shows_callees { own } else { other }].file, ranges[0].clone(), None);
            let detail = if ranges.len() > 1 {
                format!("{}, {}", hit.place, counted(ranges.len(), "call", "calls"))
            } else {
                hit.place
            };
            chain.push(other);
            self.add(application, chain, (Some(hit.site), detail), rows);
            chain.pop();
        }
    }
}
