//! The training pipeline of the phrase engine: sentence pairs and a [`Recipe`] in, a model out.
//!
//! A [`Trainer`] computes each stage when it is first needed and keeps the result, in memory and
//! optionally on disk. So an interrupted run resumes, and recipes share the stages they agree on.

mod alignment;
mod budget;
mod checkpoints;
mod corpus;
mod error;
mod model;
mod recipe;
mod reordering;
mod stages;
mod trainer;
mod tuning;

pub use error::TrainError;
pub use model::TrainedModel;
pub use recipe::{
    AlignmentRecipe, ClassModelRecipe, Extraction, Recipe, ReorderingRecipe, Representation, TemplateRecipe,
    TuningRecipe,
};
pub use trainer::{Progress, Trainer, TrainingData};
pub use tuning::Tuning;
