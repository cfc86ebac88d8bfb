//! Nagata et al. (2006), section 5: tables 1 and 4, and figures 5 and 6.

use std::collections::BTreeMap;

use super::corpora::Corpora;
use super::lab::{Bench, Lab, Scored, Weights, parse_recipe};
use super::markdown::{Page, beside, marked};
use super::plot::Plot;
use super::{ExperimentError, Extent};
use crate::reorder::patterns::pattern_shares;
use crate::train::{Extraction, Recipe};

/// The paper's decoder: a trigram, two translation probabilities, a word penalty and distortion.
const BASELINE: &str = r#"
head-final = ["ja"]
features = ["language-model", "phrase-backward", "lexical-backward", "phrase-forward", "words", "distortion"]
alignment.links = "grow-diag-final"
language-model.order = 3
search = { pop-limit = 40, beam = 12, translations = 10 }
tuning = { rounds = 4, nbest = 50 }
"#;
const PATTERNS: [&str; 4] = ["pattern-MA", "pattern-MG", "pattern-RA", "pattern-RG"];
const CONDITIONINGS: [&str; 9] =
    ["none", "f[0]", "e[0]", "e[0]f[0]", "e[-1]f[0]", "e[0]f[-1,0]", "e[-1]f[-1,0]", "e[-1,0]f[0]", "e[-1,0]f[-1,0]"];
const FIGURE_6: [&str; 7] = ["none", "f[0]", "e[0]", "e[0]f[0]", "e[0]f[-1,0]", "e[-1,0]f[0]", "e[-1,0]f[-1,0]"];
const PPICKER: &str = "ppicker";
const GROWN: &str = "nbest-of-word-links";
/// How many phrase alignments of each pair the finalists count. The paper's 20 would take four times the memory.
const FINALISTS_BEST: usize = 5;
const DISTANCE: &str = "baseline";
const TABLE_1: [(&str, [f64; 2]); 4] = [
    ("Monotone adjacent", [0.441, 0.828]),
    ("Monotone gap", [0.281, 0.106]),
    ("Reverse adjacent", [0.206, 0.033]),
    ("Reverse gap", [0.072, 0.033]),
];
const TABLE_4: [(&str, [f64; 4]); 8] = [
    (DISTANCE, [40.0, 40.0, 34.3, 34.3]),
    ("none", [40.7, 40.7, 35.0, 35.0]),
    ("f[0]", [41.7, 41.0, 36.2, 35.6]),
    ("e[0]", [42.2, 41.6, 35.6, 36.0]),
    ("e[0]f[0]", [42.2, 40.4, 35.5, 35.3]),
    ("e[0]f[-1,0]", [40.7, 38.1, 34.6, 32.7]),
    ("e[-1,0]f[0]", [41.0, 39.2, 34.8, 34.1]),
    ("e[-1,0]f[-1,0]", [39.4, 38.7, 33.9, 34.0]),
];

/// One system of the grid.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cell {
    extraction: &'static str,
    representation: &'static str,
    conditioning: &'static str,
    local: bool,
}

impl Cell {
    /// A model that looks at no phrase is the same under every representation, so it is run once.
    fn new(extraction: &'static str, representation: &'static str, conditioning: &'static str, local: bool) -> Self {
        let representation = if matches!(conditioning, DISTANCE | "none") { "lex" } else { representation };
        Self { extraction, representation, conditioning, local }
    }

    fn name(self) -> String {
        let extraction = if self.extraction == GROWN { "grow-diag-final" } else { self.extraction };
        match self.conditioning {
            DISTANCE => format!("{extraction}, distance"),
            _ => format!(
                "{extraction}, {}{} {}",
                self.representation,
                if self.local { "3" } else { "" },
                self.conditioning
            ),
        }
    }

    /// With the baseline's `weights`. As in equations 1 and 4, a pattern weighs what the language model does.
    fn recipe(self, weights: &Weights) -> Result<Recipe, ExperimentError> {
        let mut changes = vec![format!("extraction={}", self.extraction)];
        if self.conditioning != DISTANCE {
            changes.push(format!("reordering.representation=\"{}\"", self.representation));
            changes.push(format!("reordering.conditioning=\"{}\"", self.conditioning));
            changes.push(format!("reordering.local={}", self.local));
        }
        let mut recipe = parse_recipe(BASELINE, &changes)?;
        recipe.weights.clone_from(weights);
        if self.conditioning != DISTANCE {
            recipe.features.retain(|feature| feature != "distortion");
            recipe.features.extend(PATTERNS.map(str::to_owned));
            recipe.weights.extend(PATTERNS.map(|pattern| (pattern.to_owned(), weights["language-model"])));
        }
        Ok(recipe)
    }
}

struct Grid(BTreeMap<Cell, Scored>);

