//! Spans that must come through byte for byte: URLs, code, placeholders, emoji and other scripts.
//!
//! They are found in the original text, before normalisation. Every search looks a bounded way
//! ahead or consumes what it has read, so the whole takes linear time.

use linkify::LinkFinder;
use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;

use super::Span;
use super::script::{Script, Scripts, is_unspaced};

/// How far a closing delimiter may be from its opening one, in bytes.
const REACH: usize = 256;

/// Endings that make `word.ending` a file name or a host rather than a missing space.
const ENDINGS: &str = "txt pdf doc docx xls xlsx ppt pptx csv tsv json xml yaml yml toml ini cfg conf log md rst html \
    htm css js mjs ts tsx jsx py rs rb php java kt swift c h cpp hpp cs go sh bat ps1 sql exe dll dmg apk iso bin zip \
    gz tar xz rar 7z png jpg jpeg gif svg webp bmp ico psd mp3 mp4 wav mov avi mkv srt vtt tmx wasm lock epub rtf odt \
    com org net edu gov io dev app info ai co jp uk de fr cn ru eu tv";

/// The protected spans of `text`, in order. Letters of scripts other than `own` are among them.
pub(super) fn find(text: &str, own: Scripts) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut links = links(text).into_iter().peekable();
    let (mut at, mut previous, mut plain_until) = (0, ' ', 0);
    while let Some(c) = text[at..].chars().next() {
        let mut length = links.next_if(|link| link.start == at).map(|link| link.end - at);
        if length.is_none() {
            let rest = &text[at..links.peek().map_or(text.len(), |link| link.start)];
            length = delimited(rest, previous).or_else(|| emoji(rest));
            if length.is_none() && at >= plain_until && c.is_ascii_graphic() {
                let word = code_word(rest);
                plain_until = at + word.len();
                length = is_code(word).then_some(word.len());
            }
            if !previous.is_ascii_alphanumeric() || !c.is_ascii() {
                length = length.or_else(|| foreign(rest, own));
            }
        }
        spans.extend(length.map(|length| Span::new(at, at + length)));
        at += length.unwrap_or(c.len_utf8());
        previous = text[..at].chars().next_back().unwrap_or(c);
    }
    spans
}

/// URLs and e-mail addresses. They are sought in ASCII runs, as Japanese follows them with no space.
fn links(text: &str) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let run = text.as_bytes()[at..].iter().take_while(|byte| byte.is_ascii_graphic()).count();
        if run > 4 && text[at..at + run].contains([':', '@']) {
            spans.extend(
                LinkFinder::new().links(&text[at..at + run]).map(|l| Span::new(l.start(), l.end()).shifted(at)),
            );
            if let Some(last) = spans.last_mut().filter(|last| last.end == at + run && last.of(text).contains("://")) {
                last.end += path_beyond_ascii(last.of(text), &text[last.end..]);
                at = last.end;
                continue;
            }
        }
        at += run.max(1);
    }
    spans
}

/// How much of `rest` continues `url`, as in /wiki/東京. Hiragana is taken to resume the sentence.
fn path_beyond_ascii(url: &str, rest: &str) -> usize {
    let Some(first) = rest.chars().next().filter(|first| first.is_alphabetic()) else { return 0 };
    if is_unspaced(first) && !url.ends_with(['/', '=', '#', '_']) {
        return 0;
    }
    let path = prefix(rest, |c| c.is_ascii_graphic() || c.is_alphanumeric() && !matches!(c, 'ぁ'..='ゖ'));
    path.trim_end_matches(['.', ',', '!', '?', ';', ':', ')', '"', '\'', '>']).len()
}

fn prefix(text: &str, mut keep: impl FnMut(char) -> bool) -> &str {
    &text[..text.find(|c| !keep(c)).unwrap_or(text.len())]
}

