//! `taiyaku align`: word alignment of a file of sentence pairs.

mod input;
mod report;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use indicatif::ProgressBar;
use taiyaku::align::{Aligner, Alignment, Job, Knowledge, Method, Settings, Thresholds, Trained};
use taiyaku::formats::read_text;
use taiyaku::lexicon::transfer::{Cedict, Rules, Transfer};
use taiyaku::pack::{ModelWriter, Store};

use self::report::Gold;
use super::formats::{EncodingArgs, write_out};
use super::models::{ModelArgs, shipped};

/// With fewer pairs than this, the shipped model knows more than the input can teach.
const ENOUGH_TO_TRAIN: usize = 300;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Link the words of sentence pairs, and write one line of 0-based Pharaoh links for each input line
    #[command(after_help = "Examples:
  taiyaku align --from ja --to en --input pairs.txt > pairs.links
  taiyaku align --from de --to en --input corpus.txt --tokenized --save model > corpus.links
  taiyaku align --from de --to en --input new.txt --tokenized --models model > new.links")]
    Align(Box<Align>),
}

#[derive(Debug, clap::Args)]
pub struct Align {
    /// Language of the first side, such as ja
    #[arg(long, value_name = "CODE")]
    from: String,
    /// Language of the second side
    #[arg(long, value_name = "CODE")]
    to: String,
    /// Lines of `source ||| target` or source TAB target, plain or gzipped [default: standard input]
    #[arg(long, short, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Keep the input's words, which spaces separate
    #[arg(long)]
    tokenized: bool,
    /// best, statistical (no dictionary or rules), guided, rule-based, dictionary, forward, backward, posterior,
    /// intersection, union, refined, grow-diag, grow-diag-final or grow-diag-final-and
    #[arg(long, value_name = "M", default_value = "best")]
    method: Method,
    /// File to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write the links alone, the words and links separated by |||, or one JSON object a line
    #[arg(long, default_value = "pharaoh", value_parser = ["pharaoh", "words", "json"])]
    format: String,
    /// Reference links for the first or last lines of the input: print precision, recall, F and AER
    #[arg(long, value_name = "FILE")]
    gold: Option<PathBuf>,
    /// Print the scores of every method, and no links
    #[arg(long, requires = "gold", conflicts_with_all = ["out", "save", "method"])]
    compare: bool,
    /// Save the trained model in this folder, for --models
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
    /// Train on the input, even if it is short or --models has an aligner
    #[arg(long)]
    train: bool,
    /// Change a training setting, such as model4_iterations=3; see docs/alignment.md
    #[arg(long = "set", value_name = "NAME=VALUE")]
    settings: Vec<String>,
    /// Dictionary between English and the other language, in the format of CC-CEDICT
    #[arg(long, value_name = "FILE")]
    dictionary: Option<PathBuf>,
    /// Transfer rules to try before the built-in ones
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Another system's translation candidates, one line for each input line
    #[arg(long, value_name = "FILE")]
    candidates: Option<PathBuf>,
    /// Similarity that repair needs for a link that one direction proposed
    #[arg(long, value_name = "X", default_value_t = Thresholds::default().proposed)]
    delta1: f32,
    /// Similarity that repair needs between two unaligned words
    #[arg(long, value_name = "X", default_value_t = Thresholds::default().unaligned)]
    delta2: f32,
    #[command(flatten)]
    models: ModelArgs,
    #[command(flatten)]
    encoding: EncodingArgs,
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        let Self::Align(command) = self;
        command.run()
    }
}

impl Align {
    fn run(self) -> anyhow::Result<()> {
        let settings = self.settings()?;
        let (store, own_aligner) = self.store()?;
        let bitext = input::read_pairs(&self, &store)?;
        let gold = self.gold.as_deref().map(|path| Gold::read(path, &bitext)).transpose()?;
        let candidates =
            self.candidates.as_deref().map(|path| input::read_candidates(path, bitext.len())).transpose()?;
        let knowledge = self.knowledge(&store)?;
        let job =
            Job { bitext: &bitext, knowledge: knowledge.as_ref(), candidates: candidates.as_deref().unwrap_or(&[]) };
        // A folder that cannot be written should be found out before training, not after.
        let writer = self.save.as_deref().map(ModelWriter::open).transpose()?;
        let aligner = self.saved_aligner(own_aligner, bitext.len(), &store)?;
        input::report_long_pairs(&bitext, if aligner.is_some() { Aligner::MAX_WORDS } else { settings.max_words });

        if let Some(gold) = gold.as_ref().filter(|_| self.compare) {
            return write_out(None, compare(job, aligner.as_ref(), &settings, gold).as_bytes());
        }
        let links = match &aligner {
            Some(aligner) => job.links_by(self.method, aligner),
            None => self.train_and_save(job, &settings, writer)?,
        };
        write_out(self.out.as_deref(), report::lines(&self.format, &bitext, &links).as_bytes())?;
        match gold.map(|gold| report::scores(&gold.evaluate(&links[gold.pairs()], &bitext))) {
            Some(table) if self.out.is_some() => write_out(None, table.as_bytes())?,
            Some(table) => eprint!("{table}"),
            None => {}
        }
        Ok(())
    }

    fn settings(&self) -> anyhow::Result<Settings> {
        let settings: Settings = toml::from_str(&self.settings.join("\n"))
            .map_err(|error| anyhow::anyhow!("--set takes NAME=VALUE: {}", error.message()))?;
        settings.check()?;
        ensure!(
            [self.delta1, self.delta2].iter().all(|delta| (0.0..=1.0).contains(delta)),
            "--delta1 and --delta2 must be from 0 to 1"
        );
        Ok(settings)
    }

