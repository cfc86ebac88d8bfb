//! The small neural model.
