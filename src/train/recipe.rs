//! Every choice of a training run, as a TOML file states it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::TrainError;
use crate::align::{self, Heuristic, Method};
use crate::decode::SearchSettings;
use crate::lm;
use crate::pack::ensure;
use crate::phrase::{self, MAX_PHRASE_LEN, training::CooccurrenceSettings};
use crate::reorder::{patterns::Conditioning, word_order};
use crate::tune::Tuner;

/// How to train a direction. The default is a bare phrase model with distance-based distortion.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Recipe {
    /// Languages whose phrases end in their head, and whose function words follow their content word.
    pub head_final: Vec<String>,
    /// Where phrase pairs come from.
    pub extraction: Extraction,
    /// Whether to count a conventional dictionary's entries in rescoring.
    pub dictionary: bool,
    /// Whether to compare the numbers of verb groups in rescoring.
    pub verb_groups: bool,
    /// The only features that may have a weight. If empty, all may.
    pub features: Vec<String>,
    /// Word alignment.
    pub alignment: AlignmentRecipe,
    /// The search for N-best phrase alignments.
    pub phrase_alignment: align::phrases::Settings,
    /// The phrase table.
    pub phrases: phrase::training::Settings,
    /// The word n-gram model.
    pub language_model: lm::Settings,
    /// The n-gram model over word classes.
    pub class_language_model: Option<ClassModelRecipe>,
    /// The model of reordering patterns.
    pub reordering: Option<ReorderingRecipe>,
    /// The model of source word order.
    pub word_order: Option<word_order::Settings>,
    /// The lexical co-occurrence model.
    pub cooccurrence: Option<CooccurrenceSettings>,
    /// Alignment templates.
    pub templates: Option<TemplateRecipe>,
    /// The weights that tuning starts from, by feature. Others have their built-in ones.
    pub weights: BTreeMap<String, f32>,
    /// The search that the model translates with.
    pub search: SearchSettings,
    /// Weight tuning, if there is a development set.
    pub tuning: TuningRecipe,
}

/// How words are linked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct AlignmentRecipe {
    /// The method, as `taiyaku align` names it.
    pub links: Method,
    /// The statistical models.
    pub model: align::Settings,
}

impl Default for AlignmentRecipe {
    fn default() -> Self {
        Self { links: Method::Symmetrized(Heuristic::GrowDiagFinalAnd), model: align::Settings::default() }
    }
}

/// Which blocks of a sentence pair are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Extraction {
    /// All that are consistent with the word links.
    #[default]
    WordLinks,
    /// Those of the N best phrase alignments that can be made of such blocks.
    NbestOfWordLinks,
    /// Those of the N best phrase alignments by Nagata et al.'s method, which uses no word links.
    Ppicker,
}

/// An n-gram model over word classes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct ClassModelRecipe {
    /// The number of classes.
    pub classes: usize,
    /// The model over them.
    pub ngrams: lm::Settings,
}

impl Default for ClassModelRecipe {
    fn default() -> Self {
        Self { classes: 200, ngrams: lm::Settings::default() }
    }
}

/// A model of reordering patterns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct ReorderingRecipe {
    /// Which phrases a pattern depends on.
    pub conditioning: Conditioning,
    /// How a phrase is represented.
    pub representation: Representation,
    /// The number of phrase clusters.
    pub classes: usize,
    /// Whether the two patterns with a gap are one.
    pub local: bool,
    /// Whether to add a second model, in which a phrase pair predicts the next pattern.
    pub next: bool,
    /// Where patterns are counted, if not where the phrase pairs were.
    pub events: Option<Extraction>,
}

impl Default for ReorderingRecipe {
    fn default() -> Self {
        let conditioning = Conditioning::CURRENT_PAIR;
        Self { conditioning, representation: Representation::Lex, classes: 20, local: false, next: false, events: None }
    }
}

/// How a phrase looks to the reordering model (Nagata et al. 2006, section 4.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Representation {
    /// Its words.
    Lex,
    /// Its bilingual cluster.
    Class,
    /// The part of speech of its head.
    #[serde(rename = "1pos")]
    HeadPos,
    /// The parts of speech of its first and last words.
    #[serde(rename = "2pos")]
    EndsPos,
}

