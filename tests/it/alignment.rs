//! Tests of: alignment.
