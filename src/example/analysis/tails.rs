//! The function words that follow a Japanese content word: which they are, and what they mean.
//!
//! Set phrases such as ことができる and の上に count as function words here, although they are several
//! bunsetsu, because English has an auxiliary or a preposition for them.

use super::word::sense;
use super::{Draft, Marks, is_listed};
use crate::text::{Token, TokenKind};

/// Content words that are auxiliaries when the tail so far ends in one of the first list.
const AUXILIARIES: [(&str, &str); 9] = [
    ("ことが ことは ことも こと 事が 事は", "できる 出来る ある ない"),
    ("ことに ように 事に", "する なる"),
    ("うと", "する"),
    ("かも", "しれる 知れる"),
    ("なければ なくては なきゃ ないと ねば なくちゃ ては では ちゃ じゃ", "なる いける いく だめ ダメ 駄目"),
    ("ても でも て ば たら ほうが 方が", "いい よい 良い かまう 構う"),
    ("では じゃ でも くは くも はずが はずは わけが わけでは つもりは", "ある ない"),
    ("て で", "下さる くださる 欲しい ほしい いただく 頂く いただける もらう もらえる くれる"),
    ("に", "違い ちがい"),
];
const FORMAL_NOUNS: &str = "の ん こと 事 はず つもり よう わけ みたい ほう 方 もん";
const PLACE_NOUNS: &str = "上 中 下 前 後 あと ため 為 間 そば よう 代わり かわり おかげ せい こと 事 方 ほう";
/// Suffixes that English has prepositions for.
const PLACE_SUFFIXES: &str = "内 後 前 頃 ごろ 以内 以来 以外 以降";
const TIME_NOUNS: &str = "時 とき 前 後 あと ため 為 間 うち まま ところ";

/// What a run of function words follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stem {
    Nominal,
    Predicate,
}

pub fn has_tag(token: &Token, prefix: &str) -> bool {
    token.tag.starts_with(prefix)
}

pub fn is_opening(token: &Token) -> bool {
    token.kind == TokenKind::Punctuation && is_listed("「 『 ( “ 〈 《 【 [", &token.form)
}

fn is_auxiliary(token: &Token) -> bool {
    let prefixes =
        ["助動詞", "動詞,非自立", "動詞,接尾", "形容詞,非自立", "形容詞,接尾", "名詞,接尾,助動詞語幹", "名詞,特殊"];
    prefixes.iter().any(|prefix| has_tag(token, prefix))
}

/// Where the function words that start at token `start` end.
pub fn end(tokens: &[Token], start: usize, mut stem: Stem) -> usize {
    let mut text = String::new();
    for (at, token) in tokens.iter().enumerate().skip(start) {
        let (previous, next) = (&tokens[at - 1], tokens.get(at + 1));
        let next_is = |list: &str| next.is_some_and(|next| is_listed(list, &next.form));
        let ends_in = |list: &str| list.split(' ').any(|ending| text.ends_with(ending));
        let follows_clause = stem == Stem::Predicate && !previous.inflection.is_empty();
        let continues = match token.kind {
            TokenKind::Protected | TokenKind::Number => false,
            TokenKind::Punctuation => !is_opening(token) && !is_listed("% $ & +", &token.form),
            _ if has_tag(token, "助詞") => true,
            _ if previous.kind == TokenKind::Punctuation => has_tag(token, "助動詞"),
            _ if is_auxiliary(token) => stem == Stem::Predicate || !has_tag(token, "動詞"),
            _ if follows_clause && has_tag(token, "名詞,非自立") && is_listed(FORMAL_NOUNS, &token.form) => true,
            _ if follows_clause && is_listed(TIME_NOUNS, &token.form) => !next_is("が を の"),
            _ if text == "の" && is_listed(PLACE_NOUNS, &token.form) => {
                next_is("に で へ から を の な まで は が 、")
            }
            _ if token.form == "みたい" => true,
            _ if text.is_empty() && is_listed(PLACE_SUFFIXES, &token.form) && previous.tag.starts_with("名詞") => {
                !previous.tag.contains("副詞可能")
            }
            _ if token.lemma == "ない" && (text.is_empty() && stem == Stem::Predicate || ends_in("違い ちがい")) => {
                true
            }
            _ if stem == Stem::Nominal && !ends_in("では じゃ かも") => token.lemma == "違い" && text == "に",
            _ => AUXILIARIES.iter().any(|(before, lemmas)| is_listed(lemmas, &token.lemma) && ends_in(before)),
        };
        if !continues {
            return at;
        }
        text += &token.form;
        stem = if token.inflection.is_empty() { stem } else { Stem::Predicate };
    }
    tokens.len()
}

