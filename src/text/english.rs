//! English: contractions are split as in the Penn Treebank, but can't and won't keep their whole stems.

use super::join::{self, Spelling};
use super::scan::{self, Piece};
use super::script::Scripts;
use super::truecase::Truecaser;
use super::{Detokenized, Language, Span, Token, TokenKind, sentences};

const CLITICS: [&str; 7] = ["n't", "'s", "'m", "'re", "'ve", "'ll", "'d"];
/// Contractions that are no other word when typed without their apostrophe.
const UNMARKED: &str = "do|nt does|nt did|nt is|nt are|nt was|nt were|nt has|nt have|nt had|nt ca|nt could|nt wo|nt would|nt should|nt \
                        i|m i|ve you|re you|ve you|ll you|d they|re they|ve they|ll we|ve he|s she|s that|s what|s there|s where|s";
const TAKE_NOT: &str = "do does did is are was were has have had can could will would should must need might ought ai";
const ABBREVIATIONS: &str = "Mr Mrs Ms Dr Prof St Mt Jr Sr Rev Gen Gov Sen Rep Capt Col Lt Sgt Messrs Inc Ltd Co Corp \
                             Bros Ave Blvd Dept vs etc cf approx";
const ABBREVIATIONS_BEFORE_NUMBERS: &str =
    "No Fig Vol Ch Sec Tel p pp Jan Feb Mar Apr Jun Jul Aug Sep Sept Oct Nov Dec";

pub(super) struct English<'a> {
    pub truecaser: &'a Truecaser,
}

impl English<'_> {
    /// Tokens in their written case. A hyphenated word stays whole if `is_word` knows it.
    pub fn cut(sentence: &str, is_word: &dyn Fn(&str) -> bool) -> Vec<Token> {
        let mut tokens = scan::scan(sentence, Scripts::LATIN, is_abbreviation, &mut |piece, tokens| match piece.kind {
            TokenKind::Word => cut_word(piece, is_word, tokens),
            TokenKind::Punctuation => tokens.push(scan::punctuation(piece, tokens)),
            _ => tokens.push(piece.token()),
        });
        // The last full stop of "at 5 p.m." also ends the sentence.
        if let [_, .., last] = tokens.as_mut_slice()
            && last.kind == TokenKind::Word
            && last.form.ends_with('.')
            && last.span.of(sentence).ends_with('.')
        {
            last.span.end -= 1;
            let span = Span::new(last.span.end, last.span.end + 1);
            tokens.push(Token { kind: TokenKind::Punctuation, pos: super::Pos::Punct, ..Token::plain(".", span) });
        }
        tokens
    }
}

impl Language for English<'_> {
    fn code(&self) -> &str {
        "en"
    }

    fn sentences(&self, text: &str) -> Vec<Span> {
        sentences::split(text, is_abbreviation)
    }

    fn tokenize(&self, sentence: &str) -> Vec<Token> {
        let mut tokens = Self::cut(sentence, &|word| self.truecaser.knows(word));
        self.truecaser.apply(&mut tokens);
        tokens
    }

    fn detokenize(&self, words: &[Token]) -> Detokenized {
        join::spaced(words, &|at| spell(words, at))
    }

    fn sentence_separator(&self) -> &'static str {
        " "
    }

    fn script_share(&self, text: &str) -> f32 {
        Scripts::LATIN.share(text)
    }
}

fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

fn is_abbreviation(word: &str, after: &str) -> bool {
    is_listed(ABBREVIATIONS, word)
        || is_listed(ABBREVIATIONS_BEFORE_NUMBERS, word) && after.trim_start().starts_with(|c: char| c.is_ascii_digit())
        || scan::is_initial(word, after)
}

fn cut_word(piece: Piece<'_>, is_word: &dyn Fn(&str) -> bool, tokens: &mut Vec<Token>) {
    let text = piece.text();
    let ends_with = |clitic: &&str| {
        text.len() > clitic.len()
            && text.as_bytes()[text.len() - clitic.len()..].eq_ignore_ascii_case(clitic.as_bytes())
    };
    let clitic = CLITICS.into_iter().find(ends_with).or_else(|| text.eq_ignore_ascii_case("cannot").then_some("not"));
    let (clitic, written) = clitic.map(|clitic| (clitic, clitic.len())).or_else(|| unmarked_clitic(text)).unzip();
    let stem = piece.part(0, text.len() - written.unwrap_or(0));
    let missing = match clitic {
        Some("n't") if stem.text().eq_ignore_ascii_case("ca") => Some((2, "n")),
        Some("n't") if stem.text().eq_ignore_ascii_case("wo") => Some((1, "ill")),
        _ => None,
    };
    let is_shouted = !text.contains(char::is_lowercase);
    match missing {
        Some((kept, rest)) => {
            let rest = if is_shouted { rest.to_uppercase() } else { rest.to_owned() };
            tokens.push(stem.token_as(&format!("{}{rest}", &text[..kept]), TokenKind::Word));
        }
        None => cut_at_hyphens(stem, is_word, tokens),
    }
    if let Some(clitic) = clitic {
        let written = piece.part(stem.text().len(), text.len());
        tokens.push(written.token_as(if clitic == "not" { written.text() } else { clitic }, TokenKind::Word));
    }
}

