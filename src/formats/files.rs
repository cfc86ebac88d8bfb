//! The readers, on files.

use std::io::Read;
use std::path::Path;

use super::{Decoded, Encoding, Fault, FormatError, MAX_FILE_BYTES, Pairs, ReadOptions, bitext, decode, parse_bitext};

/// The text of a file in any encoding, plain or gzipped.
pub fn read_text(path: &Path, encoding: Option<&Encoding>) -> Result<Decoded, FormatError> {
    decode(&read_bytes(path)?, &path.display().to_string(), encoding)
}

/// The text of a whole stream. `name` is for error messages.
pub fn read_text_from(reader: impl Read, name: &str, encoding: Option<&Encoding>) -> Result<Decoded, FormatError> {
    decode(&read_all(reader).map_err(|fault| fault.in_file(name))?, name, encoding)
}

/// The lines of a file in any encoding, plain or gzipped. Blank lines are kept.
pub fn read_lines(path: &Path, encoding: Option<&Encoding>) -> Result<Vec<String>, FormatError> {
    Ok(read_text(path, encoding)?.text.lines().map(str::to_owned).collect())
}

/// The pairs in a file of any [`Format`](super::Format).
pub fn read_bitext(path: &Path, options: &ReadOptions) -> Result<Pairs, FormatError> {
    parse_bitext(&read_bytes(path)?, &path.display().to_string(), options)
}

/// The pairs in two files that match line for line.
pub fn read_parallel(source: &Path, target: &Path, options: &ReadOptions) -> Result<Pairs, FormatError> {
    let [first, second] = [source, target].map(|path| read_text(path, options.encoding.as_ref()));
    bitext::zip_lines([&first?, &second?], &target.display().to_string(), options)
        .map_err(|fault| fault.in_file(source.display()))
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, FormatError> {
    let read = || {
        let file = std::fs::File::open(path).map_err(Fault::Io)?;
        if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_FILE_BYTES as u64) {
            return Err(Fault::TooLarge(MAX_FILE_BYTES / 1_000_000));
        }
        read_all(file)
    };
    read().map_err(|fault| fault.in_file(path.display()))
}

/// Reads up to just over the limit, which decoding then enforces.
pub(super) fn read_all(reader: impl Read) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(Fault::Io)?;
    Ok(bytes)
}
