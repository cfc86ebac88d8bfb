//! What the Japanese models see of a word, and the relations that IPADIC's tags imply.

use crate::syntax::Relation;
use crate::syntax::linear::atom;
use crate::text::{Token, TokenKind};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    Noun,
    Predicate,
    Modifier,
    Particle,
    Auxiliary,
    Comma,
    Opening,
    Closing,
    #[default]
    Symbol,
}

impl Kind {
    pub fn of(token: &Token) -> Self {
        let is = |prefix: &str| token.tag.starts_with(prefix);
        match token.form.as_str() {
            "、" | "," | "，" => Self::Comma,
            "「" | "『" | "(" | "（" | "“" | "〈" | "《" => Self::Opening,
            "」" | "』" | ")" | "）" | "”" | "〉" | "》" => Self::Closing,
            _ if token.kind == TokenKind::Punctuation || is("記号") && !is("記号,アルファベット") => {
                Self::Symbol
            }
            _ if is("助詞") => Self::Particle,
            _ if is("動詞,自立") || is("形容詞,自立") => Self::Predicate,
            _ if is("助動詞") || is("動詞") || is("形容詞") => Self::Auxiliary,
            _ if ["副詞", "連体詞", "接続詞", "感動詞", "フィラー", "接頭詞"].into_iter().any(is) => {
                Self::Modifier
            }
            _ => Self::Noun,
        }
    }

    pub fn is_content(self) -> bool {
        matches!(self, Self::Noun | Self::Predicate | Self::Modifier)
    }

    pub fn is_punctuation(self) -> bool {
        matches!(self, Self::Comma | Self::Opening | Self::Closing | Self::Symbol)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Word {
    pub form: u32,
    pub lemma: u32,
    /// The tag's first field.
    pub class: u32,
    pub tag: u32,
    /// The conjugated form, whatever the conjugation type.
    pub inflection: u32,
    pub first_letter: u32,
    pub last_letter: u32,
    /// The scripts of the first and last letter.
    pub scripts: [u32; 2],
    pub kind: Kind,
}

impl Word {
    pub fn new(token: &Token) -> Self {
        let ends = [token.form.chars().next(), token.form.chars().next_back()].map(Option::unwrap_or_default);
        let spelling = |text: &str| atom(if token.kind == TokenKind::Number { "0" } else { text });
        Self {
            form: spelling(&token.form),
            lemma: spelling(&token.lemma),
            class: atom(token.tag.split(',').next().unwrap_or_default()),
            tag: atom(&token.tag),
            inflection: token.inflection.rsplit_once(',').map_or(0, |(_, form)| atom(form)),
            first_letter: ends[0].into(),
            last_letter: ends[1].into(),
            scripts: ends.map(script),
            kind: Kind::of(token),
        }
    }
}

fn script(letter: char) -> u32 {
    match letter {
        'ぁ'..='ゖ' => 1,
        'ァ'..='ヺ' | 'ー' => 2,
        '一'..='鿿' | '々' => 3,
        _ if letter.is_numeric() => 4,
        _ if letter.is_alphabetic() => 5,
        _ => 6,
    }
}

/// The word that heads a bunsetsu: the last of its first run of content words, less light verbs and formal nouns.
pub fn head_word(chunk: &[Token]) -> usize {
    let is_content = |token: &Token| Kind::of(token).is_content();
    let Some(first) = chunk.iter().position(is_content) else { return 0 };
    let continues = |pair: &[Token]| {
        let is_light = pair[0].tag.contains("サ変接続") && Kind::of(&pair[1]) == Kind::Predicate;
        let follows_predicate = Kind::of(&pair[0]) == Kind::Predicate && Kind::of(&pair[1]) == Kind::Noun;
        (is_content(&pair[1]) || pair[1].form == "・") && !is_light && !follows_predicate
    };
    first + chunk[first..].windows(2).take_while(|pair| continues(pair)).count()
}

/// How a word depends on the head of its own bunsetsu.
pub fn inner_relation(token: &Token, precedes_head: bool) -> Relation {
    match Kind::of(token) {
        kind if kind.is_punctuation() => Relation::Punct,
        _ if precedes_head && token.tag.starts_with("名詞,数") => Relation::Nummod,
        _ if precedes_head => Relation::Compound,
        Kind::Particle if token.tag.contains("接続助詞") || token.tag.contains("終助詞") => Relation::Mark,
        Kind::Particle => Relation::Case,
        Kind::Noun => Relation::Mark,
        _ => Relation::Aux,
    }
}

/// How one bunsetsu depends on another.
pub fn outer_relation(chunk: &[Token], parent: &[Token]) -> Relation {
    let is_clause =
        |chunk: &[Token]| chunk.iter().any(|token| matches!(Kind::of(token), Kind::Predicate | Kind::Auxiliary));
    let head = &chunk[head_word(chunk)];
    let last = chunk.iter().rfind(|token| !Kind::of(token).is_punctuation()).unwrap_or(head);
    let ends_in_particle = Kind::of(last) == Kind::Particle;
    let modifies_noun = Kind::of(&parent[head_word(parent)]) == Kind::Noun;
    match last.form.as_str() {
        _ if head.tag.starts_with("接続詞") => Relation::Cc,
        _ if head.tag.starts_with("感動詞") => Relation::Discourse,
        _ if head.tag.starts_with("連体詞") => Relation::Det,
        _ if head.tag.starts_with("副詞") => Relation::Advmod,
        "と" | "って" if is_clause(chunk) && last.tag.contains("格助詞") => Relation::Ccomp,
        _ if is_clause(chunk) && modifies_noun && !ends_in_particle => Relation::Acl,
        _ if is_clause(chunk) => Relation::Advcl,
        "が" | "は" | "も" if chunk.iter().filter(|token| Kind::of(token) == Kind::Particle).count() == 1 => {
            Relation::Nsubj
        }
        "を" => Relation::Obj,
        "の" => Relation::Nmod,
        _ if is_clause(parent) => Relation::Obl,
        _ => Relation::Nmod,
    }
}
