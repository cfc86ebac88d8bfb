//! Transfer rules: their notation, which `english.rules` explains, and how they match a parse.

use crate::syntax::{Relation, Tree};
use crate::text::Token;

const BUILT_IN: &str = include_str!("english.rules");

/// A line that is not a rule.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line} is not a rule: {reason}. Write a pattern, a language and candidates, as in: turn >on =zh 打开")]
pub struct RuleError {
    /// The line's number, from 1.
    pub line: usize,
    /// What is wrong with it.
    pub reason: &'static str,
}

/// The rules for one foreign language, in the order in which they are tried.
#[derive(Clone, Debug, Default)]
pub struct Rules(pub(super) Vec<Rule>);

#[derive(Clone, Debug)]
pub(super) struct Rule {
    elements: Vec<Element>,
    pub candidates: Vec<String>,
}

/// Where an element's word must be.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Place {
    /// Right after the last word that was placed this way.
    Next,
    /// A dependent of the unit's first word.
    Dependent,
    /// Anywhere in the sentence.
    Anywhere,
}

#[derive(Clone, Debug)]
struct Element {
    place: Place,
    /// Whether the word is only a condition, and no part of the unit.
    is_context: bool,
    /// An empty list allows anything.
    words: Vec<String>,
    tags: Vec<String>,
    relations: Vec<Relation>,
}

impl Rules {
    /// The rules that come with Taiyaku. For a language that they do not name, only the general ones.
    pub fn built_in(foreign: &str) -> Self {
        Self::parse(BUILT_IN, foreign).expect("a test reads the built-in rules")
    }

    /// Reads the rules of a file that apply to the language `foreign`.
    pub fn parse(text: &str, foreign: &str) -> Result<Self, RuleError> {
        let mut rules = Vec::new();
        for (index, line) in text.lines().enumerate().filter(|line| !line.1.trim_start().starts_with('#')) {
            let words: Vec<_> = line.split_whitespace().collect();
            if !words.is_empty() {
                rules.extend(Rule::parse(&words, foreign).map_err(|reason| RuleError { line: index + 1, reason })?);
            }
        }
        Ok(Self(rules))
    }

    /// Puts `rules` in front of these, so that they win.
    pub fn prepend(&mut self, rules: Self) {
        self.0.splice(..0, rules.0);
    }
}

impl Rule {
    fn parse(words: &[&str], foreign: &str) -> Result<Option<Self>, &'static str> {
        let mut sections = words.chunk_by(|_, next| next.len() == 1 || !next.starts_with('='));
        let elements = sections.next().unwrap_or_default().iter().map(|text| Element::parse(text));
        let elements = elements.collect::<Result<Vec<_>, _>>()?;
        if sections.clone().next().is_none() {
            return Err("it names no language");
        }
        let first = elements.iter().position(|element| !element.is_context).ok_or("its pattern is all context")?;
        if elements[..=first].iter().any(|element| element.place != Place::Next) {
            return Err("> or ~ comes before the unit's first word");
        }
        let section = sections.find(|section| [foreign, "*"].contains(&&section[0][1..]));
        Ok(section
            .map(|section| Self { elements, candidates: section[1..].iter().map(|&word| word.to_owned()).collect() }))
    }

    /// Whether the rule's units have several words.
    pub fn is_phrase(&self) -> bool {
        self.elements.iter().filter(|element| !element.is_context).count() > 1
    }

    /// The words of the unit, if the pattern matches from `start` on with words that are not `taken`.
    pub fn find(&self, tokens: &[Token], tree: &Tree, start: usize, taken: &[bool]) -> Option<Vec<usize>> {
        let (mut words, mut next) = (Vec::new(), start);
        for element in &self.elements {
            let fits = |&at: &usize| {
                element.fits(tokens, tree, at) && !words.contains(&at) && (element.is_context || !taken[at])
            };
            let found = match element.place {
                Place::Next => Some(next).filter(|&at| at < tokens.len()).filter(fits)?,
                Place::Dependent => tree.children(*words.first()?).find(fits)?,
                Place::Anywhere => (0..tokens.len()).find(fits)?,
            };
            next += usize::from(element.place == Place::Next);
            words.extend((!element.is_context).then_some(found));
        }
        Some(words)
    }
}

impl Element {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let mut element =
            Self { place: Place::Next, is_context: false, words: Vec::new(), tags: Vec::new(), relations: Vec::new() };
        let mut text = text;
        // One character alone is that punctuation mark.
        if text.chars().count() > 1 {
            if let Some(inside) = text.strip_prefix('[') {
                (element.is_context, text) = (true, inside.strip_suffix(']').ok_or("a [ is not closed")?);
            }
            for (sign, place) in [('>', Place::Dependent), ('~', Place::Anywhere)] {
                if let Some(rest) = text.strip_prefix(sign) {
                    (element.place, text) = (place, rest);
                }
            }
            if let Some((words, conditions)) = text.split_once('{') {
                text = words;
                for condition in conditions.strip_suffix('}').ok_or("a { is not closed")?.split('|') {
                    element.require(condition)?;
                }
            }
        }
        element.words = text.split('|').filter(|_| text != "*").map(str::to_lowercase).collect();
        if element.words.iter().any(String::is_empty) { Err("a word is missing") } else { Ok(element) }
    }

    fn require(&mut self, condition: &str) -> Result<(), &'static str> {
        if condition.starts_with(char::is_uppercase) {
            self.tags.push(condition.to_owned());
        } else {
            let relation = Some(Relation::from_name(condition)).filter(|relation| relation.name() == condition);
            self.relations.push(relation.ok_or("a condition is neither a tag nor a known relation")?);
        }
        Ok(())
    }

    fn fits(&self, tokens: &[Token], tree: &Tree, at: usize) -> bool {
        let token = &tokens[at];
        let is_word = |word: &String| word.eq_ignore_ascii_case(&token.form) || *word == token.lemma;
        (self.words.is_empty() || self.words.iter().any(is_word))
            && (self.tags.is_empty() || self.tags.iter().any(|tag| token.tag.starts_with(tag)))
            && (self.relations.is_empty() || at < tree.len() && self.relations.contains(&tree.relation(at)))
    }
}

#[test]
fn a_faulty_rule_is_reported_with_its_line() {
    assert!(Rules::built_in("ja").0.len() > Rules::built_in("de").0.len());
    for rule in ["turn on", "[turn] =* @", ">on =* @", "turn [on =* @", "turn{verb} =* @", "a||b =* @"] {
        assert_eq!(Rules::parse(&format!("# first\n\n{rule}"), "ja").unwrap_err().line, 3, "{rule}");
    }
}
