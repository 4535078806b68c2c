//! The window, worked by clicks and keys, without a display.

mod assemblies;
mod bus;
mod code_import;
mod controller;
mod debugging;
mod field;
mod first_project;
mod grammar;
mod hardware;
mod libraries;
mod life_cycle;
mod monitoring;
mod picker;
mod plant;
mod prepared_values;
mod projects;
mod reconnecting;
mod recording;
mod several_controllers;
mod spreadsheet;
mod tables;
mod tasks;
mod tree;
mod tuning;
mod unit_tests;
mod user;
