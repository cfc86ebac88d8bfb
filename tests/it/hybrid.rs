//! Tests of: hybrid.
