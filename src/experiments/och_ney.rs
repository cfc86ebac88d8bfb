//! Och and Ney (2002), section 5: tables 2 and 3, and figure 3.

use rayon::prelude::*;

use super::ExperimentError;
use super::corpora::Corpora;
use super::lab::{Bench, Lab, Scored, parse_recipe};
use super::markdown::{Page, beside};
use super::plot::Plot;
use crate::metrics::{Metric, References, paired_bootstrap, tokenize_13a};
use crate::train::Recipe;
use crate::translator::Options;
use crate::tune::{Candidate, Pool, Tuner, gis, log_posterior};

const MODEL: &str = r#"
alignment.links = "refined"
language-model.order = 3
templates.only = true
search = { pop-limit = 40, beam = 12, translations = 10 }
tuning = { tuner = "lbfgs", rounds = 4, nbest = 50 }
"#;
/// In the order of table 3. The first four are the baseline's.
const FEATURES: [(&str, &str); 7] = [
    ("language-model", "Trigram"),
    ("template", "Alignment template"),
    ("template-lexicon", "Lexicon"),
    ("distortion", "Alignment"),
    ("words", "WP"),
    ("class-language-model", "CLM"),
    ("dictionary-entries", "MX"),
];
const METRICS: [Metric; 5] = [Metric::Ser, Metric::Wer, Metric::Per, Metric::Mwer, Metric::Bleu];
const TABLE_2: [(&str, [f64; 5]); 5] = [
    ("Baseline (all weights 1)", [86.9, 42.8, 33.0, 37.7, 43.9]),
    ("ME", [81.7, 40.2, 28.7, 34.6, 49.7]),
    ("ME+WP", [80.5, 38.6, 26.9, 32.4, 54.1]),
    ("ME+WP+CLM", [78.1, 38.3, 26.9, 32.1, 55.0]),
    ("ME+WP+CLM+MX", [77.8, 38.4, 26.8, 31.9, 55.2]),
];
const TABLE_3: [&[f64]; 4] = [
    &[0.86, 2.33, 0.58, 0.22],
    &[0.98, 2.05, 0.72, 0.25, 2.6],
    &[0.75, 2.24, 0.79, 0.23, 3.03, 0.33],
    &[0.77, 2.24, 0.75, 0.24, 2.78, 0.34, 2.92],
];
const GIS_ITERATIONS: [usize; 11] = [0, 3, 10, 30, 100, 300, 1000, 2000, 3000, 4000, 6000];

/// The model of the first `count` features, starting from `previous`'s weights or else from ones.
fn recipe(count: usize, previous: Option<&Scored>) -> Result<Recipe, ExperimentError> {
    let models = [(6, "class-language-model.ngrams.order=5"), (7, "dictionary=true")];
    let changes: Vec<_> = models.into_iter().filter(|model| count >= model.0).map(|model| model.1).collect();
    let mut recipe = parse_recipe(MODEL, &changes)?;
    recipe.features = FEATURES[..count].iter().map(|feature| feature.0.to_owned()).collect();
    let start =
        |name: &String| previous.map_or(1.0, |previous| previous.outcome.weights.get(name).copied().unwrap_or(0.0));
    recipe.weights = recipe.features.iter().map(|name| (name.clone(), start(name))).collect();
    Ok(recipe)
}

pub(super) fn run(lab: &Lab, corpora: &Corpora, page: &mut Page) -> Result<(), ExperimentError> {
    page.add("## Och and Ney (2002): maximum entropy training");
    page.add(
        "Alignment templates over 500 word classes, with a trigram. ME trains the weights on the class posterior, by L-BFGS over\n\
         four rounds of 50-best lists; WP adds the word penalty, CLM a class 5-gram and MX a dictionary. The paper's figures, on\n\
         Verbmobil German to English, are in brackets. Significance is against the row above. SSER and IER need human judges\n\
         and are not measured.",
    );
    let mut curves = Vec::new();
    for (corpus, name, dictionary) in [
        (&corpora.german, "German", "pairs JMdict's German and English glosses of each common word"),
        (&corpora.japanese_sample, "Japanese", "is JMdict"),
    ] {
        let bench = lab.bench(corpus)?;
        page.add(&format!("### Tables 2 and 3: {name} to English"));
        page.add(&format!(
            "{} training pairs, {} for tuning and {} test sentences. The dictionary {dictionary}.",
            corpus.train.len(),
            corpus.dev.len(),
            corpus.test.len()
        ));
        let systems = systems(&bench)?;
        table_2(&bench, &systems, page)?;
        table_3(&systems, page);
        let system = |row: usize| &systems[row].1;
        page.findings(&[
            ("Training the weights helps", system(1), system(0)),
            ("The word penalty helps", system(2), system(1)),
            ("The class language model helps", system(3), system(2)),
            ("The dictionary helps a little", system(4), system(3)),
        ]);
        curves.push((name, gis_curve(&bench, system(1))?));
    }
    figure_3(&curves, page);
    Ok(())
}

