//! The window, worked by clicks and keys, without a display.

mod code_import;
mod controller;
mod debugging;
mod field;
mod first_project;
mod grammar;
mod hardware;
mod libraries;
mod projects;
mod spreadsheet;
mod tables;
mod unit_tests;
mod user;
