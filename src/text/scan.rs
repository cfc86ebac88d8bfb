//! The cutting that all languages share: protected spans, numbers, punctuation and runs of letters.

use unicode_normalization::char::is_combining_mark;

use super::normalise::Normalised;
use super::script::{Script, Scripts, is_unspaced};
use super::{Pos, Span, Token, TokenKind, number, protect};

/// A stretch of normalised text that a language turns into tokens.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub kind: TokenKind,
    source: &'a Normalised,
    start: usize,
    end: usize,
}

impl<'a> Piece<'a> {
    pub fn text(self) -> &'a str {
        &self.source.text[self.start..self.end]
    }

    /// The normalised text before the piece, back to the last protected span.
    pub fn before(self) -> &'a str {
        &self.source.text[..self.start]
    }

    /// The normalised text after the piece, up to the next protected span.
    pub fn after(self) -> &'a str {
        &self.source.text[self.end..]
    }

    /// The non-empty range `start..end` of the piece.
    pub fn part(self, start: usize, end: usize) -> Self {
        Self { start: self.start + start, end: self.start + end, ..self }
    }

    pub fn token(self) -> Token {
        self.token_as(self.text(), self.kind)
    }

    pub fn token_as(self, form: &str, kind: TokenKind) -> Token {
        token(form, self.source.origin(self.start, self.end), kind)
    }
}

fn token(form: &str, span: Span, kind: TokenKind) -> Token {
    let pos = match kind {
        TokenKind::Word => Pos::X,
        TokenKind::Number => Pos::Num,
        TokenKind::Punctuation => Pos::Punct,
        TokenKind::Protected => Pos::Sym,
    };
    Token { kind, pos, ..Token::plain(form, span) }
}

/// Says whether a word, given without its last full stop, is an abbreviation when this text follows.
pub(super) type Abbreviations = fn(word: &str, after: &str) -> bool;

/// Tokenizes `sentence`, calling `cut` to add the tokens of each piece that is not protected.
pub(super) fn scan(
    sentence: &str,
    own: Scripts,
    abbreviations: Abbreviations,
    cut: &mut dyn FnMut(Piece<'_>, &mut Vec<Token>),
) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut done = 0;
    for protected in protect::find(sentence, own).into_iter().map(Some).chain([None]) {
        let source = Normalised::new(&sentence[done..protected.map_or(sentence.len(), |span| span.start)], done);
        let mut start = 0;
        while let Some(first) = source.text[start..].chars().next() {
            if first == ' ' {
                start += 1;
                continue;
            }
            let (kind, length) = next_piece(&source.text[..start], &source.text[start..], first, abbreviations);
            cut(Piece { kind, source: &source, start, end: start + length }, &mut tokens);
            start += length;
        }
        if let Some(span) = protected {
            tokens.push(token(span.of(sentence), span, TokenKind::Protected));
            done = span.end;
        }
    }
    tokens
}

fn next_piece(before: &str, text: &str, first: char, abbreviations: Abbreviations) -> (TokenKind, usize) {
    let run = |text: &str, keep: &dyn Fn(char) -> bool| text.find(|c| !keep(c)).unwrap_or(text.len());
    if is_unspaced(first) {
        return (TokenKind::Word, run(text, &|c| is_unspaced(c) || is_combining_mark(c)));
    }
    let may_be_signed = before.chars().next_back().is_none_or(|c| " (:=はがを、".contains(c));
    let digits = number::length(text, may_be_signed);
    if digits > 0 {
        let letters = &text[digits..digits + run(&text[digits..], &is_word_character)];
        if letters.is_empty() || number::is_suffix(letters) || !text[..digits].bytes().all(|b| b.is_ascii_digit()) {
            return (TokenKind::Number, digits);
        }
    }
    let is_clitic = before.ends_with(|c: char| c.is_ascii_digit() || c == '.') && text.starts_with("'s");
    if is_clitic && !text[2..].starts_with(is_word_character) {
        return (TokenKind::Word, 2);
    }
    if is_word_character(first) {
        return (TokenKind::Word, word_length(text, abbreviations));
    }
    let repeats = matches!(first, '.' | '-' | '—' | '・' | '*' | '=' | '_' | '#');
    (TokenKind::Punctuation, if repeats { run(text, &|c| c == first) } else { first.len_utf8() })
}

