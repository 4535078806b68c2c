//! Draws the tabs.

use egui::{CornerRadius, Id, Margin, Rect, Response, Stroke, Ui, WidgetText};
use egui_dock::tab_viewer::OnCloseResponse;
use egui_dock::{DockArea, DockState, Style, TabViewer};
use ferrule_editors::theme::{self, icon};
use ferrule_editors::tree::Surroundings;
use ferrule_editors::{Command, Target, Variables, View, field, messages, object, tasks, widgets};

use ferrule_translation::tr;

use super::Workbench;
use super::controllers::{controller_instead_of_active, inactive_strip};
use super::layout::Tab;
use super::loaded::Loaded;
use super::monitored::Online;

struct Tabs<'a> {
    bench: &'a mut Workbench,
    current: Option<Target>,
    commands: Vec<Command>,
    closed: Vec<Tab>,
    /// Where each tab was drawn.
    drawn: Vec<(Tab, Rect)>,
}

impl Workbench {
    pub(super) fn show_dock(&mut self, ui: &mut Ui) -> Vec<Command> {
        self.cache.follow(self.present_state());
        let mut dock = std::mem::replace(&mut self.layout.dock, DockState::new(Vec::new()));
        let current = self.layout.current();
        let mut tabs = Tabs { current, bench: self, commands: Vec::new(), closed: Vec::new(), drawn: Vec::new() };
        DockArea::new(&mut dock)
            .style(style(ui))
            .show_leaf_close_all_buttons(false)
            .show_leaf_collapse_buttons(false)
            .show_inside(ui, &mut tabs);
        let Tabs { commands, closed, current, drawn, .. } = tabs;
        self.layout.dock = dock;
        if self.layout.reveal_active(&drawn) {
            ui.request_repaint();
        }
        closed.iter().for_each(|tab| self.layout.close(tab));
        self.layout.follow_focus();
        if let Some(Target::Source(path, _)) = self.layout.current().filter(|now| Some(now) != current.as_ref()) {
            self.sources.entry(path).and_modify(|source| source.editor.focus());
            ui.request_repaint();
        }
        commands
    }
}

