//! Encodings other than UTF-8, by way of `encoding_rs`.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

pub(super) fn name(label: &str) -> Option<String> {
    Some(encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?.name().to_ascii_lowercase())
}

pub(super) fn decode(name: &str, bytes: &[u8]) -> String {
    let encoding = encoding_rs::Encoding::for_label(name.as_bytes()).unwrap_or(encoding_rs::UTF_8);
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// The likeliest of all the world's legacy encodings, for corpora in other languages.
pub(super) fn guess_widely(bytes: &[u8]) -> Option<String> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, false);
    Some(detector.guess(None, Utf8Detection::Deny).name().to_ascii_lowercase())
}
