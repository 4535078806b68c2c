//! The project's side of `ferrule online tune`.

use anyhow::{Context, anyhow, ensure};
use ferrule_builder::{Options, Tuning};
use ferrule_image::fingerprint;
use ferrule_project_format::Setting;
use ferrule_runtime_link::{Request, Status};

use super::Target;
use super::change::assignment;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  ferrule online 127.0.0.1:11750 tune plant AI1 ch1.k1=0.5 ch1.averaging_ms=200")]
pub struct Tune {
    #[command(flatten)]
    target: Target,
    /// The name of a module, an assembly or the bus
    object: String,
    /// A parameter and its value, as `ferrule set` takes them
    #[arg(required = true, value_name = "KEY=VALUE", value_parser = assignment)]
    assignments: Vec<(String, String)>,
}

impl Tune {
    /// What to ask of a controller that has this status. The project is only read.
    pub fn request(&self, status: &Status) -> anyhow::Result<Request> {
        let loaded = status.application.as_ref().context("the controller has no application")?;
        let (document, id) = self.target.open(&self.object)?;
        let (project, controller) = (document.project(), document.project().controller_of(id));
        let options = Options { name: loaded.name.clone(), instrumented: true, ..Options::default() };
        let image = ferrule_builder::build(project, controller, &options).image;
        let image = image.context("the project does not build; `ferrule check` says why")?;
        ensure!(
            fingerprint(&image.to_bytes()) == loaded.fingerprint,
            "the controller's application is not this project as it is now; download it first"
        );
        let tune = || {
            let mut tuning = Tuning::new(project, controller, &status.tuned)?;
            let device = &project[id].device;
            let settings = self.assignments.iter().map(|(key, text)| Ok((Setting::find(device, key)?, text)));
            let mut settings = settings.collect::<Result<Vec<_>, String>>()?;
            settings.sort_by_key(|(setting, _)| setting.has_formula(device));
            settings.into_iter().try_for_each(|(setting, text)| tuning.set(id, setting, text))?;
            tuning.settings(&image.program.symbols)
        };
        let (after, io) = tune().map_err(|cause| anyhow!(cause))?;
        let (application, before) = (loaded.fingerprint, status.tuned.to_vec());
        Ok(Request::Tune { application, before, after, settings: io.to_bytes() })
    }
}