/// Things that announce themselves by their first character.
fn delimited(text: &str, previous: char) -> Option<usize> {
    let first = text.chars().next()?;
    let rest = &text[first.len_utf8()..];
    let until = |close: u8| rest.bytes().take(REACH).take_while(|&byte| byte != b'\n').position(|byte| byte == close);
    let name = || prefix(rest, |c| c.is_ascii_alphanumeric() || c == '_');
    let starts_word = !previous.is_ascii_alphanumeric();
    let inner = match first {
        '`' => until(b'`')
            .filter(|&end| end > 0 && !rest[..end].contains("' ") && !rest[..end].ends_with(' '))
            .map(|end| end + 1)?,
        '{' => {
            let is_name = |name: &str| !name.contains('{') && (name.is_ascii() || !name.contains(' '));
            let end = until(b'}').filter(|&end| is_name(rest[..end].strip_prefix('{').unwrap_or(&rest[..end])))?;
            end + 1 + usize::from(rest.starts_with('{') && rest[end + 1..].starts_with('}'))
        }
        '<' if rest.trim_start_matches('/').starts_with(|c: char| c.is_ascii_alphabetic()) => {
            until(b'>').filter(|&end| !rest[..end].contains(' ') || rest[..end].contains(['=', '/']))? + 1
        }
        '$' if rest.starts_with('{') => until(b'}')? + 1,
        '$' if starts_word && rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') => name().len(),
        '%' if !previous.is_ascii_digit() => format_specifier(rest)?,
        '&' => until(b';').filter(|&end| end > 1 && (end == name().len() || end < 9 && rest.starts_with('#')))? + 1,
        '@' if starts_word && !name().is_empty() => {
            prefix(rest, |c| c.is_ascii_alphanumeric() || "_.-@".contains(c)).trim_end_matches(['.', '-', '@']).len()
        }
        '#' | '＃' if starts_word => hashtag(rest)?,
        ':' | ';' if previous.is_whitespace() => {
            let face = prefix(rest, |c| "-)(DP".contains(c));
            (matches!(face.len(), 1 | 2) && face != "-" && !rest[face.len()..].starts_with(char::is_alphanumeric))
                .then_some(face.len())?
        }
        '(' | '（' => {
            let face = prefix(rest, |c| "^_＾＿´｀`ω∀▽・;；*＊><＞＜≧≦°゜Дд-oT ".contains(c));
            let close = rest[face.len()..].chars().next().filter(|close| matches!(close, ')' | '）'))?;
            face.contains(['^', '_', '＾', 'ω', '∀', '▽', 'Д', 'д']).then_some(face.len() + close.len_utf8())?
        }
        _ => return None,
    };
    Some(first.len_utf8() + inner)
}

/// What follows the % of %s, %1$d, %.2f, %(name)s or %NAME%.
fn format_specifier(text: &str) -> Option<usize> {
    let name = prefix(text.strip_prefix('(').unwrap_or(text), |c| c.is_ascii_alphanumeric() || c == '_').len();
    if name > 1 && text[name..].starts_with('%') {
        return Some(name + 1);
    }
    let key = if text.starts_with('(') && text[1 + name..].starts_with(')') { name + 2 } else { 0 };
    let end = key + prefix(&text[key..], |c| c.is_ascii_digit() || "$.-+l".contains(c)).len();
    let is_whole = text[end..].starts_with(['s', 'd', 'i', 'u', 'f', 'x', 'X', 'c', 'g', 'r', 'v', '@'])
        && !text[end + 1..].starts_with(|c: char| c.is_ascii_alphabetic());
    is_whole.then_some(end + 1).or_else(|| (key == 0 && name == 1 && end > 0).then_some(1))
}

fn hashtag(text: &str) -> Option<usize> {
    let is_ascii = text.starts_with(|c: char| c.is_ascii());
    let tag = prefix(text, |c| (c.is_alphanumeric() || c == '_') && !(is_ascii && is_unspaced(c)));
    // In running Japanese nothing marks a tag's end but the particle after it.
    let stands_alone = text[tag.len()..].chars().next().is_none_or(char::is_whitespace);
    let particle = tag.char_indices().skip(2).find(|&(_, c)| !stands_alone && "をでがはにと".contains(c));
    let tag = &tag[..particle.map_or(tag.len(), |(at, _)| at)];
    tag.contains(char::is_alphabetic).then_some(tag.len())
}

/// The run of ASCII at the start of `text` that could be one identifier, path or file name.
fn code_word(text: &str) -> &str {
    if !text.starts_with(|c: char| c.is_ascii_alphanumeric() || "_./\\~-".contains(c)) {
        return "";
    }
    let word = prefix(text, |c| c.is_ascii_alphanumeric() || "_./\\~-:=+#".contains(c));
    let arguments = text[word.len()..].strip_prefix('(').filter(|_| word.ends_with(char::is_alphanumeric));
    if let Some(rest) = arguments {
        let inner = prefix(rest, |c| c.is_ascii_graphic() && !"()".contains(c));
        if rest[inner.len()..].starts_with(')')
            && (inner.is_empty() || word.contains(['.', '_']) || inner.contains('"'))
        {
            return &text[..word.len() + inner.len() + 2];
        }
    }
    let trimmed = word.trim_end_matches(['.', ':', '-', '~', '=']);
    if trimmed.is_empty() { word } else { trimmed }
}

