//! Where sentences end. One set of rules serves all languages, given each one's abbreviations.
//!
//! A list marker, or an emoji or hashtag beside a sentence, gets a span of its own: it has no words,
//! so it passes through translation and stays in its place.

use super::normalise::is_invisible;
use super::scan::Abbreviations;
use super::script::{Scripts, is_unspaced};
use super::{Span, protect};

/// A quotation or bracket of up to this many bytes is kept within one sentence.
const QUOTE_REACH: usize = 240;
/// Narrower lines than this, in columns, are taken to have been broken on purpose.
const WRAP_WIDTH: usize = 36;
const TERMINALS: [char; 10] = ['.', '!', '?', '。', '！', '？', '．', '｡', '।', '؟'];
const PARTICLES: [char; 11] = ['を', 'が', 'は', 'に', 'の', 'で', 'と', 'も', 'へ', 'だ', 'っ'];
const CLOSERS: [char; 12] = ['"', '\'', '”', '’', ')', ']', '」', '』', '）', '】', '｣', '»'];

/// The sentences of `text`.
pub(super) fn split(text: &str, abbreviations: Abbreviations) -> Vec<Span> {
    let mut sentences = Vec::new();
    let mut push = |start: usize, end: usize| {
        let is_blank = |c: char| c.is_whitespace() || is_invisible(c) && !matches!(c, '\u{FE0F}' | '\u{200D}');
        let rest = text[start..end].trim_start_matches(is_blank);
        let start = end - rest.len();
        if !rest.is_empty() {
            sentences.push(Span::new(start, start + rest.trim_end_matches(is_blank).len()));
        }
    };
    for block in blocks(text) {
        let mut start = block.start + marker_length(block.of(text));
        push(block.start, start);
        let offset = start;
        for end in sentence_ends(&text[offset..block.end], abbreviations) {
            push(start, offset + end);
            start = offset + end;
        }
        push(start, block.end);
    }
    sentences
}

/// Lines, with those that were hard-wrapped joined to the next.
fn blocks(text: &str) -> Vec<Span> {
    let mut blocks: Vec<Span> = Vec::new();
    let (mut start, mut previous) = (0, "");
    let has_line_feeds = text.contains('\n');
    for line in text.split_inclusive([if has_line_feeds { '\n' } else { '\r' }, '\u{2028}', '\u{2029}']) {
        let end = start + line.len();
        match blocks.last_mut() {
            Some(block) if is_wrapped(previous.trim(), line.trim()) => block.end = end,
            _ => blocks.push(Span::new(start, end)),
        }
        (start, previous) = (end, line);
    }
    blocks
}

fn is_wrapped(line: &str, next: &str) -> bool {
    let (Some(last), Some(first)) = (line.chars().next_back(), next.chars().next()) else { return false };
    let is_complete = line.trim_end_matches(CLOSERS).ends_with(TERMINALS) || matches!(last, ':' | '：' | '」');
    if is_complete || marker_length(next) > 0 || line.starts_with('#') || line.contains('\t') {
        return false;
    }
    let width = |line: &str| line.chars().map(|c| if c > '\u{2E80}' { 2 } else { 1 }).sum::<usize>();
    // Had the next word fitted on a line as wide as the next, a wrapper would have put it there.
    let next_word = if is_unspaced(first) { 4 } else { next.find(' ').unwrap_or(next.len()) };
    let is_full = width(line) >= WRAP_WIDTH && (width(line) + next_word) * 10 >= width(next) * 9;
    let is_title = line.split(' ').all(|word| word.len() < 4 || word.starts_with(char::is_uppercase));
    let ends_politely =
        ["ます", "です", "ました", "でした", "ません", "ください"].iter().any(|end| line.ends_with(end));
    let continues = first.is_lowercase()
        && line.contains(' ')
        && (width(line) >= WRAP_WIDTH * 3 / 4
            || matches!(last, '-' | ',')
            || next.ends_with(TERMINALS) && !line.starts_with(char::is_uppercase));
    continues || is_full && !is_title && !ends_politely && (next.contains(TERMINALS) || width(next) >= WRAP_WIDTH)
}

