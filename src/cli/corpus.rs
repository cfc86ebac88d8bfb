//! The options of every command that trains.

use std::path::PathBuf;

use super::formats::{EncodingArgs, read_pairs};

#[derive(Debug, clap::Args)]
pub struct CorpusArgs {
    /// Code of the source language, such as ja
    #[arg(long, value_name = "LANG")]
    pub from: String,
    /// Code of the target language, such as en
    #[arg(long, value_name = "LANG")]
    pub to: String,
    /// Sentence pairs: one file (TSV, CSV, |||, TMX or XLIFF), or a source file and a target file
    #[arg(long, value_name = "FILE", num_args = 1..=2, required = true)]
    pub corpus: Vec<PathBuf>,
    /// Other pairs, in the same forms, on which the model is tuned or measured
    #[arg(long, value_name = "FILE", num_args = 1..=2)]
    pub dev: Vec<PathBuf>,
    /// Folder for the model. Other parts that are in it stay, and its tokenizers are used
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    #[command(flatten)]
    encoding: EncodingArgs,
}

impl CorpusArgs {
    /// The pairs in `files`; none if there are no files.
    pub fn read(&self, files: &[PathBuf]) -> anyhow::Result<Vec<(String, String)>> {
        if files.is_empty() {
            return Ok(Vec::new());
        }
        Ok(read_pairs(files, &self.encoding.options(&self.from, &self.to))?.pairs)
    }
}
