//! `taiyaku tune-hybrid`.

use std::path::{Path, PathBuf};

use anyhow::Context;
use rayon::prelude::*;
use taiyaku::hybrid::{Case, HybridWeights, Sentence};
use taiyaku::metrics::{Metric, TestSet, tokenize_13a};
use taiyaku::pack::{ModelWriter, Store};
use taiyaku::text::Language;
use taiyaku::translator::Translator;

use crate::cli::formats::{EncodingArgs, read_pairs};

#[derive(Debug, clap::Args)]
pub struct TuneHybrid {
    /// Code of the source language, such as ja
    #[arg(long, value_name = "LANG")]
    from: String,
    /// Code of the target language, such as en
    #[arg(long, value_name = "LANG")]
    to: String,
    /// Pairs like those that the model was trained on: one file, or a source file and a target file
    #[arg(long, value_name = "FILE", num_args = 1..=2, required = true)]
    dev: Vec<PathBuf>,
    /// Pairs of longer, formal text, which get weights of their own
    #[arg(long, value_name = "FILE", num_args = 1..=2)]
    formal: Vec<PathBuf>,
    /// Folder of the model, which gets the new weights
    #[arg(long, value_name = "DIR")]
    models: PathBuf,
    /// Change a search setting, such as beam=8
    #[arg(long = "set", value_name = "KEY=VALUE")]
    changes: Vec<String>,
    #[command(flatten)]
    encoding: EncodingArgs,
}

impl TuneHybrid {
    pub fn run(self) -> anyhow::Result<()> {
        let read = |files: &[PathBuf]| match files {
            [] => Ok(Vec::new()),
            files => read_pairs(files, &self.encoding.options(&self.from, &self.to)).map(|read| read.pairs),
        };
        tune_hybrid(&self.models, &self.from, &self.to, [&read(&self.dev)?, &read(&self.formal)?], &self.changes)
    }
}

/// Tunes a direction of the model in `folder` on everyday and formal pairs, and stores the weights there.
pub fn tune_hybrid(
    folder: &Path,
    from: &str,
    to: &str,
    sets: [&[(String, String)]; 2],
    changes: &[String],
) -> anyhow::Result<()> {
    let mut untuned = HybridWeights::default();
    untuned.settings = super::changed(&untuned.settings, changes)?;
    untuned.settings.validate().map_err(anyhow::Error::msg)?;
    let translator = Translator::load(&Store::open(folder)?, from, to)?;
    let hybrid = translator
        .hybrid()
        .context("the model has no network. Add one with `taiyaku train-neural`")?
        .with_weights(untuned);
    let prepare = |(source, _): &(String, String)| {
        let input = translator.prepare(source);
        (translator.proposals(&hybrid, source, &input), input)
    };
    let inputs = sets.map(|pairs| pairs.par_iter().map(prepare).collect::<Vec<_>>());
    let cases = [0, 1].map(|set| {
        let cases = inputs[set].iter().zip(sets[set]).map(|((proposals, input), pair)| Case {
            sentence: Sentence { tokens: &input.tokens, suggestions: &input.suggestions, proposals },
            reference: &pair.1,
        });
        cases.collect::<Vec<_>>()
    });
    let tuning = hybrid.tune(&cases[0], &cases[1]);

    let mut writer = ModelWriter::open(folder)?;
    writer.add(&HybridWeights::part_name(from, to), &tuning.weights)?;
    writer.commit()?;
    for (name, [everyday, formal]) in tuning.weights.by_feature() {
        eprintln!("{name:26} {everyday:6.2} {formal:6.2}");
    }
    for ((name, pairs), translations) in
        ["dev", "formal"].iter().zip(sets).zip(&tuning.translations).filter(|set| !set.1.is_empty())
    {
        let set = test_set(pairs, &**translator.target_language())?;
        let (bleu, chrf) = (set.measure(Metric::Bleu, translations)?, set.measure(Metric::Chrf, translations)?);
        eprintln!("hybrid on {name}: BLEU {:.2}, chrF {:.2}", bleu.score(), chrf.score());
    }
    eprintln!("confidence is the chance of a chrF of {:.0} or more", tuning.least_good_chrf);
    Ok(())
}

/// The second sides of `pairs` as references. A script without spaces is cut by its own tokenizer.
pub fn test_set<'a>(pairs: &[(String, String)], language: &'a dyn Language) -> anyhow::Result<TestSet<'a>> {
    let words = move |text: &str| match language.sentence_separator() {
        "" => language.tokenize(text).into_iter().map(|token| token.form).collect(),
        _ => tokenize_13a(text),
    };
    Ok(TestSet::new(pairs.iter().map(|pair| vec![pair.1.clone()]).collect(), words)?)
}
