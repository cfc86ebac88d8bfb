//! The whole state of a training run, and its file.

use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::TrainError;
use super::matrix::Matrix;
use super::network::initial_weights;
use crate::neural::shape::Shape;
use crate::neural::subwords::Subwords;
use crate::pack::write_atomically;

const MAGIC: &[u8; 8] = b"TYKUckp1";

/// A network in 32-bit floats, with all that is needed to go on training it.
pub struct Checkpoint {
    pub(super) step: u32,
    pub(super) shape: Shape,
    pub(super) subwords: [Subwords; 2],
    pub(super) weights: Vec<Matrix>,
    /// The optimiser's memory for each of `weights`.
    pub(super) moments: Vec<Matrix>,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    step: u32,
    shape: Shape,
    subwords: [Subwords; 2],
    matrices: Vec<ByteBuf>,
}

impl Checkpoint {
    pub(super) fn new(shape: Shape, subwords: [Subwords; 2], seed: u64) -> Self {
        let weights = initial_weights(&shape, subwords.each_ref().map(Subwords::rows), seed);
        let moments_of = |(index, matrix): (usize, &Matrix)| {
            Matrix::zeros(matrix.rows * if index + 2 < weights.len() { 1 } else { 2 }, matrix.columns)
        };
        Self { step: 0, shape, subwords, moments: weights.iter().enumerate().map(moments_of).collect(), weights }
    }

    /// Reads a checkpoint, or gives `None` if there is no such file.
    pub fn read(path: &Path) -> Result<Option<Self>, TrainError> {
        let unusable = |reason: String| TrainError::Checkpoint { path: path.to_owned(), reason };
        match std::fs::read(path) {
            Ok(bytes) => {
                Self::decode(&bytes).map(Some).ok_or_else(|| unusable("it is damaged, or not a checkpoint".to_owned()))
            }
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(unusable(error.to_string())),
        }
    }

    fn decode(bytes: &[u8]) -> Option<Self> {
        let (body, checksum) = bytes.strip_prefix(MAGIC)?.split_last_chunk()?;
        (crc32fast::hash(body) == u32::from_le_bytes(*checksum)).then_some(())?;
        let stored: Stored = postcard::from_bytes(body).ok()?;
        stored.shape.validate().ok()?;
        let mut checkpoint = Self { step: stored.step, ..Self::new(stored.shape, stored.subwords, 0) };
        let mut matrices = stored.matrices.iter();
        for matrix in checkpoint.weights.iter_mut().chain(&mut checkpoint.moments) {
            let bytes = matrices.next().filter(|bytes| bytes.len() == size_of_val(&**matrix))?;
            matrix.iter_mut().zip(bytes.as_chunks().0).for_each(|(value, bytes)| *value = f32::from_le_bytes(*bytes));
        }
        Some(checkpoint)
    }

    pub(super) fn write(&self, path: &Path) -> Result<(), TrainError> {
        let bytes_of = |matrix: &Matrix| {
            ByteBuf::from(matrix.iter().map(|value| value.to_le_bytes()).collect::<Vec<_>>().into_flattened())
        };
        let matrices = self.weights.iter().chain(&self.moments).map(bytes_of).collect();
        let stored = Stored { step: self.step, shape: self.shape, subwords: self.subwords.clone(), matrices };
        let mut file = postcard::to_extend(&stored, MAGIC.to_vec()).expect("all lengths are known");
        file.extend(crc32fast::hash(&file[MAGIC.len()..]).to_le_bytes());
        Ok(write_atomically(path, &file)?)
    }
}
