//! What the window shows while no project is open.

use egui::{Align2, CursorIcon, FontId, Id, Rect, RichText, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use ferrule_editors::theme::{self, icon};
use ferrule_translation::{tr, translate};

use super::workbench::keeping::{self, Abandoned};
use super::{Ide, paths};
use crate::examples::EXAMPLES;

const WIDTH: f32 = 860.0;

impl Ide {
    pub(super) fn start_page(&mut self, ui: &mut Ui) {
        let all = ui.available_rect_before_wrap();
        let margin = vec2(((all.width() - WIDTH) / 2.0).max(24.0), all.height() / 9.0);
        let page = Rect::from_min_max(all.min + margin, all.max - vec2(margin.x, 8.0));
        ui.scope_builder(UiBuilder::new().max_rect(page), |ui| {
            ui.label(RichText::new("Ferrule").size(36.0));
            ui.label(RichText::new(tr!("Lay out a crate, write Structured Text, and watch it run.")).size(16.0).weak());
            ui.add_space(24.0);
            ui.spacing_mut().item_spacing.x = 36.0;
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                ui.columns_const(|[left, right]| {
                    self.beginnings(left);
                    self.unsaved_work(right);
                    self.recent_projects(right);
                });
            });
        });
    }

    fn beginnings(&mut self, ui: &mut Ui) {
        ui.heading(tr!("Get started"));
        if card(ui, icon::NEW, tr!("New project"), tr!("A controller with one crate and an empty program")) {
            self.ask_for_new_project(None);
        }
        if card(
            ui,
            icon::CONTROLLER,
            tr!("New controller"),
            tr!("Choose the series, the CPU and the bus, step by step"),
        ) {
            super::wizard::ask(&mut self.shell, None);
        }
        if card(ui, icon::OPEN, tr!("Open project"), tr!("Choose its folder, or drop the folder on this window")) {
            self.ask_for_project();
        }
        if card(ui, icon::IMPORT, tr!("Import code"), tr!("Make a project of ST, CoDeSys 2 exports or TwinCAT files")) {
            self.ask_to_import_code();
        }
        ui.add_space(20.0);
        ui.heading(tr!("Examples"));
        for example in EXAMPLES {
            if card(ui, icon::EXAMPLE, translate(example.title), translate(example.summary)) {
                self.ask_for_new_project(Some(example));
            }
        }
    }

    /// What windows that crashed or were killed have left.
    fn unsaved_work(&mut self, ui: &mut Ui) {
        if ui.input(|input| input.events.contains(&egui::Event::WindowFocused(true))) {
            self.look_for_abandoned_again();
        }
        let look = || keeping::abandoned(&self.shell.environment.data);
        let all = ui.data_mut(|data| data.get_temp_mut_or_insert_with(Id::NULL, look).clone());
        if all.is_empty() {
            return;
        }
        ui.heading(tr!("Unsaved work"));
        for abandoned in all {
            let title = tr!("Recover {}", paths::name(&abandoned.project));
            if card(ui, icon::RESTORE, &title, &paths::shown(&abandoned.project)) {
                self.open_abandoned(abandoned);
            }
        }
        ui.add_space(20.0);
    }

    pub(super) fn look_for_abandoned_again(&self) {
        self.shell.context.data_mut(|data| data.remove::<Vec<Abandoned>>(Id::NULL));
    }

    fn recent_projects(&mut self, ui: &mut Ui) {
        ui.heading(tr!("Recent"));
        if self.shell.preferences.recent.is_empty() {
            ui.weak(tr!(
                "The projects that you open will be listed here.\nNew to Ferrule? Open an example and press Simulate."
            ));
        }
        for folder in self.shell.preferences.recent.clone() {
            if card(ui, icon::RECENT, &paths::name(&folder), &paths::shown(&folder)) {
                self.open_project(&folder);
                self.shell.preferences.recent.retain(|known| *known != folder || folder.exists());
            }
        }
    }
}

fn card(ui: &mut Ui, icon: &str, title: &str, detail: &str) -> bool {
    let palette = theme::palette(ui);
    let detail =
        ui.painter().layout(detail.into(), FontId::proportional(12.5), palette.weak, ui.available_width() - 64.0);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 38.0 + detail.size().y), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, title));
    let is_lit = response.hovered() || response.has_focus();
    let outline = if is_lit { palette.accent } else { palette.border };
    let painter = ui.painter_at(rect);
    painter.rect(rect, 6.0, palette.stripe, (1.0, outline), egui::StrokeKind::Inside);
    painter.text(
        rect.left_center() + vec2(26.0, 0.0),
        Align2::CENTER_CENTER,
        icon,
        FontId::proportional(21.0),
        palette.accent,
    );
    painter.text(rect.min + vec2(52.0, 9.0), Align2::LEFT_TOP, title, FontId::proportional(15.0), palette.text);
    painter.galley(rect.min + vec2(52.0, 29.0), detail, palette.weak);
    response.on_hover_cursor(CursorIcon::PointingHand).clicked()
}
