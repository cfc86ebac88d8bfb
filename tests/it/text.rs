//! Tests of: text.