impl TabViewer for Tabs<'_> {
    type Tab = Tab;

    fn id(&mut self, tab: &mut Tab) -> Id {
        Id::unique(&*tab)
    }

    fn title(&mut self, tab: &mut Tab) -> WidgetText {
        let (document, project) = (&self.bench.document, self.bench.document.project());
        // Each controller has its own Crate0 and PLC_PRG.st.
        let has_several = project.controllers().len() > 1;
        match tab {
            Tab::Devices => tr!("Devices").into(),
            Tab::Messages => tr!("Messages").into(),
            Tab::Watch => tr!("Watch").into(),
            Tab::Forces => tr!("Forces").into(),
            Tab::Field => tr!("Field").into(),
            Tab::Tests => tr!("Tests").into(),
            Tab::Trace => tr!("Trace").into(),
            Tab::Recorder => tr!("Recorder").into(),
            Tab::Tasks => tr!("Tasks").into(),
            Tab::Breakpoints => tr!("Breakpoints").into(),
            Tab::CallStack => tr!("Call stack").into(),
            Tab::ControllerLog => tr!("Controller log").into(),
            Tab::Outline => tr!("Outline").into(),
            Tab::Search => tr!("Search").into(),
            Tab::CrossReference => tr!("Cross-reference").into(),
            Tab::CallTree => tr!("Call tree").into(),
            Tab::Libraries => tr!("Library manager").into(),
            Tab::History => tr!("Local history").into(),
            Tab::Comparison => tr!("Comparison").into(),
            Tab::NoEditor => tr!("Editors").into(),
            Tab::Source(path) => {
                let mark = if document.is_file_modified(path) { " •" } else { "" };
                let name = path.rsplit('/').next().filter(|_| !has_several).unwrap_or(path);
                format!("{name}{mark}").into()
            }
            Tab::Object(id) => match project.object(*id) {
                Some(object) if has_several && object.parent.is_some() => {
                    format!("{}: {}", project[project.controller_of(*id)].name, object.name).into()
                }
                object => object.map_or("", |object| &object.name).into(),
            },
        }
    }

    fn ui(&mut self, ui: &mut Ui, tab: &mut Tab) {
        if let Tab::Source(path) = tab {
            self.bench.mark_source(path);
        }
        let (bench, no_variables) = (&mut *self.bench, Variables::default());
        let loaded = Loaded::new(bench.document.project(), bench.link.as_ref(), bench.running.as_deref());
        let mut view = View {
            project: bench.document.project(),
            revision: bench.document.revision(),
            live: bench.link.as_ref().filter(|link| !link.is_connecting()).map(|link| &link.live),
            variables: &bench.variables,
            analysis: &bench.analysing.latest,
            findings: &bench.findings,
            finding_index: &bench.finding_index,
            cache: &bench.cache,
            commands: &mut self.commands,
        };
        if bench.recorder.replay.as_mut().is_some_and(|replay| replay.stands_in(ui, &mut view, tab)) {
            return;
        }
        if let Some(replay) = &bench.recorder.replay {
            replay.lend_values(&mut view, tab);
        }
        match tab {
            Tab::Trace => {
                let built = bench.running.iter().chain(&bench.builds.latest).find_map(|it| it.application.as_ref());
                bench.tracing.show(ui, &mut view, bench.link.as_ref(), built.map_or(&[], |it| &it.tasks));
            }
            Tab::Recorder => {
                let link = bench.link.as_ref().filter(|link| link.state().is_some());
                ferrule_editors::recorder::show(ui, link.map(|link| &link.status.recorder), view.commands);
            }
            Tab::Devices => {
                let around = Surroundings { current: self.current.as_ref(), is_loaded: &|object| loaded.has(object) };
                bench.tree.show(ui, &mut view, &around);
            }
            Tab::Messages => {
                let all: Vec<_> =
                    bench.builds.summary.iter().chain(bench.log.iter().rev()).chain(&bench.findings).collect();
                messages::show(ui, &all, view.commands);
            }
            Tab::Watch => {
                let radix = bench.monitoring.notation.radix;
                bench.monitoring.lists(view.project).show(ui, &mut view, radix);
            }
            Tab::Forces => {
                let now = std::time::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs());
                ferrule_editors::forces::show(ui, view.live, now, view.commands);
            }
            Tab::Field => match (view.live, bench.running.as_ref().filter(|_| !loaded.is_doubtful)) {
                (Some(live), Some(running)) => field::show(ui, running, live, view.commands),
                (Some(_), None) => {
                    widgets::empty(ui, icon::FIELD, tr!("Download the project to work its inputs here."))
                }
                (None, _) => {
                    widgets::empty(ui, icon::FIELD, tr!("Press Simulate, then flip and slide the inputs here."))
                }
            },
            Tab::Tests => bench.testing.show(ui, &mut view, bench.document.revision()),
            Tab::Tasks => {
                let built = bench.builds.latest.as_ref();
                tasks::show(ui, &mut view, built.and_then(|built| Some((built.shared.as_deref()?, built.revision))));
            }
            Tab::Breakpoints => bench.debugging.show_breakpoints(ui, view.commands),
            Tab::CallStack => {
                let link = bench.link.as_ref().filter(|link| link.state().is_some());
                view.live = link.map(|link| &link.live);
                bench.debugging.call_stack.show(ui, &mut view, link.map(|link| &link.status));
            }
            Tab::ControllerLog => bench.debugging.show_log(ui),
            Tab::History => bench.keeping.show_history(ui, &mut view),
            Tab::Comparison => bench.keeping.show_comparison(ui, &mut view),
            Tab::Outline => {
                let path = if let Some(Target::Source(path, _)) = &self.current { Some(path.as_str()) } else { None };
                bench.navigation.outline.show(ui, &mut view, path);
            }
            Tab::Search => bench.navigation.search.show(ui, &mut view),
            Tab::CrossReference => bench.navigation.references.show(ui, &mut view),
            Tab::CallTree => bench.navigation.calls.show(ui, &mut view),
            Tab::Libraries => bench.navigation.libraries.show(ui, &mut view),
            Tab::NoEditor => {
                widgets::empty(ui, icon::TREE, tr!("Click a source file or a device in the tree to open it."))
            }
            Tab::Object(id) => {
                let (project, active) = (view.project, view.project.active_controller());
                if project.controller_of(*id) != active {
                    (view.live, view.variables) = (None, &no_variables);
                    inactive_strip(ui, &mut view, project.controller_of(*id));
                } else if view.live.is_some() && !loaded.has_all(*id) {
                    // Values go by name, and a name or a mapping may now mean another module or variable.
                    view.live = None;
                    widgets::footer(ui, "changed", theme::palette(ui).halted, |ui| {
                        ui.label(format!(
                            "{} {}",
                            icon::WARNING,
                            tr!("This is not the hardware that is loaded: no values.")
                        ));
                    });
                }
                object::show(ui, &mut view, *id);
            }
            Tab::Source(path) => {
                let online = bench.link.as_ref().map(|link| Online::linked(link, bench.running.as_deref()));
                let stranger = controller_instead_of_active(view.project, path);
                stranger.inspect(|controller| inactive_strip(ui, &mut view, *controller));
                let online = online.filter(|_| stranger.is_none());
                if let Some(source) = bench.sources.get_mut(path) {
                    source.show(ui, &mut view, path, online);
                }
            }
        }
    }

    fn on_tab_button(&mut self, tab: &mut Tab, response: &Response) {
        self.drawn.push((tab.clone(), response.rect));
    }

    fn on_close(&mut self, tab: &mut Tab) -> OnCloseResponse {
        self.closed.push(tab.clone());
        OnCloseResponse::Ignore
    }

    fn is_closeable(&self, tab: &Tab) -> bool {
        *tab != Tab::NoEditor
    }

    fn allowed_in_windows(&self, _tab: &mut Tab) -> bool {
        false
    }

    fn scroll_bars(&self, _tab: &Tab) -> [bool; 2] {
        [false, false]
    }
}

