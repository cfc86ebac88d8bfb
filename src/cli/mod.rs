//! The command line: a thin shell over the library, with one module for each group of commands.

mod align;
mod corpus;
mod example;
mod experiments;
mod formats;
mod lexicon;
mod limits;
mod metrics;
mod models;
mod neural;
mod progress;
mod site;
mod syntax;
mod text;
mod train;
mod translate;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// Translate between Japanese and English offline, align words, and train models for any language pair.
#[derive(Debug, Parser)]
#[command(name = "taiyaku", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Debug, Subcommand)]
enum Command {
    #[command(flatten)]
    Translate(translate::Command),
    #[command(flatten)]
    Train(train::Command),
    #[command(flatten)]
    Align(align::Command),
    #[command(flatten)]
    Syntax(syntax::Command),
    #[command(flatten)]
    Metrics(metrics::Command),
    #[command(flatten)]
    Text(text::Command),
    #[command(flatten)]
    Formats(formats::Command),
    #[command(flatten)]
    Lexicon(lexicon::Command),
    #[command(flatten)]
    Example(example::Command),
    #[command(flatten)]
    Neural(neural::Command),
    #[command(flatten)]
    Experiments(experiments::Command),
    #[command(flatten)]
    Site(site::Command),
    /// List a model's parts with their sizes, and check their hashes
    Models(models::ModelArgs),
    /// Print a shell's completion script
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

/// Exits with 0 on success or a closed pipe, 1 on failure and 2 on wrong usage.
pub fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(cli: Cli) -> anyhow::Result<()> {
    if let Some(threads) = cli.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    match cli.command {
        Command::Translate(command) => command.run(),
        Command::Train(command) => command.run(),
        Command::Align(command) => command.run(),
        Command::Syntax(command) => command.run(),
        Command::Metrics(command) => command.run(),
        Command::Text(command) => command.run(),
        Command::Formats(command) => command.run(),
        Command::Lexicon(command) => command.run(),
        Command::Example(command) => command.run(),
        Command::Neural(command) => command.run(),
        Command::Experiments(command) => command.run(),
        Command::Site(command) => command.run(),
        Command::Models(models) => models.list(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "taiyaku", &mut script);
            Ok(std::io::Write::write_all(&mut std::io::stdout(), &script)?)
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<std::io::Error>())
        .any(|cause| cause.kind() == ErrorKind::BrokenPipe)
}
