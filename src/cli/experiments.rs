//! `taiyaku experiments`.

use std::path::PathBuf;

use taiyaku::experiments::{self, Extent, Folders};

use super::models::shipped;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Rerun the experiments of Nagata et al. and Och and Ney, and write docs/experiments.md
    Experiments {
        /// Folder with other-pairs/{de,zh}-en.tsv.gz and tatoeba/dev.multi.tsv
        #[arg(long, value_name = "DIR")]
        data: PathBuf,
        /// Folder with the Tatoeba split
        #[arg(long, value_name = "DIR", default_value = ".cache/corpus")]
        corpus: PathBuf,
        /// Folder of the sources that build.sh fetches
        #[arg(long, value_name = "DIR", default_value = ".cache/sources")]
        sources: PathBuf,
        /// Folder that keeps finished work, so that a run can resume. Empty it after changing the code
        #[arg(long, value_name = "DIR", default_value = ".cache/experiments")]
        checkpoints: PathBuf,
        /// Folder for experiments.md and its plots
        #[arg(long, value_name = "DIR", default_value = "docs")]
        out: PathBuf,
        /// Leave out the finalists on the whole corpus
        #[arg(long)]
        samples_only: bool,
    },
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        let Self::Experiments { data, corpus, sources, checkpoints, out, samples_only } = self;
        let extent = if samples_only { Extent::Samples } else { Extent::Finalists };
        let folders = Folders { data, corpus, sources, checkpoints, out };
        experiments::run(&folders, extent, &shipped()?, &|news| eprintln!("{news}"))?;
        eprintln!("wrote {}", folders.out.join("experiments.md").display());
        Ok(())
    }
}
