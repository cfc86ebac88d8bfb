//! The user's own terms, which every engine must obey.

use std::collections::BTreeMap;
use std::ops::{Bound, Range};
use std::sync::Arc;

use super::fallback::{Predicate, japanese_forms};
use super::script::{is_all, is_katakana};
use super::{EnglishForm, Origin, Suggestion, WordClass, english_lemmas};
use crate::text::{Language, Pos, Span, Token, TokenKind, normalise};

/// Up to this length, a term in capitals is an acronym, and "IT" must not match "it".
const LONGEST_ACRONYM: usize = 4;
/// A term is looked for inside tokens of up to this many characters.
const LONGEST_SPLIT: usize = 80;

#[derive(Clone, Debug)]
struct Term {
    source: String,
    /// `None` if the term is not to be translated.
    target: Option<String>,
}

/// Terms and their translations. A term matches in any case and width, and in its inflected forms.
#[derive(Clone)]
pub struct Glossary {
    source: Arc<dyn Language>,
    target: Arc<dyn Language>,
    /// By their folded spelling, which terms that differ only in case share.
    terms: BTreeMap<String, Vec<Term>>,
}

impl Glossary {
    /// An empty glossary between two languages.
    pub fn new(source: Arc<dyn Language>, target: Arc<dyn Language>) -> Self {
        Self { source, target, terms: BTreeMap::new() }
    }

    /// Adds a term or replaces its translation. With an empty `target`, or the term itself, it is left as written.
    pub fn add(&mut self, source: &str, target: &str) {
        self.remove(source);
        // A translation is part of a sentence, so it cannot hold a line break.
        let target = target.split_whitespace().collect::<Vec<_>>().join(" ");
        let (key, source) = (fold(source), source.trim().to_owned());
        if !key.is_empty() {
            let target = Some(target).filter(|target| !target.is_empty() && *target != source);
            self.terms.entry(key).or_default().push(Term { source, target });
        }
    }

    /// Removes a term, and says whether it was there.
    pub fn remove(&mut self, source: &str) -> bool {
        let key = fold(source);
        let Some(mut terms) = self.terms.remove(&key) else { return false };
        let removed = terms.extract_if(.., |term| term.source == source.trim()).count();
        self.terms.extend((!terms.is_empty()).then_some((key, terms)));
        removed > 0
    }

    /// Removes every term.
    pub fn clear(&mut self) {
        self.terms.clear();
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.terms.values().map(Vec::len).sum()
    }

    /// Whether there are no terms.
    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    /// Cuts terms out of the tokens that hide them: a katakana compound, or a run of foreign words.
    pub fn split(&self, sentence: &str, tokens: &mut Vec<Token>) {
        if self.is_empty() {
            return;
        }
        let pieces = |token: Token| match self.term_inside(token.span.of(sentence), &token) {
            None => vec![token],
            Some(term) => {
                let whole = token.span.of(sentence);
                let part = |range: Range<usize>| {
                    let tokens = self.source.tokenize(&whole[range.clone()]).into_iter();
                    tokens.map(move |part| Token { span: part.span.shifted(token.span.start + range.start), ..part })
                };
                part(0..term.start).chain(part(term.clone())).chain(part(term.end..whole.len())).collect()
            }
        };
        *tokens = std::mem::take(tokens).into_iter().flat_map(pieces).collect();
    }

    fn term_inside(&self, written: &str, token: &Token) -> Option<Range<usize>> {
        let length = written.chars().count();
        let is_words =
            token.kind == TokenKind::Protected && written.contains(' ') && written.starts_with(char::is_alphabetic);
        if length > LONGEST_SPLIT
            || !is_words && !is_all(&token.form, is_katakana)
            || self.terms.contains_key(&fold(written))
        {
            return None;
        }
        // フライト is not a kind of ライト: what is left must be long enough to be a word.
        let is_cut = |&(index, (at, c)): &(usize, (usize, char))| {
            index == 0
                || if is_words { c == ' ' || written[..at].ends_with(' ') } else { index >= 3 && length - index >= 3 }
        };
        let cuts = written.char_indices().enumerate().filter(is_cut).map(|(_, (at, _))| at);
        let cuts: Vec<_> = cuts.chain([written.len()]).collect();
        let mut ranges = cuts.iter().flat_map(|&start| cuts.iter().rev().map(move |&end| start..end));
        ranges.find(|range| {
            range.len() > 2 && (is_words || range.len() > 6) && self.terms.contains_key(&fold(&written[range.clone()]))
        })
    }

    /// Forced suggestions for the terms in `sentence`, the leftmost and longest first.
    pub fn suggest(&self, sentence: &str, tokens: &[Token]) -> Vec<Suggestion> {
        let (mut suggestions, mut start) = (Vec::new(), 0);
        while start < tokens.len() && !self.is_empty() {
            let longest =
                self.matches(sentence, &tokens[start..]).into_iter().rev().find_map(|(length, terms, form)| {
                    let written = Span::new(tokens[start].span.start, tokens[start + length - 1].span.end).of(sentence);
                    self.translations(choose(terms, written)?, written, form, &tokens[start..], length)
                });
            let (length, texts) = longest.unwrap_or((1, Vec::new()));
            suggestions.extend(texts.into_iter().map(|(text, weight)| Suggestion {
                source: start..start + length,
                words: self.words(&text),
                origin: Origin::Glossary,
                forced: true,
                log_prob: libm::logf(weight),
            }));
            start += length;
        }
        suggestions
    }