    /// The parts of `--models` over the shipped ones, and the aligner if `--models` has its own.
    fn store(&self) -> anyhow::Result<(Store, Option<Aligner>)> {
        let mut store = self.models.store()?;
        let Some(folder) = &self.models.models else { return Ok((store, None)) };
        let aligner = Aligner::load(&self.from, &self.to, &store)?;
        if aligner.is_none() && !self.must_train() {
            eprintln!("warning: {} has no aligner for {} and {}", folder.display(), self.from, self.to);
        }
        store.fill_from(shipped()?);
        Ok((store, aligner))
    }

    fn must_train(&self) -> bool {
        self.train || self.save.is_some() || !self.settings.is_empty()
    }

    /// The model to align with, unless one is to be trained.
    fn saved_aligner(&self, own: Option<Aligner>, pairs: usize, store: &Store) -> anyhow::Result<Option<Aligner>> {
        if self.must_train() || own.is_some() || pairs >= ENOUGH_TO_TRAIN {
            return Ok(own.filter(|_| !self.must_train()));
        }
        let aligner = Aligner::load(&self.from, &self.to, store)?;
        if aligner.is_some() {
            eprintln!("note: using the shipped model, as the input is short. --train learns from the input instead");
        } else if pairs > 0 {
            eprintln!(
                "warning: the input is too short to learn much from. Add more pairs, or name a saved model with --models"
            );
        }
        Ok(aligner)
    }

    fn knowledge(&self, store: &Store) -> anyhow::Result<Option<Knowledge>> {
        let has_files = self.dictionary.is_some() || self.rules.is_some() || self.candidates.is_some();
        if !self.method.uses_knowledge() {
            ensure!(
                !has_files,
                "--method {} uses no dictionary, rules or candidates. Choose best or rule-based",
                self.method
            );
            return Ok(None);
        }
        let mut knowledge = match Knowledge::load(&self.from, &self.to, store)? {
            Some(knowledge) => knowledge,
            // With outside candidates, any source language can take the place of English.
            None if self.candidates.is_some() => {
                let transfer = Transfer::load("", &Store::default())?;
                Knowledge { transfer, english_is_source: true, thresholds: Thresholds::default() }
            }
            None if self.method == Method::Best && !has_files => return Ok(None),
            None => {
                bail!("dictionaries and rules need English on one side. Give --candidates, or use --method statistical")
            }
        };
        knowledge.thresholds = Thresholds { proposed: self.delta1, unaligned: self.delta2 };
        let foreign = if knowledge.english_is_source { &self.to } else { &self.from };
        if let Some(path) = &self.dictionary {
            let dictionary = Cedict::parse(&read_text(path, None)?.text).with_context(|| path.display().to_string())?;
            knowledge.transfer.dictionary = Some(Arc::new(dictionary));
        }
        if let Some(path) = &self.rules {
            let rules =
                Rules::parse(&read_text(path, None)?.text, foreign).with_context(|| path.display().to_string())?;
            knowledge.transfer.rules.prepend(rules);
        }
        if knowledge.transfer.dictionary.is_some() || self.candidates.is_some() {
            return Ok(Some(knowledge));
        }
        let remedy = if foreign == "ja" { "Run `taiyaku setup` to add it" } else { "Name one with --dictionary" };
        ensure!(
            self.method == Method::Best || has_files,
            "--method {} needs a dictionary of {foreign}. {remedy}",
            self.method
        );
        if ["ja", "zh"].contains(&foreign.as_str()) {
            eprintln!("note: links are better with a dictionary of {foreign}. {remedy}");
        }
        Ok((foreign == "ja" || has_files).then_some(knowledge))
    }

    fn train_and_save(
        &self,
        job: Job,
        settings: &Settings,
        writer: Option<ModelWriter>,
    ) -> anyhow::Result<Vec<Alignment>> {
        let trained = train(job, self.method, settings);
        if let Some(mut writer) = writer {
            writer.add(&Aligner::part_name(&self.from, &self.to), &trained.model())?;
            if self.from != self.to {
                // An older model of the other order would go on serving that order.
                writer.remove(&Aligner::part_name(&self.to, &self.from));
            }
            writer.commit()?;
        }
        Ok(job.links(self.method, &trained))
    }
}

/// The scores of every method that the job has the knowledge for.
fn compare(job: Job, aligner: Option<&Aligner>, settings: &Settings, gold: &Gold) -> String {
    let mut trained = [None, None];
    let score = |method: Method| {
        let links = match aligner {
            Some(aligner) => job.links_by(method, aligner)[gold.pairs()].to_vec(),
            None => {
                let trained =
                    trained[usize::from(method.is_guided())].get_or_insert_with(|| train(job, method, settings));
                job.links_of(gold.pairs(), method, trained)
            }
        };
        (method, gold.evaluate(&links, job.bitext))
    };
    let methods = Method::ALL.into_iter().map(|named| named.1);
    report::comparison(
        &methods.filter(|method| job.knowledge.is_some() || !method.uses_knowledge()).map(score).collect::<Vec<_>>(),
    )
}

fn train(job: Job, method: Method, settings: &Settings) -> Trained {
    let bar = ProgressBar::new(1);
    bar.tick();
    let trained = job.train(method, settings, |progress| {
        bar.set_length(progress.total as u64);
        bar.set_position(progress.done as u64);
    });
    bar.finish_and_clear();
    trained
}
