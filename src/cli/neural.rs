//! Commands that train the neural model, and tune and measure the hybrid engine.

mod compare;
mod train;
mod tune;

pub use train::NetworkJob;
pub use tune::tune_hybrid;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Train the neural model, for both directions of a language pair at once
    #[command(after_help = "Example:
  taiyaku train-neural --from de --to en --corpus pairs.tsv --set steps=3000 --checkpoint de-en.ckpt --out my-model")]
    TrainNeural(train::TrainNeural),
    /// Tune one direction of the hybrid engine, and calibrate its confidence
    #[command(after_help = "Example:\n  taiyaku tune-hybrid --from de --to en --dev dev.tsv --models my-model")]
    TuneHybrid(tune::TuneHybrid),
    /// Score each engine alone and all combined on a test set, with significance
    CompareEngines(compare::CompareEngines),
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::TrainNeural(command) => command.run(),
            Self::TuneHybrid(command) => command.run(),
            Self::CompareEngines(command) => command.run(),
        }
    }
}

/// `settings` with each `KEY=VALUE` of `changes` applied. Keys may be dotted, and values are TOML.
fn changed<T: serde::Serialize + serde::de::DeserializeOwned>(settings: &T, changes: &[String]) -> anyhow::Result<T> {
    fn merge(table: &mut toml::Table, changes: toml::Table) {
        for (key, value) in changes {
            match (table.get_mut(&key), value) {
                (Some(toml::Value::Table(inner)), toml::Value::Table(changes)) => merge(inner, changes),
                (_, value) => drop(table.insert(key, value)),
            }
        }
    }
    let mut table = toml::Table::try_from(settings)?;
    for change in changes {
        merge(&mut table, change.parse().map_err(|error| anyhow::anyhow!("--set {change} is not KEY=VALUE: {error}"))?);
    }
    table.try_into().map_err(|error| anyhow::anyhow!("--set cannot be applied: {error}"))
}
