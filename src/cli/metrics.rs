//! The commands that score translations.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use serde::Serialize;
use taiyaku::formats::{self, LineStream};
use taiyaku::metrics::{self, Comparison, Metric, TestSet, paired_bootstrap, tokenize_13a};
use taiyaku::pack::write_atomically;
use taiyaku::text::load_language;

use super::formats::EncodingArgs;
use super::models::ModelArgs;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Score translations against references, and test whether two systems differ
    #[command(
        after_help = "Examples:\n  taiyaku translate --from ja --to en < test.ja | taiyaku eval --ref test.en\n  \
                            taiyaku eval --ref test.en --hyp new.en --baseline old.en --metrics bleu,nist"
    )]
    Eval(Eval),
    /// Write a sheet on which people rate translations for SSER and IER
    RatingSheet(RatingSheet),
    /// Print the SSER and IER of a filled rating sheet
    ScoreRatings {
        /// The filled sheet, as CSV or TSV
        sheet: PathBuf,
        #[command(flatten)]
        encoding: EncodingArgs,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Tokenize {
    /// ja if the references are mostly Japanese, else 13a
    Auto,
    /// sacreBLEU's default
    #[value(name = "13a")]
    Standard,
    /// This program's Japanese analyser
    Ja,
    /// Each character
    Char,
    /// At white space only
    None,
}

#[derive(Debug, clap::Args)]
pub struct Eval {
    /// References, one line for each sentence. Repeat it for several; blank lines in the later files are skipped
    #[arg(long = "ref", visible_alias = "reference", value_name = "FILE", required_unless_present = "ref_table")]
    references: Vec<PathBuf>,
    /// References as lines of a source sentence and then any number of references, separated by tabs
    #[arg(long, value_name = "FILE", conflicts_with = "references")]
    ref_table: Option<PathBuf>,
    /// The translations [default: standard input]
    #[arg(long = "hyp", visible_alias = "hypothesis", value_name = "FILE")]
    translations: Option<PathBuf>,
    /// Another system's translations, to compare with by paired bootstrap
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// The scores to print [default: all]
    #[arg(long, value_delimiter = ',')]
    metrics: Vec<Metric>,
    /// How text is cut into words
    #[arg(long, default_value = "auto")]
    tokenize: Tokenize,
    /// How to print the scores
    #[arg(long, default_value = "text", value_parser = ["text", "json"])]
    format: String,
    #[command(flatten)]
    encoding: EncodingArgs,
    #[command(flatten)]
    models: ModelArgs,
}

#[derive(Debug, clap::Args)]
pub struct RatingSheet {
    /// The source sentences
    #[arg(long, value_name = "FILE")]
    source: PathBuf,
    /// Their references
    #[arg(long = "ref", value_name = "FILE")]
    references: PathBuf,
    /// Their translations
    #[arg(long = "hyp", value_name = "FILE")]
    translations: PathBuf,
    /// The CSV file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    encoding: EncodingArgs,
}

#[derive(Serialize)]
struct Score {
    score: f64,
    #[serde(flatten)]
    against_baseline: Option<Comparison>,
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Eval(eval) => eval.run(),
            Self::RatingSheet(sheet) => sheet.run(),
            Self::ScoreRatings { sheet, encoding } => {
                let text = formats::read_text(&sheet, encoding.encoding.as_ref())?.text;
                let ratings = metrics::score_rating_sheet(&text).with_context(|| sheet.display().to_string())?;
                let mut out = std::io::stdout().lock();
                for (name, rate) in [("SSER", ratings.sser), ("IER", ratings.ier)] {
                    writeln!(out, "{name:4} {}", rate.map_or("not rated".to_owned(), |rate| format!("{rate:6.2}")))?;
                }
                Ok(writeln!(out, "{} sentences rated, {} not", ratings.rated, ratings.unrated)?)
            }
        }
    }
}

