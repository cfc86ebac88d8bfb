//! What the auxiliaries after a Japanese verb say, and the English verb forms that say the same.

use crate::lexicon::{EnglishForm, inflect_english};
use crate::text::{Pos, Token};

/// The tense, aspect, voice and polarity that follow a verb.
#[derive(Clone, Copy, Default)]
pub(in crate::lexicon) struct Predicate {
    /// How many tokens say so.
    pub length: usize,
    pub is_negative: bool,
    is_past: bool,
    is_passive: bool,
    is_continuing: bool,
}

impl Predicate {
    pub fn read(after: &[Token]) -> Self {
        let mut predicate = Self::default();
        while let Some(token) = after.get(predicate.length).filter(|token| matches!(token.pos, Pos::Aux | Pos::Sconj)) {
            let next = after.get(predicate.length + 1).map_or("", |next| &next.lemma);
            match token.lemma.as_str() {
                "れる" | "られる" => predicate.is_passive = true,
                "て" | "で" if matches!(next, "いる" | "おる") => {}
                "いる" | "おる" | "てる" | "でる" => predicate.is_continuing = true,
                "ます" => {}
                "です" if predicate.is_negative && next == "た" => {}
                "ない" | "ぬ" | "ん" if matches!(token.form.as_str(), "ない" | "なかっ" | "ん") => {
                    predicate.is_negative = true
                }
                "た" | "だ" if token.inflection.starts_with("特殊・タ") && token.form == token.lemma => {
                    predicate.is_past = true
                }
                _ => break,
            }
            predicate.length += 1;
        }
        predicate
    }

    /// The forms of `verb` that fit, with weights. Number and person are left to the language model.
    pub fn english(self, verb: &str) -> Vec<(String, f32)> {
        use EnglishForm::{Base, Gerund, Participle, Past, ThirdPerson};
        let be: &[&str] = if self.is_past { &["was", "were"] } else { &["is", "are", "be"] };
        let not = if self.is_negative { " not" } else { "" };
        let after = |auxiliaries: &[&str], rest: &str| -> Vec<_> {
            auxiliaries.iter().map(|auxiliary| (format!("{auxiliary}{not} {rest}"), 0.7)).collect()
        };
        let form = |form| inflect_english(verb, form);
        let (mut texts, bare): (_, &[_]) = match verb.strip_prefix("be ") {
            Some(state) => (after(be, state), &[]),
            None if self.is_passive => (after(be, &form(Participle)), &[Participle]),
            None if self.is_continuing => {
                (after(be, &form(Gerund)), if self.is_past { &[Past] } else { &[ThirdPerson, Gerund, Base] })
            }
            None if self.is_negative => (after(if self.is_past { &["did"] } else { &["do", "does"] }, verb), &[]),
            None if self.is_past => (Vec::new(), &[Past, Participle]),
            None => (Vec::new(), &[Base, ThirdPerson, Gerund, Past]),
        };
        let weighted = bare.iter().zip([1.0, 0.6, 0.6, 0.4]).filter(|_| !self.is_negative);
        texts.splice(..0, weighted.map(|(&bare, weight)| (form(bare), weight)));
        texts
    }
}
