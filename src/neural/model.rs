//! The trained network as it is stored, and one direction of it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::linear::Linear;
use super::shape::Shape;
use super::subwords::Subwords;
use crate::pack::{PackError, Part, Store, ensure};
use crate::text::Vocabulary;

/// A network for both directions of a language pair, with 8-bit weights: the part `<first>-<second>.neural`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NeuralModel {
    pub(super) shape: Shape,
    pub(super) sides: [Side; 2],
    pub(super) matrices: Vec<Linear>,
}

/// What the network has for one of its languages.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Side {
    pub(crate) subwords: Subwords,
    /// The pieces' vectors, on the way in and on the way out.
    pub(super) table: Linear,
    /// The words that training saw more than once, commonest first.
    pub(super) words: Vocabulary,
    /// How often it saw each, up to 255.
    #[serde(with = "serde_bytes")]
    pub(super) counts: Vec<u8>,
}

impl NeuralModel {
    /// The name of the part that was trained with these two languages in this order.
    pub fn part_name(first: &str, second: &str) -> String {
        format!("{first}-{second}.neural")
    }
}

impl Part for NeuralModel {
    const KIND: &'static [u8; 4] = b"NEUR";

    fn validate(&self) -> Result<(), String> {
        self.shape.validate()?;
        let sizes = self.shape.matrices();
        let fit = self.matrices.iter().zip(&sizes).all(|(matrix, &(inputs, outputs))| matrix.fits(inputs, outputs));
        ensure(fit && sizes.len() == self.matrices.len(), "its matrices do not match its shape")?;
        for side in &self.sides {
            ensure(side.subwords.rows() <= u16::MAX.into(), "it has too many pieces")?;
            ensure(side.table.fits(self.shape.width, side.subwords.rows()), "its embeddings do not match its pieces")?;
            ensure(side.words.len() == side.counts.len(), "its word counts do not match its words")?;
        }
        Ok(())
    }
}

impl Side {
    /// A word's place by frequency, and its count up to 255, if training saw it more than once.
    pub(crate) fn frequency(&self, word: &str) -> Option<(usize, u8)> {
        self.words.id(word).map(|id| (id.index(), self.counts[id.index()]))
    }
}

/// One direction of a [`NeuralModel`].
#[derive(Clone, Debug)]
pub struct Network {
    pub(super) model: Arc<NeuralModel>,
    from: usize,
}

impl Network {
    /// The network from `from` to `to`, if `store` has a model for the two in either order.
    pub fn load(from: &str, to: &str, store: &Store) -> Result<Option<Self>, PackError> {
        let names = [NeuralModel::part_name(from, to), NeuralModel::part_name(to, from)];
        let Some(from) = names.iter().position(|name| store.contains(name)) else { return Ok(None) };
        Ok(Some(Self { model: store.shared(&names[from])?, from }))
    }

    /// The same direction of another model of the same languages.
    #[must_use]
    pub fn with_model(&self, model: NeuralModel) -> Self {
        Self { model: Arc::new(model), from: self.from }
    }

    /// The other direction.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self { model: Arc::clone(&self.model), from: 1 - self.from }
    }

    pub(crate) fn source(&self) -> &Side {
        &self.model.sides[self.from]
    }

    pub(crate) fn target(&self) -> &Side {
        &self.model.sides[1 - self.from]
    }
}
