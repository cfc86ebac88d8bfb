//! One part's file: a fixed header, then Brotli-compressed postcard. See `docs/model-format.md`.

use brotli_decompressor::{BrotliDecompressStream, BrotliResult, BrotliState, StandardAlloc};
use serde::{Serialize, de::DeserializeOwned};

use super::PackError;

const MAGIC: &[u8; 4] = b"TYKU";
const HEADER_LEN: usize = 22;
/// Keeps a damaged or hostile file from exhausting memory.
const MAX_PAYLOAD_LEN: usize = 1 << 31;

/// A read-only model that is stored as one file.
pub trait Part: Serialize + DeserializeOwned {
    /// Four bytes that tell this type's files from every other's.
    const KIND: &'static [u8; 4];
    /// The layout's version. Raise it when the fields change, and teach [`Part::migrate`] the old one.
    const VERSION: u16 = 1;
    /// Brotli quality. 11 is about a tenth smaller than 9 and twenty times slower to write.
    const COMPRESSION: i32 = 9;

    /// Checks every invariant that a query relies on, so that no file can make one panic or loop.
    fn validate(&self) -> Result<(), String>;

    /// Reads the postcard payload of an older `version`.
    fn migrate(version: u16, _payload: &[u8]) -> Result<Self, String> {
        Err(format!("no release wrote format version {version}"))
    }
}

/// Encodes a part as the bytes of its file.
#[cfg(not(target_arch = "wasm32"))]
pub fn seal<T: Part>(part: &T) -> Vec<u8> {
    let payload = postcard::to_allocvec(part).expect("parts hold only sequences of known length");
    let params = brotli::enc::BrotliEncoderParams { quality: T::COMPRESSION, lgwin: 22, ..Default::default() };
    let mut body = Vec::new();
    brotli::BrotliCompress(&mut payload.as_slice(), &mut body, &params).expect("memory can be read and written");

    let mut file = Vec::with_capacity(HEADER_LEN + body.len());
    file.extend(MAGIC);
    file.extend(T::KIND);
    file.extend(T::VERSION.to_le_bytes());
    file.extend((payload.len() as u32).to_le_bytes());
    file.extend((body.len() as u32).to_le_bytes());
    file.extend(crc32fast::hash(&body).to_le_bytes());
    file.extend(body);
    file
}

/// Decodes and validates the bytes of a part's file. `name` is for error messages.
pub fn unseal<T: Part>(name: &str, file: &[u8]) -> Result<T, PackError> {
    let truncated = |expected: u64| PackError::Truncated { name: name.to_owned(), found: file.len() as u64, expected };
    let (header, body) = file.split_at_checked(HEADER_LEN).ok_or_else(|| truncated(HEADER_LEN as u64))?;
    if &header[..4] != MAGIC {
        return Err(PackError::corrupt(name, "it is not a Taiyaku model file"));
    }
    if &header[4..8] != T::KIND {
        return Err(PackError::corrupt(name, "it holds another kind of model"));
    }
    let version = u16::from_le_bytes([header[8], header[9]]);
    if version > T::VERSION {
        return Err(PackError::Newer { name: name.to_owned(), found: version, supported: T::VERSION });
    }
    let field = |at: usize| u32::from_le_bytes([header[at], header[at + 1], header[at + 2], header[at + 3]]);
    let (payload_len, body_len, checksum) = (field(10) as usize, field(14), field(18));
    if body.len() < body_len as usize {
        return Err(truncated(HEADER_LEN as u64 + u64::from(body_len)));
    }
    if crc32fast::hash(body) != checksum {
        return Err(PackError::corrupt(name, "its checksum does not match"));
    }
    let payload = decompress(body, payload_len).map_err(|reason| PackError::corrupt(name, reason))?;
    if version == T::VERSION { from_payload(name, &payload) } else { validated(name, T::migrate(version, &payload)) }
}

/// Decodes and validates bare postcard bytes, with no checksum: the entry point for fuzzers.
pub fn from_payload<T: Part>(name: &str, payload: &[u8]) -> Result<T, PackError> {
    validated(name, postcard::from_bytes(payload).map_err(|error| error.to_string()))
}

fn validated<T: Part>(name: &str, part: Result<T, String>) -> Result<T, PackError> {
    part.and_then(|part| part.validate().map(|()| part)).map_err(|reason| PackError::corrupt(name, reason))
}

fn decompress(body: &[u8], payload_len: usize) -> Result<Vec<u8>, &'static str> {
    if payload_len >= MAX_PAYLOAD_LEN {
        return Err("it claims to unpack to 2 GB or more");
    }
    let (mut payload, mut unread, mut read, mut written) = (Vec::new(), body.len(), 0, 0);
    let mut state = BrotliState::new(StandardAlloc::default(), StandardAlloc::default(), StandardAlloc::default());
    loop {
        // The stated length is only a claim, so room grows no faster than real data plausibly needs.
        let room = payload_len.min(body.len().max(written).saturating_mul(8)) + 1;
        payload.reserve_exact(room - payload.len());
        payload.resize(room, 0);
        let (mut free, mut total) = (room - written, 0);
        match BrotliDecompressStream(
            &mut unread,
            &mut read,
            body,
            &mut free,
            &mut written,
            &mut payload,
            &mut total,
            &mut state,
        ) {
            BrotliResult::ResultSuccess if written == payload_len => break,
            BrotliResult::NeedsMoreOutput if written <= payload_len => {}
            _ => return Err("it does not unpack"),
        }
    }
    payload.truncate(payload_len);
    Ok(payload)
}