/// The rows of table 2, then those for what the paper describes or proposes but does not test.
fn systems(bench: &Bench) -> Result<Vec<(&'static str, Scored)>, ExperimentError> {
    let mut untuned = recipe(4, None)?;
    untuned.tuning.rounds = 0;
    let mut systems = vec![(TABLE_2[0].0, bench.test(TABLE_2[0].0, &untuned)?)];
    for (count, (name, _)) in (4..).zip(&TABLE_2[1..]) {
        systems.push((name, bench.test(name, &recipe(count, systems.last().map(|last| &last.1))?)?));
    }
    let mut richer = recipe(FEATURES.len(), systems.last().map(|last| &last.1))?;
    // Only Japanese and English have taggers to find verb groups with.
    richer.verb_groups = bench.corpus.language == "ja";
    richer.cooccurrence = Some(Default::default());
    richer.features.extend(
        ["cooccurrence", "same-verb-groups"].into_iter().take(1 + usize::from(richer.verb_groups)).map(str::to_owned),
    );
    let name = if richer.verb_groups { "and co-occurrence, verb groups" } else { "and co-occurrence" };
    let scored = bench.test(name, &richer)?;
    (richer.weights, richer.tuning.tuner) = (scored.outcome.weights.clone(), Tuner::ExpectedBleu);
    systems.push((name, scored));
    let name = "the same, tuned for expected BLEU";
    systems.push((name, bench.test(name, &richer)?));
    Ok(systems)
}

fn table_2(bench: &Bench, systems: &[(&str, Scored)], page: &mut Page) -> Result<(), ExperimentError> {
    let mut rows: Vec<_> = systems.iter().map(|(name, _)| ((*name).to_owned(), Vec::new())).collect();
    for (column, metric) in METRICS.into_iter().enumerate() {
        let mut above = None;
        for (row, (_, scored)) in systems.iter().enumerate() {
            let measured = bench.measure(metric, &scored.outcome)?;
            let comparison = above.as_ref().map(|above| paired_bootstrap(&measured, above)).transpose()?;
            let mark = if comparison.is_some_and(|comparison| !comparison.is_significant()) { " n.s." } else { "" };
            rows[row].1.push(beside(
                format!("{:.1}{mark}", measured.score()),
                TABLE_2.get(row).map(|theirs| theirs.1[column]),
                1,
            ));
            above = Some(measured);
        }
    }
    page.table(&format!("System | {}", METRICS.map(Metric::name).join(" | ")), rows);
    Ok(())
}

