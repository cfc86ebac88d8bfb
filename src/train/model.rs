//! A trained direction, in memory.

use std::sync::Arc;

use super::{Recipe, TrainError};
use crate::align::AlignmentModel;
use crate::decode::{Decoder, FeatureModels, Request, Weights};
use crate::lm::LanguageModel;
use crate::pack::{ModelWriter, PackError, Store, seal};
use crate::phrase::PhraseTable;
use crate::text;
use crate::translator::{Engine, TranslateError, Translator};

/// The phrase engine's models for one direction.
#[derive(Clone, Debug)]
pub struct TrainedModel {
    pub(super) from: String,
    pub(super) to: String,
    pub(super) resources: Store,
    pub(super) table: Arc<PhraseTable>,
    pub(super) lm: Arc<LanguageModel>,
    pub(super) features: Arc<FeatureModels>,
    /// A part that aligns new pairs, and its name, unless the resources have one.
    pub(super) aligner: Option<(String, Arc<AlignmentModel>)>,
    /// The weights and the search.
    pub weights: Weights,
}

type NamedFile = (String, Vec<u8>);

/// The bytes of a model's files.
pub(super) struct Sizes {
    own: u64,
    pub tokenizers: u64,
    pub aligner: u64,
}

impl Sizes {
    pub fn total(&self) -> u64 {
        self.own + self.tokenizers + self.aligner
    }
}

impl TrainedModel {
    /// The resources that it was trained with, and its own parts in place of any of the same name.
    pub fn store(&self) -> Store {
        let (mut store, from, to) = (self.resources.clone(), &self.from, &self.to);
        store.insert_shared(&PhraseTable::part_name(from, to), self.table.clone());
        store.insert_shared(&LanguageModel::part_name(from, to), self.lm.clone());
        store.insert_shared(&FeatureModels::part_name(from, to), self.features.clone());
        store.insert_shared(&Weights::part_name(from, to), Arc::new(self.weights.clone()));
        store
    }

    /// A translator with the phrase engine.
    pub fn translator(&self) -> Result<Translator, TranslateError> {
        Translator::load_engine(&self.store(), &self.from, &self.to, Engine::Phrase)
    }

    /// Adds all that the phrase engine needs to `writer`, and returns its size in bytes.
    pub fn write(&self, writer: &mut ModelWriter) -> Result<u64, PackError> {
        self.sealed()?.iter().flatten().map(|(name, sealed)| writer.add_sealed(name, sealed)).sum()
    }

    pub(super) fn sizes(&self) -> Result<Sizes, PackError> {
        let [own, tokenizers, aligner] = self.sealed()?.map(|parts| parts.iter().map(|part| part.1.len() as u64).sum());
        Ok(Sizes { own, tokenizers, aligner })
    }

    /// The names and files of the direction's own parts, of the tokenizers, and of the aligner.
    fn sealed(&self) -> Result<[Vec<NamedFile>; 3], PackError> {
        let (from, to) = (&self.from, &self.to);
        let (table, (lm, features)) =
            rayon::join(|| seal(&*self.table), || rayon::join(|| seal(&*self.lm), || seal(&*self.features)));
        let own = vec![
            (PhraseTable::part_name(from, to), table),
            (LanguageModel::part_name(from, to), lm),
            (FeatureModels::part_name(from, to), features),
            (Weights::part_name(from, to), seal(&self.weights)),
        ];
        let tokenizer = |name: String| self.resources.sealed(&name).map(|sealed| (name, sealed.into_owned()));
        let tokenizers = vec![tokenizer(text::part_name(from))?, tokenizer(text::part_name(to))?];
        Ok([own, tokenizers, self.aligner.iter().map(|(name, aligner)| (name.clone(), seal(&**aligner))).collect()])
    }

    /// Spells out every weight, with zero for the features that `recipe` leaves out.
    pub(super) fn restrict_features(&mut self, recipe: &Recipe) -> Result<(), TrainError> {
        let weights = Decoder::load(&self.store(), &self.from, &self.to)?.weights(&Request::best(1));
        if let Some(unknown) = recipe
            .features
            .iter()
            .chain(recipe.weights.keys())
            .find(|name| weights.iter().all(|weight| weight.0 != *name))
        {
            let names: Vec<_> = weights.iter().map(|weight| weight.0).collect();
            return Err(TrainError::Recipe(format!(
                "this model has no feature {unknown:?}. It has {}",
                names.join(", ")
            )));
        }
        let allowed = |(name, weight): (&str, f32)| (name.to_owned(), if recipe.allows(name) { weight } else { 0.0 });
        self.weights.by_feature = weights.into_iter().map(allowed).collect();
        Ok(())
    }
}

impl Recipe {
    pub(super) fn allows(&self, feature: &str) -> bool {
        self.features.is_empty() || self.features.iter().any(|name| name == feature)
    }
}
