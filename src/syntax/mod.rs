//! Taggers and dependency parsers.