fn table_3(systems: &[(&str, Scored)], page: &mut Page) {
    let row = |(place, (feature, name)): (usize, (&str, &str))| {
        let cell = |((_, scored), theirs): (&(&str, Scored), &[f64])| {
            let weights = &scored.outcome.weights;
            let scale = 4.0 / FEATURES[..4].iter().map(|feature| weights[feature.0]).sum::<f32>();
            theirs
                .get(place)
                .map_or(String::new(), |&theirs| beside(format!("{:.2}", scale * weights[feature]), Some(theirs), 2))
        };
        (name.to_owned(), systems[1..].iter().zip(TABLE_3).map(cell).collect())
    };
    page.table("Weight (the first four sum to 4) | ME | +WP | +CLM | +MX", FEATURES.into_iter().enumerate().map(row));
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Curve {
    /// The test sentence error rate at each of [`GIS_ITERATIONS`].
    error_rates: Vec<f64>,
    /// The criterion that GIS reached, and that L-BFGS did.
    criteria: [f64; 2],
}

/// Runs GIS on ME's n-best lists, and reranks the test set's lists as it goes.
fn gis_curve(bench: &Bench, trained: &Scored) -> Result<Curve, ExperimentError> {
    let recipe = recipe(4, None)?;
    bench.remembered("GIS", &recipe, || {
        let mut model = bench.trainer.train(&recipe)?;
        let translator = model.translator()?;
        let tuning = bench.trainer.tune(&mut model, &recipe, &bench.corpus.dev)?;

        let test = &bench.corpus.test;
        let references: Vec<_> =
            test.iter().map(|(_, texts)| References::new(texts.iter().map(|text| tokenize_13a(text)))).collect();
        let mut lists = Pool::new(&references, tuning.features.len());
        for weights in [&recipe.weights, &trained.outcome.weights] {
            let options = Options { nbest: recipe.tuning.nbest, weights: weights.clone(), ..Options::default() };
            let candidates = |(source, _): &(String, _)| {
                let renderings = translator.translate_sentence(source, &options)?.renderings.into_iter();
                let candidates = renderings.map(|rendering| {
                    let value = |name: &String| {
                        rendering
                            .features
                            .iter()
                            .find(|feature| feature.name == *name)
                            .map_or(0.0, |feature| feature.value)
                    };
                    Candidate {
                        words: tokenize_13a(&rendering.text),
                        features: tuning.features.iter().map(value).collect(),
                    }
                });
                Ok(candidates.collect())
            };
            lists.add(&test.par_iter().map(candidates).collect::<Result<Vec<_>, ExperimentError>>()?);
        }

        let (pool, ones) = (&tuning.tuned.pool, vec![1.0; tuning.features.len()]);
        let mut error_rates = vec![lists.sentence_error_rate(&ones)];
        let weights = gis(pool, &ones, GIS_ITERATIONS[GIS_ITERATIONS.len() - 1], |iteration, weights| {
            error_rates.extend(GIS_ITERATIONS.contains(&iteration).then(|| lists.sentence_error_rate(weights)));
        });
        let criteria = [weights, Tuner::Lbfgs.optimise(pool, &ones)].map(|weights| log_posterior(pool, &weights));
        Ok(Curve { error_rates, criteria })
    })
}

fn figure_3(curves: &[(&str, Curve)], page: &mut Page) {
    page.add("### Figure 3: the sentence error rate as GIS runs");
    page.add(
        "GIS trains ME's four weights from ones, and at each point they rerank the test set's n-best lists. In the paper the\n\
         rate falls from 86.9 to 81.7, settles after about 4,000 iterations, and does not rise again.",
    );
    let change = |rates: &[f64]| rates.iter().map(|rate| rate - rates[0]).collect();
    page.plot(
        "och-ney-figure-3",
        &Plot {
            title: "Test sentence error rate during GIS",
            axes: ["iterations (not to scale)", "change in SER, in points"],
            ticks: GIS_ITERATIONS.map(|iteration| iteration.to_string()).to_vec(),
            lines: curves.iter().map(|(name, curve)| ((*name).to_owned(), change(&curve.error_rates))).collect(),
        },
    );
    let row = |(name, Curve { error_rates, criteria }): &(&str, Curve)| {
        let (last, least) = (error_rates[error_rates.len() - 1], error_rates.iter().copied().fold(f64::MAX, f64::min));
        let settled =
            error_rates.iter().rposition(|rate| (rate - last).abs() > 0.15).map_or(0, |unsettled| unsettled + 1);
        let rates = [error_rates[0], least, last].map(|rate| format!("{rate:.1}"));
        let cells = rates
            .into_iter()
            .chain([GIS_ITERATIONS[settled].to_string()])
            .chain(criteria.map(|value| format!("{value:.4}")));
        ((*name).to_owned(), cells.collect())
    };
    page.table(
        "From | First SER | Least | Last | Settled by iteration | Log posterior, GIS | L-BFGS",
        curves.iter().map(row),
    );
}
