//! `taiyaku eval-examples`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Context;
use rayon::prelude::*;
use taiyaku::example::{Candidate, ExampleEngine, FEATURES, Options};
use taiyaku::formats::read_lines;
use taiyaku::lexicon::Lexicon;
use taiyaku::metrics::{Metric, References, TestSet, tokenize_13a};
use taiyaku::text::{Language, Token, load_language};
use taiyaku::tune::{self, Tuner};

use super::Inputs;
use crate::cli::formats::write_out;

const TUNING_CANDIDATES: usize = 40;
/// These guard the meaning, which BLEU hardly sees, so tuning leaves their weights as they are.
const UNTUNED: [&str; 6] = ["negation", "other-mood", "silent", "paraphrases", "unknown", "own"];

#[derive(Debug, clap::Args)]
pub struct EvalExamples {
    #[command(flatten)]
    inputs: Inputs,
    /// Language to translate from
    #[arg(long, value_name = "CODE", value_parser = ["ja", "en"], default_value = "ja")]
    from: String,
    /// Tune the weights on the corpus for this many rounds first, and print them
    #[arg(long, value_name = "ROUNDS")]
    tune: Option<usize>,
    /// Weights to use or to start from, as --tune prints them
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// File for the translations; if its name ends in .jsonl, with all their evidence
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl EvalExamples {
    pub fn run(self) -> anyhow::Result<()> {
        let (store, to) = (self.inputs.models.store()?, if self.from == "ja" { "en" } else { "ja" });
        let engine = ExampleEngine::load(&self.from, to, &store)?
            .context("there is no example base. Run `taiyaku build-examples`")?;
        let (source, target, lexicon) =
            (load_language(&self.from, &store)?, load_language(to, &store)?, Lexicon::load(&self.from, to, &store)?);
        let oriented = |(ja, en)| if to == "en" { (ja, en) } else { (en, ja) };
        let (sources, references): (Vec<String>, Vec<String>) = self.inputs.pairs()?.into_iter().map(oriented).unzip();
        let methods = self.inputs.methods();
        let translate_all = |weights: &[f32], nbest: usize| -> Vec<Vec<Candidate>> {
            let translate = |sentence: &String| {
                let tokens = source.tokenize(sentence);
                let numbers = if methods.numerals { lexicon.numbers(&tokens) } else { Vec::new() };
                engine.translate(&tokens, &numbers, &Options { nbest, weights, methods, ..Options::default() })
            };
            sources.par_iter().map(translate).collect()
        };
        let cut = |text: &str| {
            if to == "en" {
                tokenize_13a(text)
            } else {
                target.tokenize(text).into_iter().map(|token| token.form).collect()
            }
        };

        let mut weights = self.starting_weights(&engine)?;
        if let Some(rounds) = self.tune {
            let scored =
                |found: Candidate| tune::Candidate { words: cut(&text_of(&found, &*target)), features: found.features };
            let start = weights.clone();
            let guarded = |weights: &[f32]| -> Vec<f32> {
                (0..FEATURES.len())
                    .map(|at| if UNTUNED.contains(&FEATURES[at]) { start[at] } else { weights[at] })
                    .collect()
            };
            let decode = |weights: &[f32]| {
                translate_all(&guarded(weights), TUNING_CANDIDATES)
                    .into_iter()
                    .map(|list| list.into_iter().map(scored).collect())
                    .collect()
            };
            let references: Vec<_> = references.iter().map(|text| References::new([cut(text)])).collect();
            let report = |round: &tune::Round| eprintln!("round {}: BLEU {:.2}", round.number, round.bleu.score());
            weights = guarded(&tune::tune(Tuner::default(), rounds, &references, &start, decode, report).best.weights);
            let lines: String =
                FEATURES.iter().zip(&weights).map(|(name, weight)| format!("{name} {weight:.3}\n")).collect();
            return write_out(self.out.as_deref(), lines.as_bytes());
        }
        let best: Vec<Candidate> = translate_all(&weights, 1).into_iter().map(|mut list| list.swap_remove(0)).collect();
        let texts: Vec<String> = best.iter().map(|found| text_of(found, &*target)).collect();
        if let Some(path) = &self.out {
            let is_json = path.extension().is_some_and(|extension| extension == "jsonl");
            let lines =
                if is_json { best.iter().map(serde_json::to_string).collect::<Result<_, _>>()? } else { texts.clone() };
            write_out(Some(path), (lines.join("\n") + "\n").as_bytes())?;
        }
        let test = TestSet::new(references.into_iter().map(|text| vec![text]).collect(), cut)?;
        for metric in [Metric::Bleu, Metric::Nist, Metric::Chrf] {
            writeln!(std::io::stdout(), "{} {:.2}", metric.name(), test.measure(metric, &texts)?.score())?;
        }
        Ok(())
    }

    fn starting_weights(&self, engine: &ExampleEngine) -> anyhow::Result<Vec<f32>> {
        let mut weights = engine.weights();
        let Some(path) = &self.weights else { return Ok(weights) };
        for (number, line) in (1..).zip(read_lines(path, None)?).filter(|(_, line)| !line.trim().is_empty()) {
            let mut fields = line.split_whitespace();
            let feature = fields.next().and_then(|name| FEATURES.iter().position(|&known| known == name));
            let (feature, weight) = feature
                .zip(fields.next().and_then(|weight| weight.parse::<f32>().ok()).filter(|weight| weight.is_finite()))
                .with_context(|| {
                    format!("{}, line {number}: expected a feature's name and a number", path.display())
                })?;
            weights[feature] = weight;
        }
        Ok(weights)
    }
}

fn text_of(candidate: &Candidate, language: &dyn Language) -> String {
    language.detokenize(&Token::bare(&candidate.words)).text
}
