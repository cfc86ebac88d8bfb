//! Weight training.