    /// The terms that `tokens` start with, each with its length and inflection. The best come last.
    fn matches(&self, sentence: &str, tokens: &[Token]) -> Vec<(usize, &[Term], EnglishForm)> {
        let (mut found, mut prefixes) = (Vec::new(), vec![(String::new(), EnglishForm::Base)]);
        for (at, token) in tokens.iter().enumerate() {
            let is_apart = at > 0 && tokens[at - 1].span.end < token.span.start;
            let spellings = self.spellings(token.span.of(sentence), token);
            let mut longer = Vec::new();
            for ((prefix, form), (spelling, own_form)) in
                prefixes.iter().flat_map(|prefix| spellings.iter().map(move |spelling| (prefix, spelling)))
            {
                let key = format!("{prefix}{}{spelling}", if is_apart { " " } else { "" });
                let mut from_here = self.terms.range::<str, _>((Bound::Included(key.as_str()), Bound::Unbounded));
                let is_inflected_once = *form == EnglishForm::Base || *own_form == EnglishForm::Base;
                if is_inflected_once && from_here.next().is_some_and(|(term, _)| term.starts_with(&key)) {
                    longer.push((key, if *form == EnglishForm::Base { *own_form } else { *form }));
                }
            }
            found.extend(
                longer.iter().rev().filter_map(|(key, form)| Some((at + 1, self.terms.get(key)?.as_slice(), *form))),
            );
            prefixes = longer;
            if prefixes.is_empty() {
                break;
            }
        }
        found
    }

    fn spellings(&self, written: &str, token: &Token) -> Vec<(String, EnglishForm)> {
        let mut spellings = [written, &token.form, &token.lemma].map(|text| (fold(text), EnglishForm::Base)).to_vec();
        spellings.dedup();
        if self.source.code() == "en" && token.kind == TokenKind::Word {
            spellings.extend(english_lemmas(&spellings[0].0).into_iter().skip(1));
        }
        spellings
    }

    /// The term's translation in the forms that fit, and how many tokens they stand for with their endings.
    fn translations(
        &self,
        term: &Term,
        written: &str,
        form: EnglishForm,
        tokens: &[Token],
        length: usize,
    ) -> Option<(usize, Vec<(String, f32)>)> {
        let Some(target) = &term.target else {
            let is_same_word = matches!(form, EnglishForm::Base | EnglishForm::Plural);
            return is_same_word.then(|| (length, vec![(written.to_owned(), 1.0)]));
        };
        let last = &tokens[length - 1];
        if self.target.code() == "en" && last.pos == Pos::Verb && fold(&term.source).ends_with(&last.lemma) {
            let predicate = Predicate::read(&tokens[length..]);
            return Some((length + predicate.length, predicate.english(target.strip_prefix("to ").unwrap_or(target))));
        }
        if matches!(form, EnglishForm::Base | EnglishForm::Plural) {
            return Some((length, vec![(target.clone(), 1.0)]));
        }
        let class = word_class(self.target.tokenize(target).last()?)?;
        let is_adjectival = matches!(form, EnglishForm::Comparative | EnglishForm::Superlative | EnglishForm::Adverb);
        (is_adjectival == (class.pos() == Pos::Adj)).then(|| (length, japanese_forms(target, class, form)))
    }

    /// Cut so that a language model can score it, but only where joining restores it exactly.
    fn words(&self, text: &str) -> Vec<String> {
        if !self.target.sentence_separator().is_empty() {
            return text.split_whitespace().map(str::to_owned).collect();
        }
        let words: Vec<_> = self.target.tokenize(text).into_iter().map(|token| token.form).collect();
        if words.concat() == text && !text.contains(|c: char| c.is_ascii()) { words } else { vec![text.to_owned()] }
    }
}

fn fold(text: &str) -> String {
    normalise(text).to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The term in the case that was written, or else the latest.
fn choose<'a>(terms: &'a [Term], written: &str) -> Option<&'a Term> {
    let is_acronym =
        |term: &Term| term.source.len() <= LONGEST_ACRONYM && term.source.bytes().all(|byte| byte.is_ascii_uppercase());
    let written = normalise(written);
    terms.iter().find(|term| written.starts_with(&term.source)).or_else(|| terms.iter().rfind(|term| !is_acronym(term)))
}

/// How a Japanese word conjugates, if it can.
fn word_class(token: &Token) -> Option<WordClass> {
    const CONJUGATIONS: [(&str, WordClass); 5] = [
        ("一段", WordClass::IchidanVerb),
        ("五段", WordClass::GodanVerb),
        ("サ変", WordClass::SuruVerb),
        ("カ変", WordClass::KuruVerb),
        ("形容詞", WordClass::IAdjective),
    ];
    let conjugation = CONJUGATIONS.into_iter().find(|(name, _)| token.inflection.starts_with(name));
    match conjugation {
        Some((_, class)) => (token.form == token.lemma).then_some(class),
        None if token.pos == Pos::Adj => Some(WordClass::NaAdjective),
        None => (token.tag.contains("サ変接続") || is_all(&token.form, is_katakana)).then_some(WordClass::SuruVerb),
    }
}
