//! English words that depend on the subject, which changes when examples are combined.

use std::borrow::Cow;

use super::{Part, Role, Word, is_listed};
use crate::example::base::Sentence;
use crate::lexicon::{EnglishForm, inflect_english};
use crate::syntax::atom;
use crate::text::Pos;

/// The kinds of subject that English verbs tell apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Person {
    First,
    Third,
    #[default]
    Other,
}

/// A subject pronoun, its possessive and its reflexive.
const PRONOUNS: [[&str; 3]; 6] = [
    ["I", "my", "myself"],
    ["you", "your", "yourself"],
    ["he", "his", "himself"],
    ["she", "her", "herself"],
    ["we", "our", "ourselves"],
    ["they", "their", "themselves"],
];

impl Person {
    pub const ALL: [Self; 3] = [Self::First, Self::Third, Self::Other];

    /// The person of a phrase, if its head is a pronoun, a name or a noun.
    pub fn of(sentence: &Sentence, node: usize) -> Option<Self> {
        let head = sentence.head(node);
        let is_joined =
            |&(word, owner): &(&Word, usize)| &*word.form == "and" && sentence.nodes[owner].parent == Some(node);
        match head.class.pos {
            _ if sentence.words.iter().any(is_joined) => Some(Self::Other),
            Pos::Pron if &*head.lemma == "I" => Some(Self::First),
            Pos::Pron if is_listed("you we us they them these those", &head.form) => Some(Self::Other),
            Pos::Pron if is_listed("he she it this that everyone everybody someone somebody", &head.form) => {
                Some(Self::Third)
            }
            Pos::Noun if head.form != head.lemma || &*head.form == "people" => Some(Self::Other),
            Pos::Noun | Pos::Propn => Some(Self::Third),
            _ => None,
        }
    }
}

/// The position of the word that agrees with `subject`, and its form for each [`Person`].
pub fn agreeing_verb<'a>(sentence: &Sentence<'a>, subject: usize) -> Option<(usize, [Cow<'a, str>; 3])> {
    let predicate = sentence.nodes[subject].parent.filter(|_| sentence.nodes[subject].role == Role::Subject)?;
    let is_verb = |&(word, owner): &(&Word, usize)| {
        owner == predicate
            && matches!(word.class.part, Part::Head | Part::Inner)
            && matches!(word.class.pos, Pos::Verb | Pos::Aux)
    };
    let position = sentence.words.iter().position(is_verb)?;
    let verb = sentence.words[position].0;
    let forms = match (&*verb.lemma, &*verb.form) {
        // "There" agrees with what follows it.
        _ if sentence.nodes[predicate].children.iter().any(|child| &*sentence.head(child).form == "there") => {
            return None;
        }
        ("be", "am" | "is" | "are") => ["am", "is", "are"],
        ("be", "'m" | "'s" | "'re") => ["'m", "'s", "'re"],
        ("be", "was" | "were") => ["was", "was", "were"],
        ("have", "'ve" | "'s") => ["'ve", "has", "'ve"],
        ("have", "have" | "has") => ["have", "has", "have"],
        ("do", "do" | "does") => ["do", "does", "do"],
        (lemma, form) if verb.class.part == Part::Head && lemma != "be" && lemma.is_ascii() => {
            let third = inflect_english(lemma, EnglishForm::ThirdPerson);
            // "He put" is in the past.
            let is_present = form == third || form == lemma && verb.class.paradigm == 0;
            return is_present.then(|| (position, [lemma.into(), third.into(), lemma.into()]));
        }
        _ => return None,
    };
    Some((position, forms.map(Cow::Borrowed)))
}

/// A possessive or reflexive `word` as it is for the subject pronoun that `is_subject` recognises by its hash.
pub fn referring_to(word: &Word, is_subject: impl Fn(u32) -> bool) -> Option<&'static str> {
    let column = PRONOUNS.iter().find_map(|row| {
        (1..3).find(|&column| row[column] == &*word.form && (column == 2 || word.lemma == word.form))
    })?;
    PRONOUNS.iter().find(|row| is_subject(atom(row[0]))).map(|row| row[column])
}