/// Where the copula starts among the function words after a noun.
pub fn copula(tail: &[Token]) -> Option<usize> {
    let starts_copula = |at: usize| {
        let (token, rest) = (&tail[at], &tail[at + 1..]);
        let goes_on = rest.iter().any(|token| !token.inflection.is_empty());
        match token.form.as_str() {
            "な" => {
                has_tag(token, "助動詞") && rest.first().is_some_and(|next| is_listed("の ん ので のに", &next.form))
            }
            "で" | "じゃ" | "かも" | "に" => goes_on && !rest.iter().any(|token| token.form == "な"),
            "なら" => false,
            _ => has_tag(token, "助動詞"),
        }
    };
    (0..tail.len()).find(|&at| starts_copula(at))
}

/// Whether a function word at the end of a clause ties it to its parent.
pub fn connects(token: &Token) -> bool {
    token.kind == TokenKind::Punctuation
        || has_tag(token, "助詞")
        || has_tag(token, "名詞") && !is_listed("そう はず つもり", &token.form)
        || has_tag(token, "助動詞") && is_listed("たら だら なら な", &token.form)
}

/// Fills in what an auxiliary or a final particle means. Politeness and emphasis mean nothing.
pub fn interpret(draft: &mut Draft, tail: &[Token], at: usize, previous: &Token) {
    let token = &tail[at];
    let is_last = tail[at + 1..].iter().all(|next| next.tag.contains("終助詞") || next.kind == TokenKind::Punctuation);
    let (marks, name) = match token.lemma.as_str() {
        "ない" | "ぬ" => (Marks::NEGATIVE, ""),
        "ん" if has_tag(token, "助動詞") => (Marks::NEGATIVE, ""),
        "まい" => (Marks::NEGATIVE, "だろう"),
        "な" if token.tag.contains("終助詞") && has_tag(previous, "動詞") => (Marks::NEGATIVE, "!"),
        "た" | "だ" if token.inflection.starts_with("特殊・タ") && !token.inflection.contains("仮定") => {
            (Marks::PAST, "")
        }
        "か" | "かい" | "かしら" | "っけ" | "だい" if is_last => (Marks::QUESTION, ""),
        "て" | "で" if is_last && has_tag(token, "助詞") => (Marks::NONE, "ください"),
        // These only ever come negated, and the whole is not negative.
        "しれる" | "知れる" | "違い" | "ちがい" => (Marks::NEGATIVE, ""),
        "かも" => (Marks::NONE, "かも"),
        "に" if tail.get(at + 1).is_some_and(|next| is_listed("違い ちがい", &next.form)) => {
            (Marks::NONE, "違い")
        }
        _ if has_tag(token, "助詞") => (Marks::NONE, ""),
        "ます" | "です" | "だ" | "の" | "ん" | "ござる" | "する" | "なさる" | "いたす" | "じゃ"
            if !is_command(token) =>
        {
            (Marks::NONE, "")
        }
        "ある" if !tail[..at].iter().any(|before| is_listed("こと 事", &before.form)) && previous.form != "て" => {
            (Marks::NONE, "")
        }
        "う" if is_listed("だろ でしょ あろ", &previous.form) => (Marks::NONE, "だろう"),
        "くださる" | "下さる" | "くれる" if is_command(token) => (Marks::NONE, "ください"),
        _ if is_command(token) && is_listed("なさる する", &token.lemma) => (Marks::NONE, "!"),
        "いる" | "てる" | "でる" | "おる" | "とる" => (Marks::NONE, "いる"),
        "しまう" | "ちゃう" | "じゃう" | "ちまう" => (Marks::NONE, "しまう"),
        "れる" | "られる" => (Marks::NONE, "れる"),
        "せる" | "させる" => (Marks::NONE, "せる"),
        "できる" | "出来る" => (Marks::NONE, "できる"),
        "なる" | "いける" => (Marks::NONE, "なる"),
        "いい" | "よい" | "良い" => (Marks::NONE, "いい"),
        "ほしい" | "欲しい" => (Marks::NONE, "ほしい"),
        "くれる" | "くださる" | "下さる" | "もらえる" | "いただける" => (Marks::NONE, "くれる"),
        "ほう" | "方" => (Marks::NONE, "ほう"),
        "とき" | "時" => (Marks::NONE, "とき"),
        "こと" | "事" if tail[at..].iter().all(|next| !is_listed("ある ない", &next.lemma)) => (Marks::NONE, ""),
        "こと" | "事" => (Marks::NONE, "こと"),
        lemma => (Marks::NONE, lemma),
    };
    (draft.class.marks, draft.class.sense) = (marks, if name == "ある" { 0 } else { sense(name) });
}

pub fn is_command(token: &Token) -> bool {
    token.inflection.contains("命令")
}