fn is_code(word: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    if word.bytes().all(|byte| byte.is_ascii_lowercase()) || !word.contains(is_letter) {
        return false;
    }
    let first_part = word.split('/').next().unwrap_or(word);
    let has_ending = |name: &str| {
        name.rsplit_once('.').is_some_and(|(stem, ending)| {
            let is_known = |known: &str| known == ending || ending.len() > 2 && known.to_uppercase() == ending;
            !stem.ends_with('.') && (stem.len() > 1 || ending.len() > 1) && ENDINGS.split(' ').any(is_known)
        })
    };
    let humps = word.as_bytes().windows(2).filter(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase());
    has_ending(word)
        || has_ending(first_part)
        || word.contains(['_', '\\', '(', '='])
        || word.contains("::")
        || ["www.", "./", "../", "~/"].iter().any(|start| word.starts_with(start))
        || word.starts_with('/') && word[1..].contains('/')
        || word.strip_prefix("--").is_some_and(|flag| flag.starts_with(is_letter))
        || word.ends_with("++")
        || matches!(word, "C#" | "F#")
        || word.strip_prefix('v').is_some_and(|v| v.contains('.') && v.chars().all(|c| c.is_ascii_digit() || c == '.'))
        || word.starts_with(|c: char| c.is_ascii_lowercase())
            && word.find(char::is_uppercase) > Some(1)
            && humps.count() > 0
            && word.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// The length of the run of emoji at the start of `text`, joined sequences and keycaps included.
pub(super) fn emoji(text: &str) -> Option<usize> {
    let starts_emoji = |text: &str| {
        let mut chars = text.chars();
        chars.next().is_some_and(|first| {
            matches!(u32::from(first), 0x1_F000..=0x1_FAFF | 0x2600..=0x27BF | 0x2B00..=0x2BFF | 0x231A..=0x23FF)
                || !first.is_alphabetic()
                    && !first.is_whitespace()
                    && matches!(chars.next(), Some('\u{FE0F}' | '\u{20E3}'))
        })
    };
    let mut end = 0;
    while starts_emoji(&text[end..]) {
        end += text[end..].graphemes(true).next()?.len();
    }
    (end > 0).then_some(end)
}

/// Whether the digits that start `text` end a name, as in iPhone 15, rather than count, as in CD 3枚.
fn is_model_number(text: &str) -> bool {
    let mut after = text.trim_start_matches(|c: char| c.is_ascii_digit()).chars();
    match after.next() {
        Some(' ') => after.next().is_some_and(|c| c.is_ascii_uppercase()),
        next => next.is_none_or(|c| "をがはにのでとも、。".contains(c)),
    }
}

/// A run of words in a script that is not the language's own.
fn foreign(text: &str, own: Scripts) -> Option<usize> {
    let script = Script::of(text.chars().next()?).filter(|&script| !own.contains(script))?;
    let is_latin = script == Script::Latin;
    let belongs = |c| Script::of(c).is_some_and(|other| !own.contains(other) && (other == Script::Latin) == is_latin);
    let (mut end, mut gap, mut words) = (0, 0, 1);
    for (at, c) in text.char_indices() {
        // A file name or an address that follows is found by itself.
        let starts_code = gap > 0 && text[..at].ends_with(' ') && is_code(code_word(&text[at..]));
        if is_latin && (starts_code || words == 1 && at > REACH / 4) {
            break;
        } else if belongs(c)
            || gap == 0 && is_combining_mark(c)
            || is_latin && c.is_ascii_digit() && (gap == 0 || is_model_number(&text[at..]))
        {
            words += usize::from(text[end..at].contains(' '));
            (end, gap) = (at + c.len_utf8(), 0);
        } else if gap < 2 && (" ,'’-&\u{200C}\u{200D}".contains(c) || !is_latin && "、・，".contains(c)) {
            gap += 1;
        } else {
            break;
        }
    }
    // Single Latin words, such as CD, are part of every language and have translations.
    (!is_latin || words > 1).then_some(end)
}
