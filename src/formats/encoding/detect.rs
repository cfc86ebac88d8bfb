//! Finds the encoding of bytes that have no byte-order mark.
//!
//! A statistical detector needs paragraphs, and a glossary may be one line. So the Japanese
//! encodings are tried first, and the detector is asked only about longer text that fits them badly.

use super::{Encoding, legacy};

const SAMPLE_BYTES: usize = 1 << 16;
/// The fewest non-ASCII bytes on which the statistical detector is believed.
const ENOUGH_EVIDENCE: usize = 200;

/// UTF-16 shows itself by zero bytes, mostly on one side: they are the halves of ASCII characters.
pub(in crate::formats) fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let count = |zero: usize| {
        let is_ascii = |pair: &&[u8]| pair[zero] == 0 && matches!(pair[1 - zero], b'\t' | b'\n' | b'\r' | b' '..=b'~');
        sample.chunks_exact(2).filter(is_ascii).count()
    };
    let (little, big) = (count(1), count(0));
    let is_stray = little.max(big) * 40 < sample.len() && std::str::from_utf8(bytes).is_ok();
    (little.max(big) * 400 > sample.len() && !is_stray).then_some(if little >= big {
        Encoding::UTF_16LE
    } else {
        Encoding::UTF_16BE
    })
}

/// The likeliest of the encodings that agree with ASCII.
pub(in crate::formats) fn guess(bytes: &[u8]) -> Encoding {
    let Some(first) = bytes.iter().position(|byte| !byte.is_ascii()) else {
        let is_jis = bytes.contains(&0x1B) && bytes.windows(3).any(|escape| escape == b"\x1B$B");
        return if is_jis { Encoding::named("iso-2022-jp") } else { Encoding::UTF_8 };
    };
    if is_mostly_utf8(bytes) {
        return Encoding::UTF_8;
    }
    if let Some(declared) = declared(bytes).filter(|declared| !declared.is_unicode()) {
        return declared;
    }
    let sample = &bytes[first.saturating_sub(1)..bytes.len().min(first + SAMPLE_BYTES)];
    let [shift_jis, euc] = ["shift_jis", "euc-jp"].map(|name| {
        let text = legacy::decode(name, sample);
        (
            japaneseness(&text),
            text.matches(|c| matches!(c, 'ぁ'..='ヶ')).count(),
            text.matches('\u{FFFD}').count(),
            name,
        )
    });
    let (score, kana, errors, name) = shift_jis.max(euc);
    let evidence = sample.iter().filter(|byte| !byte.is_ascii()).count();
    if (score <= 0 || kana * 50 < evidence || errors * 200 > evidence)
        && evidence >= ENOUGH_EVIDENCE
        && let Some(name) = legacy::guess_widely(sample)
    {
        return Encoding(name.into());
    }
    Encoding::named(if score > 0 { name } else { "windows-1252" })
}

/// A few damaged bytes must not turn a whole UTF-8 file into another encoding.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    bad == 0 || good >= 3 * bad
}

/// The encoding that an XML declaration or an HTML `meta` element names.
fn declared(bytes: &[u8]) -> Option<Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]).to_ascii_lowercase();
    let (_, rest) = head
        .split_once("encoding=")
        .or_else(|| head.split_once("charset="))
        .filter(|_| head.trim_start().starts_with('<'))?;
    rest.trim_start_matches(['"', '\'']).split(['"', '\'', '>', ' ', ';']).next()?.parse().ok()
}

/// Positive for real Japanese. Western text read this way has lone kanji in the middle of its words.
fn japaneseness(text: &str) -> i64 {
    let chars: Vec<char> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    let score = |around: &[char]| {
        let is_lone = around[0].is_ascii() && around[2].is_ascii();
        let is_in_word = around[0].is_ascii_alphabetic() || around[2].is_ascii_lowercase();
        match around[1] {
            c if c.is_ascii() => 0,
            _ if is_lone && is_in_word => -2,
            'ぁ'..='ヶ' | 'ー' | '、' | '。' => 3,
            '一'..='鿿' | '\u{3000}'..='\u{303F}' | '！'..='～' => 2,
            'ｦ'..='ﾟ' => i64::from(!is_lone && matches!(around[2], 'ﾞ' | 'ﾟ' | 'ｰ')),
            '\u{FFFD}' | '\u{80}'..='\u{9F}' | '\u{E000}'..='\u{F8FF}' => -8,
            _ => 0,
        }
    };
    chars.windows(3).map(score).sum()
}
