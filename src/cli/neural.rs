//! The neural commands.

use std::path::PathBuf;
use taiyaku::neural::train::*;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    TrainNeural { corpus: PathBuf, dev: PathBuf, settings: PathBuf, checkpoint: Option<PathBuf> },
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        let Self::TrainNeural { corpus, dev, settings, checkpoint } = self;
        let store = super::models::shipped()?;
        let l = [taiyaku::text::load_language("ja", &store)?, taiyaku::text::load_language("en", &store)?];
        let read = |p: &PathBuf| -> Vec<TokenPair> { std::fs::read_to_string(p).unwrap().lines().map(|x| { let (a, b) = x.split_once('\t').unwrap(); [l[0].tokenize(a), l[1].tokenize(b)] }).collect() };
        let s: Settings = toml::from_str(&std::fs::read_to_string(settings)?)?;
        let t = cpu_time::ProcessTime::now();
        let w = std::time::Instant::now();
        train(Data { pairs: &read(&corpus), terms: &[], held_out: &read(&dev) }, &s, checkpoint.as_deref(), &mut |p| println!("{p:.3?} {:.1?} {:.1?}", t.elapsed(), w.elapsed()))?;
        Ok(())
    }
}
