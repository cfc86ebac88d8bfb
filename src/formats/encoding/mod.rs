//! Bytes to text: unpacks gzip, then finds the encoding.

mod detect;
#[cfg_attr(target_arch = "wasm32", path = "browser.rs")]
#[cfg_attr(not(target_arch = "wasm32"), path = "native.rs")]
mod legacy;

use std::io::Read;

#[cfg(not(target_arch = "wasm32"))]
pub(super) use detect::{guess, unmarked_utf16};

use super::{Fault, FormatError};

/// The most bytes that a file may hold, after unpacking: 2 GB natively and 256 MB in the browser.
pub const MAX_FILE_BYTES: usize = if cfg!(target_arch = "wasm32") { 256_000_000 } else { 2_000_000_000 };
/// Real text packs about four to one, and repetitive XML thirty to one.
const MAX_PACKING_RATIO: usize = 200;
const ALWAYS_UNPACKED_BYTES: usize = 32_000_000;
pub(super) const GZIP_MAGIC: &[u8] = b"\x1F\x8B";

const NOT_TEXT: [(&[u8], &str); 8] = [
    (b"PK\x03\x04", "a zip archive, or an Excel or Word file"),
    (b"\xD0\xCF\x11\xE0", "an Excel or Word file"),
    (b"%PDF-", "a PDF file"),
    (b"\xFD7zXZ", "an xz archive"),
    (b"BZh91AY", "a bzip2 archive"),
    (b"\x28\xB5\x2F\xFD", "a zstd archive"),
    (b"\xFF\xFE\0\0", "in UTF-32, which is not read"),
    (b"\0\0\xFE\xFF", "in UTF-32, which is not read"),
];

/// A character encoding of the WHATWG Encoding Standard. Parse one from a label such as `sjis`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Encoding(std::borrow::Cow<'static, str>);

impl Encoding {
    pub(super) const UTF_8: Self = Self::named("utf-8");
    const UTF_16LE: Self = Self::named("utf-16le");
    const UTF_16BE: Self = Self::named("utf-16be");

    const fn named(name: &'static str) -> Self {
        Self(std::borrow::Cow::Borrowed(name))
    }

    /// The standard's name for it, in lower case.
    pub fn name(&self) -> &str {
        &self.0
    }

    pub(super) fn is_unicode(&self) -> bool {
        self.0.starts_with("utf-")
    }

    /// Bytes that mean nothing in this encoding become U+FFFD.
    pub(super) fn decode(&self, bytes: &[u8]) -> String {
        if *self == Self::UTF_8 { String::from_utf8_lossy(bytes).into_owned() } else { legacy::decode(&self.0, bytes) }
    }
}

impl std::str::FromStr for Encoding {
    type Err = Fault;

    fn from_str(label: &str) -> Result<Self, Fault> {
        let lower = label.trim().to_ascii_lowercase();
        let standard = match lower.as_str() {
            "cp932" | "shiftjis" => "shift_jis",
            "eucjp" | "euc_jp" => "euc-jp",
            "utf16" => "utf-16",
            "utf-8-sig" => "utf-8",
            "latin-1" => "latin1",
            other => other,
        };
        legacy::name(standard).map(|name| Self(name.into())).ok_or_else(|| Fault::UnknownEncoding(label.to_owned()))
    }
}

/// The text of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    /// The text, without a byte-order mark, and with every line end as `\n`.
    pub text: String,
    /// The encoding that it was read in.
    pub encoding: Encoding,
    /// Whether the file's lines ended in `\r\n`.
    pub had_crlf: bool,
}

/// Decodes the bytes of a text file, which may be gzipped. `name` is for error messages.
///
/// A byte-order mark decides the encoding; failing that `encoding`; failing that it is detected.
pub fn decode(bytes: &[u8], name: &str, encoding: Option<&Encoding>) -> Result<Decoded, FormatError> {
    decode_bytes(bytes, encoding).map_err(|fault| fault.in_file(name))
}

pub(super) fn decode_bytes(bytes: &[u8], encoding: Option<&Encoding>) -> Result<Decoded, Fault> {
    let unpacked = bytes.starts_with(GZIP_MAGIC).then(|| gunzip(bytes)).transpose()?;
    let bytes = unpacked.as_deref().unwrap_or(bytes);
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Fault::TooLarge(MAX_FILE_BYTES / 1_000_000));
    }
    refuse_other_kinds(bytes)?;
    let (encoding, body) = match bytes {
        [0xEF, 0xBB, 0xBF, body @ ..] => (Encoding::UTF_8, body),
        [0xFF, 0xFE, body @ ..] => (Encoding::UTF_16LE, body),
        [0xFE, 0xFF, body @ ..] => (Encoding::UTF_16BE, body),
        _ => {
            (encoding.cloned().or_else(|| detect::unmarked_utf16(bytes)).unwrap_or_else(|| detect::guess(bytes)), bytes)
        }
    };
    let mut text = encoding.decode(body);
    let controls = text.bytes().take(4096).filter(|byte| matches!(byte, 0..=8 | 14..=25)).count();
    if controls > 4 + text.len().min(4096) / 50 {
        return Err(Fault::NotText("not text"));
    }
    let had_crlf = text.contains("\r\n");
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // Files that were joined with `cat` have marks in the middle, and DOS ended files with Ctrl-Z.
    if text.contains('\u{FEFF}') {
        text = text.trim_start_matches('\u{FEFF}').replace("\n\u{FEFF}", "\n");
    }
    text.truncate(text.trim_end_matches(['\u{1A}', '\0']).len());
    Ok(Decoded { text, encoding, had_crlf })
}

pub(super) fn refuse_other_kinds(bytes: &[u8]) -> Result<(), Fault> {
    NOT_TEXT.iter().find(|(magic, _)| bytes.starts_with(magic)).map_or(Ok(()), |(_, kind)| Err(Fault::NotText(kind)))
}

fn gunzip(bytes: &[u8]) -> Result<Vec<u8>, Fault> {
    let limit = bytes.len().saturating_mul(MAX_PACKING_RATIO).clamp(ALWAYS_UNPACKED_BYTES, MAX_FILE_BYTES);
    let mut unpacked = Vec::new();
    match flate2::read::MultiGzDecoder::new(bytes).take(limit as u64 + 1).read_to_end(&mut unpacked) {
        Err(_) => Err(Fault::Gzip),
        Ok(length) if length > limit && limit < MAX_FILE_BYTES => Err(Fault::TooCompressed(MAX_PACKING_RATIO)),
        Ok(_) => Ok(unpacked),
    }
}
