//! Gives a word its usual case where capitals say nothing about it: at the start of a sentence, in
//! ALL CAPITALS and in Title Case. The usual case is the commonest one inside training sentences.

use serde::{Deserialize, Serialize};

use super::strings::StringList;
use super::{Token, TokenKind};

const SEEN_LOWER: u8 = 1;
const SEEN_UPPER: u8 = 2;
const SEEN_TWICE: u8 = 4;

/// The usual spelling of each word, and of two-word names such as New York.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Truecaser {
    /// Sorted by their lower-case forms.
    spellings: StringList,
    #[serde(with = "serde_bytes")]
    flags: Vec<u8>,
}

impl Truecaser {
    pub fn is_valid(&self) -> bool {
        self.spellings.is_valid() && self.spellings.len() == self.flags.len()
    }

    fn find(&self, word: &str) -> Option<(&str, u8)> {
        let (mut low, mut high) = (0, self.flags.len());
        while low < high {
            let middle = low.midpoint(high);
            let spelling = self.spellings.get(middle);
            match compare_folded(spelling, word) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
                std::cmp::Ordering::Equal => return Some((spelling, self.flags[middle])),
            }
        }
        None
    }

    /// Whether training saw `word`, in any case, more than once.
    pub fn knows(&self, word: &str) -> bool {
        self.find(word).is_some_and(|(_, flags)| flags & SEEN_TWICE != 0)
    }

    /// Recases the words of a sentence.
    pub fn apply(&self, tokens: &mut [Token]) {
        let is_shouted = is_shouted(tokens);
        let is_styled = is_shouted || self.is_title(tokens);
        let mut at = 0;
        while at < tokens.len() {
            let is_free = is_styled || starts_sentence(tokens, at);
            if let Some((first, second)) = self.name(&tokens[at..]).filter(|_| is_free) {
                respell(&mut tokens[at], first);
                respell(&mut tokens[at + 1], second);
                at += 1;
            } else if tokens[at].kind == TokenKind::Word {
                let word = &tokens[at].form;
                // In "the WHO" and "(CAT)" capitals mark an acronym rather than emphasis.
                let is_acronym = at > 0 && matches!(&*tokens[at - 1].form, "(" | "the");
                let usual = match self.find(word) {
                    Some((usual, _)) if is_shouted || is_free && is_capitalised(word) => Some(usual.to_owned()),
                    Some((usual, flags))
                        if is_upper(word)
                            && flags & (SEEN_UPPER | SEEN_TWICE) == SEEN_TWICE
                            && (flags & SEEN_LOWER != 0 || word.len() > 2)
                            && !is_acronym =>
                    {
                        Some(usual.to_owned())
                    }
                    Some((usual, flags))
                        if flags & (SEEN_LOWER | SEEN_TWICE) == SEEN_TWICE && !word.contains(char::is_uppercase) =>
                    {
                        Some(usual.to_owned())
                    }
                    // A short unknown word in capitals is likely an acronym, and a long one a name.
                    None if is_shouted && word.chars().count() > 4 && !self.flags.is_empty() => {
                        Some(capitalise(&word.to_lowercase()))
                    }
                    _ => None,
                };
                if let Some(usual) = usual {
                    respell(&mut tokens[at], &usual);
                }
            }
            at += 1;
        }
    }

    fn name(&self, tokens: &[Token]) -> Option<(&str, &str)> {
        let [first, second, ..] = tokens else { return None };
        let is_candidate = |token: &Token| token.kind == TokenKind::Word && token.form.starts_with(char::is_uppercase);
        if !is_candidate(first) || !is_candidate(second) {
            return None;
        }
        self.find(&format!("{} {}", first.form, second.form))?.0.split_once(' ')
    }

    /// Whether only short words lack a capital, and more words have one that they usually lack.
    fn is_title(&self, tokens: &[Token]) -> bool {
        let lower = || words(tokens).filter(|word| word.starts_with(char::is_lowercase) && !word.contains('\''));
        if lower().any(|word| word.chars().count() > 4) {
            return false;
        }
        let is_raised = |at: &usize| {
            let word = &tokens[*at].form;
            is_capitalised(word)
                && !starts_sentence(tokens, *at)
                && self.find(word).is_some_and(|(usual, _)| usual.starts_with(char::is_lowercase))
        };
        (0..tokens.len()).filter(is_raised).count() > lower().count()
    }
}

