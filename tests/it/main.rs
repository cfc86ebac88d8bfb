//! Tests of the library's public face and of the command line. One binary, as linking is slow.

mod alignment;
mod command_line;
mod evaluation;
mod examples;
mod files;
mod hybrid;
mod lexicon;
mod memory;
mod model_files;
mod site;
mod text;
mod training;
