//! Word and phrase classes.
