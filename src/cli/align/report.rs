//! What `taiyaku align` writes: links, and their scores against a gold standard.

use std::path::Path;

use anyhow::{Context, ensure};
use taiyaku::align::{Alignment, Evaluation, Method, Reference, Score};
use taiyaku::text::{Bitext, Corpus};

use super::input::warn;

/// Reference links for a run of the input's pairs.
pub struct Gold {
    references: Vec<Reference>,
    first_pair: usize,
}

fn lengths(bitext: &Bitext, index: usize) -> (usize, usize) {
    (bitext.pair(index).0.len(), bitext.pair(index).1.len())
}

impl Gold {
    /// Reads links for the first pairs of `bitext`, or for the last if they fit those better.
    pub fn read(path: &Path, bitext: &Bitext) -> anyhow::Result<Self> {
        let (lines, name) = (super::input::read_line_for_each(path, bitext.len())?, path.display());
        let read = |(at, line): (usize, &String)| line.parse().with_context(|| format!("{name}, line {}", at + 1));
        let references: Vec<Reference> = lines.iter().enumerate().map(read).collect::<Result<_, _>>()?;
        let (count, pairs) = (references.len(), bitext.len());
        ensure!(references.iter().any(|one| !one.possible.links().is_empty()), "{name} has no links to score against");
        ensure!(count <= pairs, "{name} has {count} lines and the input only {pairs}. Give at most one for each pair");

        let misfits = |first_pair: usize| {
            let overruns = |&at: &usize| {
                let (sources, targets) = lengths(bitext, first_pair + at);
                references[at].possible.pairs().any(|(source, target)| source >= sources || target >= targets)
            };
            (first_pair, (0..count).filter(overruns).collect::<Vec<_>>())
        };
        let (first_pair, misfits) = std::cmp::min_by_key(misfits(0), misfits(pairs - count), |placed| placed.1.len());
        if count < pairs {
            eprintln!("note: scoring lines {} to {} of the input", first_pair + 1, first_pair + count);
        }
        let advice = "If many do, check --tokenized, the order of the sides, and that positions count from 0";
        warn(&format!("{name} has links beyond the end of the pair, which count as missed. {advice}"), &misfits);
        Ok(Self { references, first_pair })
    }

    /// The pairs that have reference links.
    pub fn pairs(&self) -> std::ops::Range<usize> {
        self.first_pair..self.first_pair + self.references.len()
    }

    /// Scores the links of those pairs.
    pub fn evaluate(&self, links: &[Alignment], bitext: &Bitext) -> Evaluation {
        let mut evaluation = Evaluation::default();
        for ((index, reference), links) in self.pairs().zip(&self.references).zip(links) {
            evaluation.add(links, reference, lengths(bitext, index));
        }
        evaluation
    }
}

/// One line for each pair.
pub fn lines(format: &str, bitext: &Bitext, links: &[Alignment]) -> String {
    fn words(corpus: &Corpus, index: usize) -> Vec<&str> {
        corpus.sentences[index].iter().map(|&word| corpus.vocabulary.word(word)).collect()
    }
    let line = |(index, links): (usize, &Alignment)| {
        let sides = || [&bitext.source, &bitext.target].map(|corpus| words(corpus, index));
        match format {
            "words" => {
                // A protected span may hold a space, which would shift the positions after it.
                let [source, target] =
                    sides().map(|side| side.iter().map(|word| word.replace(' ', "_")).collect::<Vec<_>>().join(" "));
                format!("{source} ||| {target} ||| {links}\n")
            }
            "json" => {
                let ([source, target], links) = (sides(), links.pairs().collect::<Vec<_>>());
                format!("{}\n", serde_json::json!({ "source": source, "target": target, "links": links }))
            }
            _ => format!("{links}\n"),
        }
    };
    links.iter().enumerate().map(line).collect()
}

fn kinds(evaluation: &Evaluation) -> [(&'static str, Score); 6] {
    [
        ("word links, without null links", evaluation.words),
        ("word links, with null links", evaluation.words_with_null),
        ("groups, with null links", evaluation.groups_with_null),
        ("groups, without null links", evaluation.groups),
        ("single-word groups", evaluation.single_word),
        ("multi-word groups", evaluation.multi_word),
    ]
}

fn table(title: &str, rows: impl IntoIterator<Item = (String, Score)>) -> String {
    let row = |(name, score): (String, Score)| {
        let [precision, recall, f, aer] =
            [score.precision(), score.recall(), score.f_measure(), score.error_rate()].map(|part| 100.0 * part);
        format!("{name:<31}{precision:>10.1}{recall:>8.1}{f:>7.1}{aer:>7.1}\n")
    };
    format!("{title:<31} precision  recall      F    AER\n") + &rows.into_iter().map(row).collect::<String>()
}

/// One method's scores for every kind of link.
pub fn scores(evaluation: &Evaluation) -> String {
    table("", kinds(evaluation).map(|(name, score)| (name.to_owned(), score)))
}

/// A table of every method's scores for each kind of link.
pub fn comparison(methods: &[(Method, Evaluation)]) -> String {
    let for_kind = |(kind, (title, _)): (usize, &(&str, Score))| {
        table(title, methods.iter().map(|(method, evaluation)| (format!("  {method}"), kinds(evaluation)[kind].1)))
    };
    kinds(&Evaluation::default()).iter().enumerate().map(for_kind).collect::<Vec<_>>().join("\n")
}
