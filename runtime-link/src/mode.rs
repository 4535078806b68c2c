//! What a controller's mode permits. The controller enforces it; clients use the same rules to explain it.

use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use crate::Request;

/// How well a controller guards its application against slips.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mode {
    /// Everything is permitted.
    #[default]
    Debug,
    /// The code, the state and the debugging stay as they are. Variables can be written.
    Locked,
    /// Nothing may affect the application.
    Operational,
}

/// How far a request reaches into the application.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// It only looks.
    None,
    /// It writes a value, lets the application run on, or ends some debugging.
    Operates,
    /// It changes the code or the settings, stops the application, or begins some debugging.
    Alters,
}

impl Mode {
    /// The word that the command line takes and prints, and that is stored.
    pub fn name(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Locked => "locked",
            Self::Operational => "operational",
        }
    }

    /// What a message calls it.
    pub fn title(self) -> &'static str {
        match self {
            Self::Debug => tr!("Debug"),
            Self::Locked => tr!("Locked"),
            Self::Operational => tr!("Operational"),
        }
    }

    /// Says why not, unless the mode permits this.
    pub fn permit(self, effect: Effect) -> Result<(), String> {
        let most = match self {
            Self::Debug => Effect::Alters,
            Self::Locked => Effect::Operates,
            Self::Operational => Effect::None,
        };
        if effect <= most {
            return Ok(());
        }
        let mode = self.title();
        Err(tr!("the controller is in {mode} mode, which does not permit this; put it in Debug mode first"))
    }
}

impl Request {
    /// What decides in which modes it is carried out.
    pub fn effect(&self) -> Effect {
        match self {
            Self::Read { .. }
            | Self::Tasks
            | Self::ResetStatistics { .. }
            | Self::Log { .. }
            | Self::PointStates
            | Self::StartTrace { .. }
            | Self::StopTrace
            | Self::ReadTrace { .. }
            | Self::SetRecorder { .. }
            | Self::FetchRecording { .. }
            | Self::RecordingSeen { .. }
            | Self::Backup
            | Self::SaveRetained
            | Self::Compare { .. }
            | Self::SetMode { .. } => Effect::None,
            Self::SetBreakpoints { breakpoints } if breakpoints.is_empty() => Effect::None,
            Self::SetPoints { points } if points.is_empty() => Effect::None,
            Self::ExecutedLines { files } if files.is_empty() => Effect::None,
            // Only the controller knows whether one of the breakpoints is new, which alters.
            Self::SetBreakpoints { .. }
            | Self::SetPoints { .. }
            | Self::ExecutedLines { .. }
            | Self::Start
            | Self::Step { .. }
            | Self::Write { .. }
            | Self::Release { .. }
            | Self::ReleaseAll => Effect::Operates,
            Self::Download { .. }
            | Self::ChangeWithoutBoot { .. }
            | Self::GoBack
            | Self::CreateBootApplication
            | Self::Restore { .. }
            | Self::RestoreRetained { .. }
            | Self::Reset { .. }
            | Self::Stop
            | Self::SingleScan
            | Self::RunTo { .. }
            | Self::MoveSwitch { .. }
            | Self::Force { .. }
            | Self::Tune { .. }
            | Self::Untune => Effect::Alters,
        }
    }
}
