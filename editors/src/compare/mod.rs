//! Two states of a project, side by side.
