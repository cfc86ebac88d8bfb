//! The phrase decoder.