fn style(ui: &Ui) -> Style {
    let (palette, mut style) = (theme::palette(ui), Style::from_egui(ui.style()));
    style.main_surface_border_stroke = Stroke::NONE;
    style.separator.color_idle = palette.border;
    style.separator.color_hovered = palette.accent;
    style.separator.color_dragged = palette.accent;
    style.separator.extra = 90.0;
    style.tab_bar.height = 26.0;
    style.tab_bar.bg_fill = palette.chrome;
    style.tab_bar.hline_color = palette.border;
    style.tab_bar.corner_radius = CornerRadius::ZERO;
    style.buttons.close_tab_color = palette.weak;
    let tab = &mut style.tab;
    tab.tab_body.inner_margin = Margin::ZERO;
    tab.tab_body.stroke = Stroke::NONE;
    tab.tab_body.bg_fill = palette.surface;
    tab.tab_body.corner_radius = CornerRadius::ZERO;
    for (state, fill, outline, text) in [
        (&mut tab.active, palette.surface, palette.border, palette.text),
        (&mut tab.focused, palette.surface, palette.border, palette.text),
        (&mut tab.inactive, palette.chrome, palette.chrome, palette.weak),
        (&mut tab.hovered, palette.stripe, palette.border, palette.text),
        (&mut tab.active_with_kb_focus, palette.surface, palette.accent, palette.text),
        (&mut tab.focused_with_kb_focus, palette.surface, palette.accent, palette.text),
        (&mut tab.inactive_with_kb_focus, palette.chrome, palette.accent, palette.weak),
    ] {
        (state.bg_fill, state.outline_color, state.text_color) = (fill, outline, text);
        state.corner_radius = CornerRadius::ZERO;
    }
    style
}