impl Grid {
    fn run(bench: &Bench) -> Result<Self, ExperimentError> {
        let cells = |extraction, representations: &'static [&str], conditionings: &'static [&str], local| {
            let row = move |&conditioning| {
                representations.iter().map(move |name| Cell::new(extraction, name, conditioning, local))
            };
            conditionings.iter().flat_map(row)
        };
        let mut grid = BTreeMap::new();
        for extraction in [PPICKER, GROWN] {
            let cell = Cell::new(extraction, "", DISTANCE, false);
            grid.insert(cell, bench.test(&cell.name(), &cell.recipe(&Weights::new())?)?);
        }
        let figure_5 = cells(PPICKER, &["class", "lex", "1pos", "2pos"], &CONDITIONINGS, false);
        let figure_6 = [false, true].into_iter().flat_map(|local| cells(GROWN, &["class", "lex"], &FIGURE_6, local));
        for cell in figure_5.chain(figure_6) {
            let mut recipe = cell.recipe(&grid[&Cell::new(cell.extraction, "", DISTANCE, false)].outcome.weights)?;
            recipe.tuning.rounds = 0;
            grid.insert(cell, bench.test(&cell.name(), &recipe)?);
        }
        Ok(Self(grid))
    }

    fn get(&self, extraction: &'static str, representation: &'static str, conditioning: &'static str) -> &Scored {
        &self.0[&Cell::new(extraction, representation, conditioning, false)]
    }

    fn local(&self, representation: &'static str, conditioning: &'static str) -> &Scored {
        &self.0[&Cell::new(GROWN, representation, conditioning, true)]
    }

    fn best(&self, is_eligible: impl Fn(&Cell) -> bool) -> Option<Cell> {
        let eligible = self.0.iter().filter(|(cell, _)| !cell.local && is_eligible(cell));
        eligible.max_by(|a, b| a.1.bleu().total_cmp(&b.1.bleu())).map(|(&cell, _)| cell)
    }
}

pub(super) fn run(lab: &Lab, corpora: &Corpora, extent: Extent, page: &mut Page) -> Result<(), ExperimentError> {
    let sample = lab.bench(&corpora.japanese_sample)?;
    page.add("## Nagata et al. (2006): global reordering");
    page.add(&format!(
        "Japanese to English, trained on {} random pairs and scored on the {} sentences of Tatoeba dev. The decoder has the\n\
         paper's features and the forward phrase probability, with a narrow beam. The distance baseline is tuned on {} other\n\
         training pairs. Every other system keeps those weights, and its pattern model replaces the distance penalty at the\n\
         language model's weight. The paper's figures, on IWSLT 2005 with 16 references, are in brackets.",
        sample.corpus.train.len(),
        sample.corpus.test.len(),
        sample.corpus.dev.len()
    ));
    table_1([&sample, &lab.bench(&corpora.chinese)?], page)?;
    let grid = Grid::run(&sample)?;
    drop(sample);
    table_4(&grid, page);
    figures(&grid, page);
    findings(&grid, page);
    if extent == Extent::Finalists {
        finalists(&lab.bench(&corpora.japanese)?, &grid, page)?;
    }
    Ok(())
}

fn table_1(benches: [&Bench; 2], page: &mut Page) -> Result<(), ExperimentError> {
    let recipe = parse_recipe(BASELINE, &["extraction=ppicker"])?;
    let shares = |bench: &Bench| {
        bench.remembered("pattern shares", &recipe, || {
            Ok(pattern_shares(&bench.trainer.phrase_alignments(&recipe, Extraction::Ppicker)?.unwrap_or_default()))
        })
    };
    let ours: [[f64; 4]; 2] = [shares(benches[0])?, shares(benches[1])?];
    page.add("### Table 1: the share of each pattern");
    let row = |(pattern, (name, theirs)): (usize, (&str, [f64; 2]))| {
        (
            name.to_owned(),
            [0, 1].map(|pair| beside(format!("{:.3}", ours[pair][pattern]), Some(theirs[pair]), 3)).to_vec(),
        )
    };
    page.table("Pattern | Japanese to English | Chinese to English", TABLE_1.into_iter().enumerate().map(row));
    let [japanese, chinese] = ours.map(|shares| shares[1] + shares[3]);
    page.add(&format!(
        "The paper finds more patterns with a gap in Japanese than in Chinese. That {} here: {japanese:.3} against {chinese:.3}.\n\
         Our Chinese is cut into characters, not words.",
        if japanese > chinese { "holds" } else { "does not hold" }
    ));
    Ok(())
}

fn table_4(grid: &Grid, page: &mut Page) {
    page.add("### Table 4: phrase extraction and conditioning");
    page.add("BLEU, with significance against the baseline of the same column.");
    let columns = [(PPICKER, "class"), (PPICKER, "lex"), (GROWN, "class"), (GROWN, "lex")];
    let row = |(conditioning, theirs): (&'static str, [f64; 4])| {
        let cell = |((extraction, name), theirs)| {
            beside(
                marked(grid.get(extraction, name, conditioning), grid.get(extraction, name, DISTANCE)),
                Some(theirs),
                1,
            )
        };
        (format!("`{conditioning}`"), columns.into_iter().zip(theirs).map(cell).collect())
    };
    let header = "Conditioning | ppicker, class | ppicker, lex | grow-diag-final, class | grow-diag-final, lex";
    page.table(header, TABLE_4.map(row));
}

