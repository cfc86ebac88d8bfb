//! Recognises languages by the tags and names that files give them, and by their text.

use std::ops::RangeInclusive;

/// Each language's code, then what else files call it.
const NAMES: [&str; 12] = [
    "ja jp jpn japanese 日本語 日本語訳 日 和文 和訳 日文",
    "en eng english 英語 英語訳 英 英文 英訳 英语 englisch",
    "zh zho chi cmn chinese 中国語 中文",
    "de deu ger german deutsch ドイツ語",
    "fr fra fre french français フランス語",
    "es spa spanish español スペイン語",
    "it ita italian italiano",
    "pt por portuguese português",
    "nl nld dutch nederlands",
    "sv swe swedish svenska",
    "ko kor korean 한국어 韓国語",
    "ru rus russian русский ロシア語",
];
const ENGLISH_WORDS: &str = "the of to and is you that it he she for have my this are with what not i be at";

/// The code that a tag such as `en-US`, `JA` or `Japanese (Japan)` stands for.
pub(super) fn code(tag: &str) -> String {
    let primary = tag.trim().split(['-', '_', '(', '（']).next().unwrap_or_default().trim().to_lowercase();
    known(&primary).map_or(primary, str::to_owned)
}

/// The code of the language that has this lower-case name.
pub(super) fn known(name: &str) -> Option<&'static str> {
    NAMES.iter().find(|names| names.split(' ').any(|known| known == name))?.split(' ').next()
}

fn letters(code: &str) -> Option<&'static [RangeInclusive<char>]> {
    Some(match code {
        "ja" => &['ぁ'..='ヿ', '一'..='鿿', 'ｦ'..='ﾟ'],
        "zh" => &['一'..='鿿'],
        "ko" => &['가'..='힣'],
        "ru" => &['А'..='я'],
        _ if known(code).is_some() => &[],
        _ => return None,
    })
}

/// How much `texts` look like the language `tag`: 1 if all are in its script, and more for English
/// that has English words. A language that is not known fits anything.
pub(super) fn fit(tag: &str, texts: &[&str]) -> f32 {
    let code = code(tag);
    let Some(letters) = letters(&code) else { return 1.0 };
    let score = |text: &&str| {
        if !letters.is_empty() {
            return f32::from(text.chars().any(|c| letters.iter().any(|range| range.contains(&c))));
        }
        let latin = text.chars().filter(char::is_ascii_alphabetic).count();
        let is_latin = latin > 4 * text.chars().filter(|&c| c > '\u{36F}' && c.is_alphabetic()).count();
        let is_english = |word: &str| ENGLISH_WORDS.split(' ').any(|common| common.eq_ignore_ascii_case(word));
        f32::from(is_latin) + f32::from(code == "en" && is_latin && text.split([' ', '\'']).take(50).any(is_english))
    };
    texts.iter().map(score).sum::<f32>() / texts.len().max(1) as f32
}
