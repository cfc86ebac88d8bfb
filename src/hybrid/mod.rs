//! The combination of the engines.