/// Alignment templates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct TemplateRecipe {
    /// The number of word classes in each language.
    pub classes: usize,
    /// Whether templates replace the phrase table, as in Och and Ney, instead of adding to it.
    pub only: bool,
    /// Their extraction and pruning.
    pub table: phrase::training::Settings,
}

impl Default for TemplateRecipe {
    fn default() -> Self {
        Self { classes: 500, only: false, table: phrase::training::Settings::default() }
    }
}

/// How the weights are tuned.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct TuningRecipe {
    /// The optimiser.
    pub tuner: Tuner,
    /// How many times to optimise and decode again.
    pub rounds: usize,
    /// The length of the n-best lists.
    pub nbest: usize,
}

impl Default for TuningRecipe {
    fn default() -> Self {
        Self { tuner: Tuner::default(), rounds: 5, nbest: 60 }
    }
}

impl Recipe {
    /// The recipe that `taiyaku train` uses unless it is given another.
    pub const STANDARD: &str = include_str!("../../models/recipes/default.toml");

    /// Reads a recipe, then applies `changes` such as `phrases.max-length=5`. `section=false` removes a section.
    pub fn parse(toml: &str, changes: &[impl AsRef<str>]) -> Result<Self, TrainError> {
        let wrong = |error: toml::de::Error| TrainError::Recipe(error.to_string().trim_end().to_owned());
        let mut table: toml::Table = toml.trim_start_matches('\u{feff}').parse().map_err(wrong)?;
        changes.iter().try_for_each(|change| apply(&mut table, change.as_ref())).map_err(TrainError::Recipe)?;
        let recipe: Self = table.try_into().map_err(wrong)?;
        recipe.validate().map(|()| recipe)
    }

    /// The recipe as TOML, with every default spelled out.
    pub fn to_toml(&self) -> String {
        toml::to_string(self).expect("a recipe has only values that TOML can hold")
    }

    pub(super) fn validate(&self) -> Result<(), TrainError> {
        self.check().map_err(TrainError::Recipe)
    }

    fn check(&self) -> Result<(), String> {
        self.search.validate()?;
        self.alignment.model.check().map_err(|error| error.to_string())?;
        ensure(self.weights.values().all(|weight| weight.is_finite()), "weights must be finite numbers")?;
        for table in [&self.phrases].into_iter().chain(self.templates.iter().map(|templates| &templates.table)) {
            ensure((1..=MAX_PHRASE_LEN).contains(&table.max_length), "max-length must be from 1 to 32")?;
        }
        for ngrams in
            [&self.language_model].into_iter().chain(self.class_language_model.iter().map(|model| &model.ngrams))
        {
            ensure((1..=12).contains(&ngrams.order), "an n-gram order must be from 1 to 12")?;
        }
        let class_counts = [
            self.class_language_model.as_ref().map(|model| model.classes),
            self.reordering.as_ref().map(|model| model.classes),
            self.word_order.as_ref().map(|model| model.classes),
            self.templates.as_ref().map(|model| model.classes),
        ];
        ensure(
            class_counts.iter().flatten().all(|count| (1..=4000).contains(count)),
            "classes must be from 1 to 4,000",
        )?;
        self.reordering.iter().try_for_each(|model| {
            let spans_two_pairs = model.conditioning.uses_current() && model.conditioning.uses_previous();
            let needs_sequences = spans_two_pairs || model.representation == Representation::Class;
            ensure(
                !needs_sequences || model.events.unwrap_or(self.extraction) != Extraction::WordLinks,
                "this reordering model needs phrase alignments. Set reordering.events to ppicker or nbest-of-word-links",
            )
        })
    }
}

fn apply(recipe: &mut toml::Table, change: &str) -> Result<(), String> {
    let (path, value) = change.split_once('=').ok_or_else(|| format!("{change:?} is not of the form key=value"))?;
    let value = value.trim().parse().unwrap_or_else(|_| toml::Value::String(value.trim().to_owned()));
    let mut keys: Vec<&str> = path.trim().split('.').collect();
    let key = keys.pop().unwrap_or_default();
    let mut table = recipe;
    for section in keys {
        let entry = table.entry(section).or_insert_with(|| toml::Table::new().into());
        table = entry.as_table_mut().ok_or_else(|| format!("{section} in {change:?} is not a section"))?;
    }
    if value.as_bool() == Some(false) && table.get(key).is_some_and(toml::Value::is_table) {
        table.remove(key);
    } else {
        table.insert(key.to_owned(), value);
    }
    Ok(())
}
