//! Building the example base, looking at its alignments, and tuning and measuring its engine.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use rayon::prelude::*;
use taiyaku::example::{
    Candidate, ExampleBase, ExampleEngine, FEATURES, Methods, Options, PairAligner, PairView, Selection,
};
use taiyaku::formats::{ReadOptions, read_lines};
use taiyaku::lexicon::{Dictionary, Lexicon};
use taiyaku::metrics::{Metric, References, TestSet, tokenize_13a};
use taiyaku::pack::{ModelWriter, Store};
use taiyaku::text::{Language, Token, load_language};
use taiyaku::train::Progress;
use taiyaku::tune::{self, Tuner};

use super::formats::{read_pairs, write_out};
use super::{models::ModelArgs, progress::StageDisplay};

const TUNING_CANDIDATES: usize = 40;
/// These guard the meaning, which BLEU hardly sees, so tuning leaves their weights as they are.
const UNTUNED: [&str; 6] = ["negation", "other-mood", "silent", "paraphrases", "unknown", "own"];

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Parse and align a Japanese-English corpus into an example base
    BuildExamples(BuildExamples),
    /// Show the trees of Japanese-English pairs, and which nodes correspond
    AlignNodes(AlignNodes),
    /// Score the example engine, with methods switched off or its weights tuned
    EvalExamples(EvalExamples),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Method {
    Pronouns,
    Transliteration,
    StatisticalLinks,
    Numerals,
    LanguageModel,
    FlexibleMatching,
    Frames,
    Search,
}

#[derive(Debug, clap::Args)]
struct Inputs {
    /// Sentence pairs, Japanese first
    #[arg(long, value_name = "FILE")]
    corpus: PathBuf,
    /// Methods to switch off, separated by commas
    #[arg(long, value_name = "METHOD", value_delimiter = ',')]
    without: Vec<Method>,
    #[command(flatten)]
    models: ModelArgs,
}

#[derive(Debug, clap::Args)]
pub struct BuildExamples {
    #[command(flatten)]
    inputs: Inputs,
    /// The pairs' ids, one number on each line
    #[arg(long, value_name = "FILE")]
    ids: Option<PathBuf>,
    /// Folder to write the example base into. A dictionary that is already there is used
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

#[derive(Debug, clap::Args)]
pub struct AlignNodes {
    #[command(flatten)]
    inputs: Inputs,
}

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

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::BuildExamples(command) => command.run(),
            Self::AlignNodes(command) => command.run(),
            Self::EvalExamples(command) => command.run(),
        }
    }
}

impl Inputs {
    fn methods(&self) -> Methods {
        let uses = |method| !self.without.contains(&method);
        Methods {
            pronouns: uses(Method::Pronouns),
            transliteration: uses(Method::Transliteration),
            statistical_links: uses(Method::StatisticalLinks),
            numerals: uses(Method::Numerals),
            language_model: uses(Method::LanguageModel),
            flexible_matching: uses(Method::FlexibleMatching),
            frames: uses(Method::Frames),
            selection: if uses(Method::Search) { Selection::Search } else { Selection::Greedy },
        }
    }

    fn pairs(&self) -> anyhow::Result<Vec<(String, String)>> {
        Ok(read_pairs(&[&self.corpus], &ReadOptions::new("ja", "en"))?.pairs)
    }

    fn aligner(&self, store: &Store) -> anyhow::Result<PairAligner> {
        if !store.contains(Dictionary::PART) {
            eprintln!(
                "warning: there is no dictionary, so fewer words will be aligned. Run `taiyaku build-dictionary` first"
            );
        }
        let aligner = PairAligner::load(store)?
            .context("the models lack ja.parser or en.parser. Leave out --models to use the shipped ones")?;
        Ok(aligner.with_methods(self.methods()))
    }
}

impl BuildExamples {
    fn run(self) -> anyhow::Result<()> {
        let pairs = self.inputs.pairs()?;
        let mut ids = Vec::new();
        if let Some(path) = &self.ids {
            for (line, id) in (1..).zip(read_lines(path, None)?).filter(|(_, id)| !id.trim().is_empty()) {
                ids.push(
                    id.trim()
                        .parse()
                        .with_context(|| format!("{}, line {line}: an id must be a whole number", path.display()))?,
                );
            }
            ensure!(
                ids.len() == pairs.len(),
                "{} has {} ids for {} pairs. There must be one for each",
                path.display(),
                ids.len(),
                pairs.len()
            );
        }
        let mut writer = ModelWriter::open(&self.out)?;
        let mut store = Store::open(&self.out).unwrap_or_default();
        store.fill_from(self.inputs.models.store()?);
        let (aligner, display) = (self.inputs.aligner(&store)?, StageDisplay::new());
        display.show(Progress::Started("Aligning examples"));
        let base =
            ExampleBase::build(&aligner, &pairs, &ids, |done| display.show(Progress::Advanced(done, pairs.len())));
        display.show(Progress::Finished);
        let size = writer.add(ExampleBase::PART, &base)?;
        writer.commit()?;
        let left_out = pairs.len() - base.len();
        display.say(&format!(
            "Wrote {} examples ({size} bytes) to {}; {left_out} were too long",
            base.len(),
            self.out.display()
        ));
        Ok(())
    }
}

impl AlignNodes {
    fn run(self) -> anyhow::Result<()> {
        let aligner = self.inputs.aligner(&self.inputs.models.store()?)?;
        let mut out = std::io::stdout().lock();
        for (japanese, english) in self.inputs.pairs()? {
            writeln!(out, "# {japanese}\t{english}")?;
            let PairView { japanese, english, correspondences } = aligner.align(&japanese, &english).view();
            for found in correspondences {
                for (tree, nodes) in [(&japanese, found.japanese), (&english, found.english)] {
                    for (at, node) in nodes.into_iter().map(|at| (at, &tree[at])) {
                        let parent = node.parent.map_or_else(String::new, |parent| format!(">{parent}"));
                        write!(out, "[{at}{parent} {}]", node.words.join(" "))?;
                    }
                    write!(out, "\t")?;
                }
                writeln!(out, "{:?}", found.evidence)?;
            }
        }
        Ok(())
    }
}

impl EvalExamples {
    fn run(self) -> anyhow::Result<()> {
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
                engine.translate(&tokens, &numbers, &Options { nbest, own: None, weights, methods })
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
    let tokens: Vec<Token> = Token::bare(&candidate.words);
    language.detokenize(&tokens).text
}
