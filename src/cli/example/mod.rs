//! Commands that build the example base and show its alignments.

mod evaluate;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use taiyaku::example::{ExampleBase, Methods, PairAligner, PairView, Selection};
use taiyaku::formats::{ReadOptions, read_lines};
use taiyaku::lexicon::Dictionary;
use taiyaku::pack::{ModelWriter, Store};
use taiyaku::train::Progress;

use super::formats::read_pairs;
use super::{models::ModelArgs, progress::StageDisplay};
use evaluate::EvalExamples;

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
