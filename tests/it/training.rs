//! Tests of: training.