/// The length of the bullet, number or heading mark at the start of `line`, or 0.
fn marker_length(line: &str) -> usize {
    let text = line.trim_start();
    let Some(first) = text.chars().next() else { return 0 };
    let rest = if "•◦▪‣●○■□◆◇※①②③④⑤⑥⑦⑧⑨⑩".contains(first) || first == '・' && !text.starts_with("・・")
    {
        Some(&text[first.len_utf8()..])
    } else if "-*+#>–".contains(first) {
        text.trim_start_matches(first).strip_prefix(' ')
    } else {
        let label = text.strip_prefix(['(', '（']).unwrap_or(text);
        let after_digits = label.trim_start_matches(|c| matches!(c, '0'..='9' | '０'..='９'));
        let after_label = match label[..label.len() - after_digits.len()].chars().count() {
            1..=3 => after_digits.strip_prefix(['.', ')', '．', '）']),
            0 => label.strip_prefix(|c: char| c.is_ascii_lowercase()).and_then(|rest| rest.strip_prefix(')')),
            _ => None,
        };
        after_label
            .filter(|rest| rest.starts_with(|c: char| c.is_whitespace() && c != '\n' || is_unspaced(c)))
            .filter(|rest| !rest.trim_start().starts_with(|c: char| c.is_ascii_digit()) || label.len() == text.len())
    };
    rest.map_or(0, |rest| line.len() - rest.len())
}

fn sentence_ends(text: &str, abbreviations: Abbreviations) -> Vec<usize> {
    let mut ends = Vec::new();
    let mut protected = protect::find(text, Scripts::ALL).into_iter().peekable();
    let (mut at, mut quoted_until) = (0, 0);
    while let Some(c) = text[at..].chars().next() {
        if let Some(span) = protected.next_if(|span| span.start <= at) {
            let start = ends.last().copied().unwrap_or(0);
            if span.start == at
                && at >= quoted_until
                && stands_apart(&text[start..at], span.of(text), &text[span.end..])
            {
                ends.extend([at, span.end]);
            }
            at = at.max(span.end);
            continue;
        }
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        at += c.len_utf8();
        if at > quoted_until {
            quoted_until = quotation_length(before, c, after).map_or(quoted_until, |length| at + length);
        }
        if c == '】' && text.starts_with('【') && ends.is_empty() && !after.starts_with(PARTICLES) {
            ends.push(at);
        }
        let is_between_quotes = c == '」' && after.trim_start().starts_with('「') && before.starts_with('「');
        if !TERMINALS.contains(&c) && !is_between_quotes {
            continue;
        }
        let rest = after.trim_start_matches(TERMINALS).trim_start_matches(CLOSERS);
        let marks = &text[before.len()..text.len() - rest.len()];
        at = text.len() - rest.len();
        if at >= quoted_until && ends_sentence(before, marks, rest, abbreviations) {
            ends.push(at);
        }
    }
    ends
}

/// Whether a `protected` span is an emoji, tag or link beside a sentence, rather than a word of it.
fn stands_apart(before: &str, protected: &str, after: &str) -> bool {
    let is_emoji = protect::emoji(protected).is_some() || protected.starts_with(['(', '（', ':', ';']);
    let is_tag = protected.starts_with(['#', '＃', '@']);
    let (words_before, words_after) = (before.trim_end(), after.trim_start());
    let Some(next) = words_after.chars().next() else {
        let is_set_off = before.ends_with(char::is_whitespace)
            && (words_before.ends_with(is_unspaced) || protected.starts_with('#'));
        return is_emoji || is_set_off;
    };
    let is_set_off = after.starts_with(char::is_whitespace);
    let starts_afresh = is_unspaced(next) && (is_set_off || !PARTICLES.contains(&next) && !after.starts_with("さん"))
        || next.is_uppercase()
        || matches!(next, '#' | '@');
    if words_before.is_empty() {
        return is_emoji && next.is_lowercase()
            || starts_afresh && (is_emoji || is_tag && is_set_off && !PARTICLES.contains(&next));
    }
    // In "I ❤️ Tokyo" and 私は🍣大好き the emoji is a word.
    let ends_clause = match words_before.chars().next_back() {
        Some(last) if is_unspaced(last) => matches!(last, 'ぁ'..='ゖ' | 'ー') && !PARTICLES[..9].contains(&last),
        _ => words_before.chars().rev().take(40).any(|c| c == ' '),
    };
    is_emoji && ends_clause && starts_afresh || is_tag && next == '#' && before.ends_with(' ')
}

