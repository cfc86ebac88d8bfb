//! `taiyaku compare-engines`.

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use cpu_time::ProcessTime;
use rayon::prelude::*;
use taiyaku::metrics::{Metric, paired_bootstrap};
use taiyaku::neural::Network;
use taiyaku::neural::train::{Checkpoint, Data};
use taiyaku::text::{Language, Token};
use taiyaku::translator::{Engine, Options, Translator};

use super::tune::test_set;
use crate::cli::formats::{EncodingArgs, read_pairs, write_out};
use crate::cli::models::ModelArgs;

const BEAM: usize = 5;

#[derive(Debug, clap::Args)]
pub struct CompareEngines {
    /// Code of the source language, such as ja
    #[arg(long, value_name = "LANG")]
    from: String,
    /// Code of the target language, such as en
    #[arg(long, value_name = "LANG")]
    to: String,
    /// Sources and references: one file of pairs, or two parallel files
    #[arg(value_name = "FILE", num_args = 1..=2, required = true)]
    test: Vec<PathBuf>,
    /// Also score the network of this training checkpoint, with unrounded weights
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Write each engine's translations into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    models: ModelArgs,
    #[command(flatten)]
    encoding: EncodingArgs,
}

/// One engine's translations of the test set.
struct Run {
    name: &'static str,
    texts: Vec<String>,
    confidences: Vec<f32>,
    milliseconds: f64,
}

type Translate<'a> = dyn Fn(&str) -> anyhow::Result<(String, Option<f32>)> + Sync + 'a;

impl CompareEngines {
    pub fn run(self) -> anyhow::Result<()> {
        let (from, to, store) = (self.from.as_str(), self.to.as_str(), self.models.store()?);
        let pairs = read_pairs(&self.test, &self.encoding.options(from, to))?.pairs;
        let translator = Translator::load(&store, from, to)?;
        let mut networks: Vec<_> =
            Network::load(from, to, &store)?.map(|network| ("neural", network)).into_iter().collect();
        if let Some(path) = &self.checkpoint {
            ensure!(!networks.is_empty(), "the model has no network to compare the checkpoint with");
            let saved =
                Checkpoint::read(path)?.with_context(|| format!("there is no checkpoint {}", path.display()))?;
            networks.push(("neural-32-bit", networks[0].1.with_model(saved.unrounded_model(Data::default()))));
        }

        let mut runs = Vec::new();
        for engine in translator.engines() {
            let options = Options { engine: Some(engine), ..Options::default() };
            let name = match engine {
                Engine::Hybrid => "hybrid",
                Engine::Phrase => "phrase",
                Engine::Example => "example",
            };
            runs.push(Run::new(name, &pairs, &|source| {
                let translation = translator.translate(source, &options)?;
                let confidences = translation.sentences.iter().filter_map(|sentence| sentence.confidence);
                Ok((translation.text.clone(), confidences.reduce(f32::min)))
            })?);
        }
        for (name, network) in &networks {
            let (source, target) = (translator.source_language(), &**translator.target_language());
            runs.push(Run::new(name, &pairs, &|text| {
                let words = network.translate(&source.tokenize(text), target, BEAM).into_iter();
                Ok((target.detokenize(&Token::bare(words)).text, None))
            })?);
        }
        if let Some(folder) = &self.out {
            std::fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
            for run in &runs {
                write_out(Some(&folder.join(format!("{}.{to}", run.name))), (run.texts.join("\n") + "\n").as_bytes())?;
            }
        }
        let language = &**translator.target_language();
        write_out(None, (scores(&runs, &pairs, language)? + &calibration(&runs[0], &pairs, language)?).as_bytes())
    }
}

impl Run {
    fn new(name: &'static str, pairs: &[(String, String)], translate: &Translate) -> anyhow::Result<Self> {
        let started = ProcessTime::now();
        let (mut texts, mut confidences) = (Vec::new(), Vec::new());
        for result in pairs.par_iter().map(|pair| translate(&pair.0)).collect::<Vec<_>>() {
            let (text, confidence) = result?;
            texts.push(text);
            confidences.push(confidence.unwrap_or(f32::NAN));
        }
        Ok(Self { name, texts, confidences, milliseconds: started.elapsed().as_secs_f64() * 1e3 / pairs.len() as f64 })
    }
}

/// A Markdown table, with p-values against the first run.
fn scores(runs: &[Run], pairs: &[(String, String)], language: &dyn Language) -> anyhow::Result<String> {
    let (set, metrics) = (test_set(pairs, language)?, [Metric::Bleu, Metric::Chrf]);
    let mut table = "| Engine | BLEU | p | chrF | p | CPU ms a line |\n|---|---|---|---|---|---|\n".to_owned();
    for run in runs {
        write!(table, "| {} |", run.name)?;
        for metric in metrics {
            let (own, first) = (set.measure(metric, &run.texts)?, set.measure(metric, &runs[0].texts)?);
            let p_value = format!("{:.3}", paired_bootstrap(&own, &first)?.p_value);
            write!(table, " {:.2} | {} |", own.score(), if run.name == runs[0].name { "" } else { &p_value })?;
        }
        writeln!(table, " {:.1} |", run.milliseconds)?;
    }
    Ok(table)
}

/// The chrF of each fifth of the lines by confidence, if there is any.
fn calibration(run: &Run, pairs: &[(String, String)], language: &dyn Language) -> anyhow::Result<String> {
    let mut order: Vec<_> = (0..pairs.len()).filter(|&line| !run.confidences[line].is_nan()).collect();
    if order.len() < 5 {
        return Ok(String::new());
    }
    order.sort_by(|&a, &b| run.confidences[a].total_cmp(&run.confidences[b]));
    let mut table = "\n| Fifth | Mean confidence | chrF |\n|---|---|---|\n".to_owned();
    for fifth in 0..5 {
        let lines = &order[fifth * order.len() / 5..(fifth + 1) * order.len() / 5];
        let (own, texts): (Vec<_>, Vec<_>) =
            lines.iter().map(|&line| (pairs[line].clone(), run.texts[line].clone())).unzip();
        let confidence = lines.iter().map(|&line| run.confidences[line]).sum::<f32>() / lines.len() as f32;
        let chrf = test_set(&own, language)?.measure(Metric::Chrf, &texts)?.score();
        writeln!(table, "| {} | {confidence:.2} | {chrf:.1} |", fifth + 1)?;
    }
    Ok(table)
}
