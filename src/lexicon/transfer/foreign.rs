//! The foreign sentence: an analysis laid over words that any segmenter may have cut.

use serde::Serialize;

use crate::text::{Language, Pos, Span, Token, TokenKind, normalise};

/// What a foreign word does in its phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Role {
    /// It has a meaning of its own.
    Content,
    /// It is the rest of the word before it, such as the る of あ る.
    Ending,
    /// It gives tense, voice or aspect to the predicate before it, or makes a verb of a noun.
    Auxiliary,
    /// It is a particle.
    Particle,
    /// It is punctuation.
    Punctuation,
}

/// A word with its normalised form and its kind, and no other analysis.
pub(super) fn plain(word: &str) -> Token {
    let mut token = Token::plain(&normalise(word), Span::default());
    if !token.form.chars().any(char::is_alphanumeric) {
        (token.kind, token.pos) = (TokenKind::Punctuation, Pos::Punct);
    } else if token.form.starts_with(|c: char| c.is_ascii_digit()) && !token.form.contains(char::is_alphabetic) {
        (token.kind, token.pos) = (TokenKind::Number, Pos::Num);
    }
    token
}

/// A token and a role for each of `words`. Without an analyser, all that is not punctuation is content.
pub(super) fn analyse(words: &[&str], japanese: Option<&dyn Language>) -> (Vec<Token>, Vec<Role>) {
    let mut tokens: Vec<_> = words.iter().map(|word| plain(word)).collect();
    let role = |token: &Token| if token.kind == TokenKind::Punctuation { Role::Punctuation } else { Role::Content };
    let mut roles: Vec<_> = tokens.iter().map(role).collect();
    let Some(japanese) = japanese else { return (tokens, roles) };

    let mut text = String::new();
    for token in &mut tokens {
        let is_latin = |c: char| c.is_ascii_alphanumeric();
        if text.ends_with(is_latin) && token.form.starts_with(is_latin) {
            text.push(' ');
        }
        token.span = Span::new(text.len(), text.len() + token.form.len());
        text += &token.form;
    }
    let analysed = japanese.tokenize(&text);
    for (token, role) in tokens.iter_mut().zip(&mut roles).filter(|word| word.0.kind == TokenKind::Word) {
        let first = analysed.partition_point(|other| other.span.end <= token.span.start);
        let end = analysed.partition_point(|other| other.span.start < token.span.end);
        let Some(covering @ [head, ..]) = analysed.get(first..end) else { continue };
        let inflects = matches!(head.pos, Pos::Verb | Pos::Aux | Pos::Adj);
        let is_grammar = matches!(head.pos, Pos::Adp | Pos::Part | Pos::Sconj | Pos::Cconj | Pos::Det | Pos::Adv);
        let is_kana_tail = token.form.chars().all(crate::lexicon::script::is_hiragana) && head.pos != Pos::Propn;
        *role = if head.span.start < token.span.start && (inflects || is_grammar || is_kana_tail) {
            Role::Ending
        } else {
            role_of(head, first.checked_sub(1).map(|before| &analysed[before]))
        };
        (token.pos, token.tag) = (head.pos, head.tag.clone());
        let last = &covering[covering.len() - 1];
        if head.span.start == token.span.start && (last.span.end == token.span.end || inflects || is_grammar) {
            let before = &covering[..covering.len() - 1];
            token.lemma = before.iter().map(|part| part.form.as_str()).chain([last.lemma.as_str()]).collect();
            token.reading = covering.iter().map(|part| part.reading.as_str()).collect();
        }
    }
    (tokens, roles)
}

/// The role of a token with IPADIC's tags.
fn role_of(token: &Token, before: Option<&Token>) -> Role {
    let has = |prefix: &str| token.tag.starts_with(prefix);
    let follows = |prefix: &str| before.is_some_and(|before| before.tag.starts_with(prefix));
    let is_light_verb = ["する", "できる"].contains(&token.lemma.as_str()) && follows("名詞");
    let joins_verbs = has("助詞,接続助詞") && ["て", "で"].contains(&token.form.as_str());
    if has("助動詞") || has("動詞,非自立") || has("動詞,接尾") || has("形容詞,非自立") || is_light_verb || joins_verbs
    {
        Role::Auxiliary
    } else if has("助詞") {
        Role::Particle
    } else {
        Role::Content
    }
}