fn folded(word: &str) -> impl Iterator<Item = char> {
    word.chars().flat_map(char::to_lowercase)
}

fn compare_folded(first: &str, second: &str) -> std::cmp::Ordering {
    if first.is_ascii() && second.is_ascii() {
        let lower = |byte: u8| byte.to_ascii_lowercase();
        return first.bytes().map(lower).cmp(second.bytes().map(lower));
    }
    folded(first).cmp(folded(second))
}

fn words(tokens: &[Token]) -> impl Iterator<Item = &str> {
    tokens.iter().filter(|token| token.kind == TokenKind::Word).map(|token| token.form.as_str())
}

fn respell(token: &mut Token, spelling: &str) {
    spelling.clone_into(&mut token.form);
    spelling.clone_into(&mut token.lemma);
}

fn is_upper(word: &str) -> bool {
    !word.contains(char::is_lowercase) && word.chars().filter(|c| c.is_uppercase()).count() > 1
}

fn is_capitalised(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && !is_upper(word)
}

fn is_shouted(tokens: &[Token]) -> bool {
    words(tokens).all(|word| !word.contains(char::is_lowercase) || word == "n't" || word.starts_with('\''))
        && words(tokens).any(is_upper)
}

/// `word` with a capital first letter.
pub(super) fn capitalise(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

fn starts_sentence(tokens: &[Token], at: usize) -> bool {
    at == 0
        || tokens[at - 1].kind == TokenKind::Punctuation
            && !matches!(&*tokens[at - 1].form, "," | "-" | "'" | "&" | "/")
        || at == 1 && tokens[0].kind == TokenKind::Protected
}

#[cfg(not(target_arch = "wasm32"))]
impl Truecaser {
    /// Learns from sentences that are tokenized but not yet recased.
    pub fn train(sentences: impl Iterator<Item = Vec<Token>>) -> Self {
        use std::collections::BTreeMap;

        /// How often a spelling was seen where its case is informative, and anywhere.
        type Counts = (u32, u32);
        const NAME_COUNT: u32 = 3;

        let mut counts = rustc_hash::FxHashMap::<String, Counts>::default();
        for tokens in sentences.filter(|tokens| !is_shouted(tokens) || words(tokens).count() == 1) {
            for (at, token) in tokens.iter().enumerate().filter(|(_, token)| token.kind == TokenKind::Word) {
                let is_telling = !starts_sentence(&tokens, at) || !is_capitalised(&token.form);
                let next = tokens.get(at + 1).filter(|next| next.kind == TokenKind::Word && next.form.len() > 1);
                let name = next.filter(|next| is_telling && is_capitalised(&next.form) && is_capitalised(&token.form));
                for spelling in
                    name.map(|next| format!("{} {}", token.form, next.form)).into_iter().chain([token.form.clone()])
                {
                    let count = counts.entry(spelling).or_default();
                    *count = (count.0 + u32::from(is_telling), count.1 + 1);
                }
            }
        }
        let mut variants = BTreeMap::<String, Vec<(Counts, &str)>>::new();
        for (spelling, &count) in counts.iter().filter(|(word, count)| !word.contains(' ') || count.0 >= NAME_COUNT) {
            variants.entry(folded(spelling).collect()).or_default().push((count, spelling));
        }
        let describe = |variants: &Vec<(Counts, &str)>| {
            let flag = |is_set: bool, flag: u8| if is_set { flag } else { 0 };
            let total: u32 = variants.iter().map(|(count, _)| count.1).sum();
            flag(
                variants.iter().any(|(count, word)| !word.contains(char::is_uppercase) && count.1 * 500 > total),
                SEEN_LOWER,
            ) | flag(variants.iter().any(|(count, word)| is_upper(word) && count.1 > 2), SEEN_UPPER)
                | flag(total > 1, SEEN_TWICE)
        };
        let usual: Vec<_> = variants.values().filter_map(|variants| Some(variants.iter().max()?.1)).collect();
        Self { spellings: StringList::new(&usual), flags: variants.values().map(describe).collect() }
    }
}
