//! The few words of each language that the hybrid must recognise. Other languages get punctuation only.

use crate::lexicon::{EnglishForm, english_lemmas};
use crate::text::{Pos, Token};

/// Markers of negation, tense, questions and clause ends.
pub struct Cues {
    pub is_japanese: bool,
    pub full_stop: &'static str,
    /// What ends a translated clause that is not the last.
    pub clause_end: &'static str,
    /// Words that start a clause which can stand alone, when they follow a comma.
    pub connectives: &'static [&'static str],
    /// An article's forms before a consonant and before a vowel.
    article: Option<[&'static str; 2]>,
    negations: &'static [&'static str],
    /// Runs of words whose negations cancel or are only polite.
    false_negations: &'static [&'static [&'static str]],
    question_particles: &'static [&'static str],
}

const GENERIC: Cues = Cues {
    is_japanese: false,
    full_stop: ".",
    clause_end: ",",
    connectives: &[],
    article: None,
    negations: &[],
    false_negations: &[],
    question_particles: &[],
};

const ENGLISH: Cues = Cues {
    article: Some(["a", "an"]),
    connectives: &[
        "and", "but", "so", "or", "yet", "which", "while", "although", "though", "however", "because", "as", "where",
    ],
    negations: &[
        "not", "n't", "no", "never", "nothing", "nobody", "none", "neither", "nor", "nowhere", "without", "hardly",
        "seldom", "rarely", "scarcely", "unless", "cannot",
    ],
    ..GENERIC
};

const JAPANESE: Cues = Cues {
    is_japanese: true,
    full_stop: "。",
    // A finished predicate cannot take a comma.
    clause_end: "。",
    article: None,
    connectives: &[],
    negations: &[
        "ない",
        "なかっ",
        "なく",
        "なけれ",
        "なきゃ",
        "ず",
        "ぬ",
        "ませ",
        "まい",
        "無い",
        "無かっ",
        "無く",
        "なし",
    ],
    false_negations: &[
        &["なけれ", "ば", "なら", "ない"],
        &["なけれ", "ば", "なら", "なかっ"],
        &["なけれ", "ば", "なり", "ませ"],
        &["なけれ", "ば", "いけ", "ない"],
        &["なく", "て", "は", "なら", "ない"],
        &["なく", "て", "は", "いけ", "ない"],
        &["しれ", "ない"],
        &["しれ", "ませ"],
        &["知れ", "ない"],
        &["違い", "ない"],
        &["ませ", "ん", "か"],
        &["なきゃ"],
    ],
    question_particles: &["か", "かしら"],
};

impl Cues {
    pub fn of(code: &str) -> &'static Self {
        match code {
            "ja" => &JAPANESE,
            "en" => &ENGLISH,
            _ => &GENERIC,
        }
    }

    /// Gives `word`, if it is an article, the form that suits the `next` word.
    pub fn make_agree(&self, word: &mut String, next: &str) {
        if let Some(forms) = self.article.filter(|forms| forms.contains(&word.as_str())) {
            let next = next.to_ascii_lowercase();
            let is_glide = ["uni", "us", "ut", "eu", "one"].iter().any(|start| next.starts_with(start));
            forms[usize::from(next.starts_with(['a', 'e', 'i', 'o', 'u', '8']) && !is_glide)].clone_into(word);
        }
    }

    /// Whether the last predicate is in the past tense. Only Japanese tags tell.
    pub fn ends_in_past(&self, tokens: &[Token]) -> bool {
        let mut endings =
            tokens.iter().rev().take_while(|token| matches!(token.pos, Pos::Punct | Pos::Aux | Pos::Part));
        self.is_japanese && endings.any(|token| token.inflection.starts_with("特殊・タ") && token.form != "たら")
    }

    /// Whether `words` are English, and none can be a past tense or a past participle.
    pub fn lacks_past(&self, words: &[&str]) -> bool {
        let is_past = |word: &&str| {
            ["were", "could", "would", "'d", "'ve", "ago"].contains(word)
                || word.ends_with("ed")
                || english_lemmas(word)
                    .iter()
                    .any(|lemma| matches!(lemma.1, EnglishForm::Past | EnglishForm::Participle))
        };
        self.article.is_some() && !words.iter().any(is_past)
    }

    /// Whether `words` deny something, if that can be told in this language.
    pub fn is_negative(&self, words: &[&str]) -> Option<bool> {
        let mut rest = words;
        while let Some(word) = rest.first() {
            let skipped = self.false_negations.iter().find(|run| rest.starts_with(run));
            if skipped.is_none() && self.negations.contains(word) {
                return Some(true);
            }
            rest = &rest[skipped.map_or(1, |run| run.len())..];
        }
        (!self.negations.is_empty()).then_some(false)
    }

    /// Whether `words` ask something, if their ending shows it.
    pub fn is_question(&self, words: &[&str]) -> Option<bool> {
        let ending = &words[words.len().saturating_sub(2)..];
        if words.contains(&"?") || ending.iter().any(|word| self.question_particles.contains(word)) {
            return Some(true);
        }
        ending.last().filter(|&&last| last == self.full_stop || last == "!").map(|_| false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_obligation_is_not_a_negation() {
        assert_eq!(JAPANESE.is_negative(&["行か", "ない"]), Some(true));
        assert_eq!(JAPANESE.is_negative(&["行か", "なけれ", "ば", "なら", "ない"]), Some(false));
        assert_eq!(GENERIC.is_negative(&["nicht"]), None);
    }

    #[test]
    fn a_sentence_without_punctuation_may_or_may_not_ask() {
        assert_eq!(JAPANESE.is_question(&["行く", "か", "。"]), Some(true));
        assert_eq!(ENGLISH.is_question(&["go", "."]), Some(false));
        assert_eq!(ENGLISH.is_question(&["are", "you", "going"]), None);
    }
}