impl Eval {
    fn run(self) -> anyhow::Result<()> {
        let references = self.read_references()?;
        let (count, encoding) = (references.len(), &self.encoding);
        let test_set = self.test_set(references)?;
        let translations = match &self.translations {
            Some(path) => read_counted(path, count, encoding)?,
            None => LineStream::new(std::io::stdin().lock(), "standard input", encoding.encoding.clone())
                .collect::<Result<_, _>>()?,
        };
        let translations = without_blank_end(translations, count);
        let baseline = self.baseline.as_ref().map(|path| read_counted(path, count, encoding)).transpose()?;

        let mut scores = BTreeMap::new();
        for &metric in if self.metrics.is_empty() { &Metric::ALL[..] } else { &self.metrics } {
            let measured = test_set.measure(metric, &translations)?;
            let compare = |baseline: &Vec<String>| paired_bootstrap(&measured, &test_set.measure(metric, baseline)?);
            scores.insert(
                metric,
                Score { score: measured.score(), against_baseline: baseline.as_ref().map(compare).transpose()? },
            );
        }
        let mut out = std::io::stdout().lock();
        if self.format == "json" {
            return Ok(writeln!(out, "{}", serde_json::to_string(&scores)?)?);
        }
        for (metric, Score { score, against_baseline }) in scores {
            write!(out, "{:4} {score:6.2}", metric.name())?;
            if let Some(comparison @ Comparison { difference, interval: [low, high], p_value }) = against_baseline {
                let verdict = if comparison.is_significant() { "significant" } else { "not significant" };
                write!(out, "  {difference:+6.2} (95%: {low:+.2} to {high:+.2}; p = {p_value:.3}, {verdict})")?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn read_references(&self) -> anyhow::Result<Vec<Vec<String>>> {
        let read = |path: &Path| formats::read_lines(path, self.encoding.encoding.as_ref());
        let Some((first, others)) = self.references.split_first() else {
            let lines = self.ref_table.as_deref().map(read).transpose()?.unwrap_or_default();
            let cells = |line: &String| {
                line.split('\t').skip(1).filter(|cell| !cell.trim().is_empty()).map(str::to_owned).collect()
            };
            return Ok(lines.iter().map(cells).collect());
        };
        let mut references: Vec<_> = without_blank_end(read(first)?, 0).into_iter().map(|line| vec![line]).collect();
        for path in others {
            let lines = read_counted(path, references.len(), &self.encoding)?;
            references
                .iter_mut()
                .zip(lines)
                .for_each(|(all, line)| all.extend((!line.trim().is_empty()).then_some(line)));
        }
        Ok(references)
    }

    fn test_set(&self, references: Vec<Vec<String>>) -> anyhow::Result<TestSet<'static>> {
        let has_kana = |texts: &&Vec<String>| texts.iter().any(|text| text.contains(|c| ('ぁ'..='ヺ').contains(&c)));
        let is_japanese = 2 * references.iter().filter(has_kana).count() > references.len();
        Ok(match self.tokenize {
            Tokenize::Auto | Tokenize::Ja if is_japanese || self.tokenize == Tokenize::Ja => {
                let language = load_language("ja", &self.models.store()?)?;
                TestSet::new(references, move |text| metrics::tokenize_with(&*language, text))
            }
            Tokenize::Char => {
                TestSet::new(references, |text| text.chars().filter(|c| !c.is_whitespace()).map(String::from).collect())
            }
            Tokenize::None => TestSet::new(references, |text| text.split_whitespace().map(str::to_owned).collect()),
            _ => TestSet::new(references, tokenize_13a),
        }?)
    }
}

impl RatingSheet {
    fn run(self) -> anyhow::Result<()> {
        ensure!(!self.out.exists(), "{} exists, and may hold ratings. Name a new file", self.out.display());
        let references = formats::read_lines(&self.references, self.encoding.encoding.as_ref())?;
        let sources = read_counted(&self.source, references.len(), &self.encoding)?;
        let translations = read_counted(&self.translations, references.len(), &self.encoding)?;
        let rows =
            (0..sources.len()).map(|row| [&sources, &references, &translations].map(|lines| lines[row].as_str()));
        Ok(write_atomically(&self.out, metrics::rating_sheet(rows).as_bytes())?)
    }
}

/// Drops the blank lines that editors leave at the end of a file, but keeps at least `count` lines.
fn without_blank_end(mut lines: Vec<String>, count: usize) -> Vec<String> {
    lines.truncate(lines.iter().rposition(|line| !line.trim().is_empty()).map_or(0, |last| last + 1).max(count));
    lines
}

fn read_counted(path: &Path, count: usize, encoding: &EncodingArgs) -> anyhow::Result<Vec<String>> {
    let lines = without_blank_end(formats::read_lines(path, encoding.encoding.as_ref())?, count);
    ensure!(
        lines.len() == count,
        "{} has {} lines, but the references have {count}. Give one line for each sentence",
        path.display(),
        lines.len()
    );
    Ok(lines)
}
