//! Other tools' files: text in any encoding, sentence pairs in any layout, and Moses's formats.
//!
//! Every reader works on bytes, so the page and the command line share it. Functions named `read_*`
//! only add the file system.

#[cfg(not(target_arch = "wasm32"))]
pub mod arpa;
mod bitext;
mod encoding;
mod error;
#[cfg(not(target_arch = "wasm32"))]
mod escape;
#[cfg(not(target_arch = "wasm32"))]
mod files;
#[cfg(not(target_arch = "wasm32"))]
pub mod moses;
#[cfg(not(target_arch = "wasm32"))]
mod stream;
#[cfg(not(target_arch = "wasm32"))]
pub mod tatoeba;

pub use bitext::{Format, Notice, Pairs, ReadOptions, SkipReason, Skipped, parse_bitext, write_bitext};
pub use encoding::{Decoded, Encoding, MAX_FILE_BYTES, decode};
pub use error::{Fault, FormatError};
#[cfg(not(target_arch = "wasm32"))]
pub use files::{read_bitext, read_lines, read_parallel, read_text, read_text_from};
#[cfg(not(target_arch = "wasm32"))]
pub use stream::LineStream;