/// The clitic of a word such as dont, and how many letters it is written with.
fn unmarked_clitic(word: &str) -> Option<(&'static str, usize)> {
    let spells = |(stem, ending): &(&str, &str)| {
        word.split_at_checked(stem.len())
            .is_some_and(|(start, end)| start.eq_ignore_ascii_case(stem) && end.eq_ignore_ascii_case(ending))
    };
    let (_, ending) = UNMARKED.split(' ').filter_map(|contraction| contraction.split_once('|')).find(spells)?;
    CLITICS.into_iter().find(|clitic| clitic.replace('\'', "") == ending).map(|clitic| (clitic, ending.len()))
}

/// The known word that `word` draws out, as sooo does.
fn shortened(word: &str, is_word: &dyn Fn(&str) -> bool) -> Option<String> {
    let is_drawn_out = |run: &[u8]| run.len() > 2 && run[0].is_ascii_lowercase();
    let runs = || word.as_bytes().chunk_by(|a, b| a == b);
    if !runs().any(is_drawn_out) || runs().count() == 1 || is_word(word) {
        return None;
    }
    let with =
        |kept: usize| runs().flat_map(|run| if is_drawn_out(run) { &run[..kept] } else { run }).copied().collect();
    [2, 1].into_iter().filter_map(|kept| String::from_utf8(with(kept)).ok()).find(|short| is_word(short))
}

fn cut_at_hyphens(piece: Piece<'_>, is_word: &dyn Fn(&str) -> bool, tokens: &mut Vec<Token>) {
    let text = piece.text();
    if let Some(short) = shortened(text, is_word) {
        return tokens.push(piece.token_as(&short, TokenKind::Word));
    }
    let is_model_name = text.starts_with(char::is_uppercase) && text.ends_with(|c: char| c.is_ascii_digit());
    if !text.contains('-') || is_model_name || is_word(text) {
        return tokens.push(piece.token());
    }
    // A word that was hyphenated at the end of a line.
    let closed = text.replace('-', "");
    if is_word(&closed) {
        return tokens.push(piece.token_as(&closed, TokenKind::Word));
    }
    let mut start = 0;
    for part in text.split('-') {
        if start > 0 {
            tokens.push(piece.part(start - 1, start).token_as("-", TokenKind::Punctuation));
        }
        if !part.is_empty() {
            let kind = if part.bytes().all(|byte| byte.is_ascii_digit()) { TokenKind::Number } else { TokenKind::Word };
            tokens.push(piece.part(start, start + part.len()).token_as(part, kind));
        }
        start += part.len() + 1;
    }
}

/// Rejoins contractions, and mends the agreements that depend on spelling alone.
fn spell(words: &[Token], at: usize) -> Option<Spelling<'_>> {
    let form = |at: usize| words.get(at).filter(|word| word.kind != TokenKind::Protected).map_or("", |word| &word.form);
    let (previous, word, next) = (form(at.wrapping_sub(1)), form(at), form(at + 1));
    let after_number = previous.ends_with(|c: char| c.is_ascii_digit());
    Some(match word {
        "can" if next == "n't" => ("ca", false),
        "will" if next == "n't" => ("wo", false),
        "n't" if is_listed(TAKE_NOT, previous) => (word, true),
        "n't" => ("not", false),
        "not" if previous == "can" && next != "only" => (word, true),
        "'m" if previous != "I" => ("am", false),
        "'s" | "'m" | "'re" | "'ve" | "'ll" | "'d" => (word, true),
        "st" | "nd" | "rd" | "th" if after_number => (ordinal_suffix(previous), true),
        "$" if matches!(previous, "US" | "AU" | "NZ" | "HK") => (word, true),
        "s" if after_number => (word, true),
        "a" | "an" => (article(next).unwrap_or(word), false),
        _ => return None,
    })
}

fn ordinal_suffix(number: &str) -> &'static str {
    match number.as_bytes() {
        [.., b'1', _] => "th",
        [.., b'1'] => "st",
        [.., b'2'] => "nd",
        [.., b'3'] => "rd",
        _ => "th",
    }
}

/// The indefinite article before `word`, where its spelling leaves no doubt.
fn article(word: &str) -> Option<&'static str> {
    let is_plain = word.len() > 2 && word.bytes().skip(1).all(|byte| byte.is_ascii_lowercase());
    let word = word.to_ascii_lowercase();
    let starts = |list: &str| list.split(' ').any(|start| word.starts_with(start));
    if !is_plain || starts("u eu ew one once hono hones hour heir herb") || word == "and" {
        return None;
    }
    word.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| if starts("a e i o") { "an" } else { "a" })
}