/// If `open` starts a short quotation or bracket, its remaining length in `after`.
fn quotation_length(before: &str, open: char, after: &str) -> Option<usize> {
    let close = match open {
        '「' => '」',
        '『' => '』',
        '｢' => '｣',
        '（' => '）',
        '(' => ')',
        '“' => '”',
        '"' if !before.ends_with(|c: char| c.is_ascii_graphic()) => '"',
        _ => return None,
    };
    let (at, _) = after.char_indices().take_while(|&(at, _)| at < QUOTE_REACH).find(|&(_, c)| c == close)?;
    Some(at + close.len_utf8())
}

/// Whether `marks`, which are terminal punctuation and closing quotes, end a sentence.
fn ends_sentence(before: &str, marks: &str, rest: &str, abbreviations: Abbreviations) -> bool {
    let Some(next) = rest.trim_start().chars().next() else { return false };
    let is_spaced = rest.starts_with(char::is_whitespace);
    let is_quoted = marks.ends_with(CLOSERS);
    if before.ends_with(char::is_numeric) && rest.starts_with(char::is_numeric) && marks.starts_with(['.', '．']) {
        return false;
    }
    let is_wide = !marks.starts_with(|c: char| c.is_ascii()) && marks != "．";
    if is_wide || before.ends_with(is_unspaced) && !marks.starts_with("..") {
        // In 「行く。」と言った and 本当？と聞いた the sentence goes on.
        let is_reported = !marks.ends_with('。')
            && (rest.starts_with("って") || rest.strip_prefix('と').is_some_and(follows_quoting_particle));
        return is_spaced
            || !is_reported
                && (!is_quoted || matches!(next, '「' | '『' | '“') || !matches!(next, 'ぁ'..='ゖ' | '、'));
    }
    if protect::emoji(rest).is_some() {
        return true;
    }
    if !is_spaced || next.is_lowercase() && (is_quoted || marks.starts_with("..") && before.contains(' ')) {
        return false;
    }
    if marks != "." {
        return true;
    }
    let word = before.rsplit(|c: char| !c.is_alphanumeric() && c != '.').next().unwrap_or_default();
    let is_dotted =
        word.contains('.') && word.split('.').all(|part| part.len() <= 2 && !part.contains(char::is_numeric));
    if is_dotted || word == "etc" {
        return !matches!(word, "e.g" | "i.e") && starts_with_common_opener(rest.trim_start());
    }
    let is_ordinal = word.len() <= 2 && word.ends_with(|c: char| c.is_ascii_digit()) && next.is_lowercase();
    !(is_ordinal || abbreviations(word, rest) && (word.len() > 1 || !starts_with_common_opener(rest.trim_start())))
}

/// Whether the と before `text` quotes, rather than starts a word such as ところで.
fn follows_quoting_particle(text: &str) -> bool {
    !text.starts_with(|c| matches!(c, 'ぁ'..='ゖ')) || text.starts_with(['い', 'か', 'は', 'の', 'お'])
}

/// After "U.S." or "p.m." only a word that is never part of a name shows that a sentence has begun.
fn starts_with_common_opener(text: &str) -> bool {
    const OPENERS: &str = "I He She It We You They The This That These Those There Then But And So However What Why How \
                           When Where Who Please If In My Our His Her Their Do Don Let Can Is Are";
    let word = text.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    OPENERS.split(' ').any(|opener| opener == word)
}
