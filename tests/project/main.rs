//! Projects, hardware and tables, through the binary and through the document that the window edits.

mod assemblies;
mod catalog;
mod commands;
mod comparing;
mod controllers;
mod edits;
mod example;
mod hardware;
mod import;
mod io_table;
mod libraries;
mod outside;
mod parameter_table;
mod placement;
mod plant;
mod plant_table;
mod russian;
mod sources;
mod storage;
mod tables;
mod tasks;
mod timing;
mod translations;
mod update;
mod workbook;
