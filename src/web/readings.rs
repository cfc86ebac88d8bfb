//! How Japanese words are read, for furigana and romaji.

use serde::Serialize;

use super::offsets::Utf16;
use crate::lexicon::romanise;
use crate::text::{Pos, Span, Token};

/// A word with its endings, as a learner's text would space it: 行きました is one.
#[derive(Serialize)]
pub struct Reading {
    span: Span,
    kana: String,
    romaji: String,
}

pub fn readings(text: &str, tokens: &[Token]) -> Vec<Reading> {
    let mut offsets = Utf16::of(text);
    let read = |word: &[Token]| {
        let is_read = word.iter().all(|token| !token.reading.is_empty());
        let katakana = word.iter().filter(|_| is_read).flat_map(|token| token.reading.chars());
        Reading {
            span: offsets.span(Span::new(word[0].span.start, word[word.len() - 1].span.end)),
            kana: katakana.map(hiragana).collect(),
            romaji: romanise(&word.iter().map(spoken).collect::<String>()),
        }
    };
    tokens.chunk_by(is_ending).map(read).collect()
}

fn is_ending(stem: &Token, next: &Token) -> bool {
    let is_copula = matches!(next.lemma.as_str(), "だ" | "です") && !next.inflection.contains("特殊・タ");
    let is_link = next.tag.contains("接続助詞") && matches!(next.form.as_str(), "て" | "で" | "ば");
    let is_auxiliary = next.tag.starts_with("助動詞") && !is_copula || next.tag.starts_with("動詞,接尾");
    stem.span.end == next.span.start && !stem.inflection.is_empty() && (is_link || is_auxiliary)
}

/// Three particles are not said as they are spelt.
fn spoken(token: &Token) -> String {
    let is_particle = token.tag.starts_with("助詞");
    let may_end_in_particle = is_particle || matches!(token.pos, Pos::Intj | Pos::Cconj);
    match token.form.as_str() {
        "へ" if is_particle => "エ".to_owned(),
        "を" => "オ".to_owned(),
        "。" => ".".to_owned(),
        "、" => ",".to_owned(),
        "「" | "『" => "“".to_owned(),
        "」" | "』" => "”".to_owned(),
        form if may_end_in_particle && form.ends_with('は') => {
            format!("{}ワ", token.reading.strip_suffix('ハ').unwrap_or_default())
        }
        form if token.reading.is_empty() => form.to_owned(),
        _ => token.reading.clone(),
    }
}

fn hiragana(kana: char) -> char {
    let shifted = char::from_u32((kana as u32).wrapping_sub('ァ' as u32 - 'ぁ' as u32));
    shifted.filter(|_| ('ァ'..='ヶ').contains(&kana)).unwrap_or(kana)
}