fn is_word_character(c: char) -> bool {
    match Script::of(c) {
        Some(script) => !script.is_unspaced(),
        None => c.is_ascii_digit() || !c.is_ascii() && (c.is_numeric() || is_combining_mark(c)),
    }
}

/// A word runs on over inner apostrophes and hyphens, and takes its full stop if it is an abbreviation.
fn word_length(text: &str, abbreviations: Abbreviations) -> usize {
    let initials = initials_length(text);
    if initials > 0 {
        return initials;
    }
    let mut chars = text.char_indices().peekable();
    let mut previous = ' ';
    while let Some((at, c)) = chars.next() {
        let next = chars.peek().map_or(' ', |next| next.1);
        let joins = match c {
            '\'' | '-' => {
                is_word_character(next) && (c == '\'' || !previous.is_ascii_digit() || !next.is_ascii_digit())
            }
            '&' => previous.is_ascii_uppercase() && next.is_ascii_uppercase(),
            '.' => previous.is_ascii_digit() && next.is_ascii_digit(),
            _ => is_word_character(c),
        };
        if !joins {
            return at + usize::from(c == '.' && next != '.' && abbreviations(&text[..at], &text[at + 1..]));
        }
        previous = c;
    }
    text.len()
}

/// The length of U.S., a.m. or Ph.D. at the start of `text`, or 0.
fn initials_length(text: &str) -> usize {
    if text.starts_with("Ph.D.") {
        return 5;
    }
    let bytes = text.as_bytes();
    let pairs = bytes.chunks_exact(2).take_while(|pair| pair[0].is_ascii_alphabetic() && pair[1] == b'.').count();
    let letter = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_alphabetic);
    match pairs {
        1.. if letter(2 * pairs) && !letter(2 * pairs + 1) && bytes.get(2 * pairs + 1) != Some(&b'\'') => 2 * pairs + 1,
        2.. => 2 * pairs,
        _ => 0,
    }
}

/// Whether `word` is an initial or has inner full stops: an abbreviation in any language.
pub(super) fn is_initial(word: &str, after: &str) -> bool {
    let mut letters = word.chars();
    let is_capital = letters.next().is_some_and(|c| c.is_uppercase() && c != 'I') && letters.next().is_none();
    is_capital && after.trim_start().starts_with(char::is_uppercase)
}

/// The token for punctuation. Quotes get a direction, so that they align with 「」 and rejoin correctly.
pub(super) fn punctuation(piece: Piece<'_>, tokens: &[Token]) -> Token {
    let token = piece.token();
    let follows_protected = piece.before().is_empty() && !tokens.is_empty();
    let space_before = !follows_protected && piece.before().chars().next_back().is_none_or(|c| " ([—".contains(c));
    let space_after = piece.after().starts_with([' ', '.', ',', '?', '!', ')']) && !piece.after().starts_with("..");
    let form = match piece.text() {
        "\"" if space_before != space_after && !piece.after().is_empty() => {
            if space_before {
                "“"
            } else {
                "”"
            }
        }
        "\"" => {
            let last_quote =
                tokens.iter().rev().take(200).find(|token| matches!(&*token.form, "“" | "”" | "「" | "」"));
            let is_open = last_quote.is_some_and(|quote| matches!(&*quote.form, "“" | "「"));
            let ends_text = piece.after().is_empty() && !space_before;
            if is_open || ends_text { "”" } else { "“" }
        }
        "'" if !space_after && (space_before || tokens.last().is_some_and(|last| last.form == "“")) => "‘",
        "-" | "–" if space_before && space_after => "—",
        text if text.starts_with("--") || text.starts_with('—') => "—",
        text if text.starts_with("..") || text.starts_with("・・") => "...",
        _ => return token,
    };
    Token { form: form.to_owned(), lemma: form.to_owned(), ..token }
}