fn figures(grid: &Grid, page: &mut Page) {
    let axes = ["conditioning", "BLEU"];
    let ticks = |conditionings: &[&str]| conditionings.iter().map(|&name| name.to_owned()).collect();
    page.add("### Figure 5: how a phrase is represented");
    let line = |name| {
        (String::from(name), CONDITIONINGS.map(|conditioning| grid.get(PPICKER, name, conditioning).bleu()).to_vec())
    };
    let distance = ("distance".to_owned(), vec![grid.get(PPICKER, "", DISTANCE).bleu(); CONDITIONINGS.len()]);
    let lines = ["class", "lex", "1pos", "2pos"].map(line).into_iter().chain([distance]).collect();
    page.plot(
        "nagata-figure-5",
        &Plot {
            title: "Clustered, lexical and part-of-speech models, with ppicker",
            axes,
            ticks: ticks(&CONDITIONINGS),
            lines,
        },
    );

    page.add("### Figure 6: four patterns against three");
    let lines = ["class", "lex"].into_iter().flat_map(|name| {
        let global = FIGURE_6.map(|conditioning| grid.get(GROWN, name, conditioning).bleu());
        let local = FIGURE_6.map(|conditioning| grid.local(name, conditioning).bleu());
        [(format!("{name}4"), global.to_vec()), (format!("{name}3"), local.to_vec())]
    });
    page.plot(
        "nagata-figure-6",
        &Plot {
            title: "Global and local models, with grow-diag-final",
            axes,
            ticks: ticks(&FIGURE_6),
            lines: lines.collect(),
        },
    );
    let pairs = ["class", "lex"]
        .into_iter()
        .flat_map(|name| FIGURE_6[1..].iter().map(move |conditioning| (name, conditioning)));
    let comparisons: Vec<_> = pairs
        .map(|(name, conditioning)| grid.get(GROWN, name, conditioning).against(grid.local(name, conditioning)))
        .collect();
    let count = |is_ahead: bool| {
        comparisons.iter().filter(|found| found.is_significant() && (found.difference > 0.0) == is_ahead).count()
    };
    page.add(&format!(
        "In the paper four patterns always win. Here they are significantly ahead in {} of the {} pairs that look at a phrase,\n\
         and behind in {}. The paper gives no numbers for these two figures beyond table 4.",
        count(true),
        comparisons.len(),
        count(false)
    ));
}

fn findings(grid: &Grid, page: &mut Page) {
    let picked = |representation, conditioning| grid.get(PPICKER, representation, conditioning);
    let best = picked("class", "e[0]f[0]");
    page.add("### Findings");
    page.add("With ppicker and `e[0]f[0]`, unless the row says otherwise.");
    page.findings(&[
        ("Four patterns with no conditioning beat distance", picked("", "none"), picked("", DISTANCE)),
        ("The clustered model beats distance", best, picked("", DISTANCE)),
        ("Clusters beat words", best, picked("lex", "e[0]f[0]")),
        ("Clusters beat the head's part of speech", best, picked("1pos", "e[0]f[0]")),
        ("Clusters beat both ends' parts of speech", best, picked("2pos", "e[0]f[0]")),
        ("Clusters: `e[0]f[0]` beats `e[-1,0]f[-1,0]`", best, picked("class", "e[-1,0]f[-1,0]")),
        ("Words: `e[0]` beats `e[-1,0]f[-1,0]`", picked("lex", "e[0]"), picked("lex", "e[-1,0]f[-1,0]")),
        ("ppicker beats grow-diag-final", best, grid.get(GROWN, "class", "e[0]f[0]")),
        (
            "Four patterns beat three, with grow-diag-final",
            grid.get(GROWN, "class", "e[0]f[0]"),
            grid.local("class", "e[0]f[0]"),
        ),
    ]);
}

fn finalists(bench: &Bench, grid: &Grid, page: &mut Page) -> Result<(), ExperimentError> {
    let extraction = grid.best(|_| true).map_or(PPICKER, |best| best.extraction);
    let baseline = Cell::new(extraction, "", DISTANCE, false);
    let best = |name| {
        grid.best(|cell| cell.extraction == extraction && cell.representation == name && cell.conditioning != DISTANCE)
    };
    let mut rows = Vec::new();
    for cell in [Some(baseline), best("class"), best("lex")].into_iter().flatten() {
        let mut recipe = cell.recipe(&grid.0[&baseline].outcome.weights)?;
        (recipe.tuning.rounds, recipe.phrase_alignment.best) = (3, FINALISTS_BEST);
        rows.push((cell.name(), bench.test(&cell.name(), &recipe)?));
    }
    page.add("### The finalists on the whole corpus");
    page.add(&format!(
        "The grid's best clustered and lexical models, trained on all {} pairs with the {FINALISTS_BEST} best phrase alignments of each,\ntuned on half of dev and scored on Tatoeba test.",
        bench.corpus.train.len()
    ));
    page.table(
        "System | BLEU",
        rows.iter().map(|(name, scored)| (format!("`{name}`"), vec![marked(scored, &rows[0].1)])),
    );
    Ok(())
}
