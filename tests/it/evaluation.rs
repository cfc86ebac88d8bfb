//! Tests of: evaluation.
