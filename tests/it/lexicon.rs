//! Tests of: lexicon.
