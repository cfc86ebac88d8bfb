//! How text is cut into words for scoring.

use crate::text::Language;

/// The `13a` tokenization of the WMT scoring script, which is also the default of sacreBLEU.
pub fn tokenize_13a(line: &str) -> Vec<String> {
    const REPLACEMENTS: [(&str, &str); 6] =
        [("<skipped>", ""), ("-\n", ""), ("&quot;", "\""), ("&amp;", "&"), ("&lt;", "<"), ("&gt;", ">")];
    let line = REPLACEMENTS.iter().fold(format!(" {line} "), |line, (from, to)| line.replace(from, to));
    let is_stop = |c: char| matches!(c, '.' | ',');
    let mut spaced = String::new();
    for c in line.chars() {
        if c.is_ascii_punctuation() && !is_stop(c) && !matches!(c, '\'' | '-') {
            spaced.extend([' ', c, ' ']);
        } else {
            spaced.push(c);
        }
    }
    let spaced = rewrite_pairs(&spaced, |a, b| (!a.is_ascii_digit() && is_stop(b)).then_some([a, ' ', b, ' ']));
    let spaced = rewrite_pairs(&spaced, |a, b| (is_stop(a) && !b.is_ascii_digit()).then_some([' ', a, ' ', b]));
    let spaced = rewrite_pairs(&spaced, |a, b| (a.is_ascii_digit() && b == '-').then_some([a, ' ', b, ' ']));
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// Rewrites pairs of characters from the left and without overlap, as a regular expression would.
fn rewrite_pairs(text: &str, rewrite: impl Fn(char, char) -> Option<[char; 4]>) -> String {
    let mut rewritten = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(first) = chars.next() {
        match chars.peek().and_then(|&second| rewrite(first, second)) {
            Some(replacement) => {
                rewritten.extend(replacement);
                chars.next();
            }
            None => rewritten.push(first),
        }
    }
    rewritten
}

/// Cuts `line` where `language` does, but keeps each word as it is written.
pub fn tokenize_with(language: &dyn Language, line: &str) -> Vec<String> {
    language.tokenize(line).iter().map(|token| token.span.of(line).to_owned()).collect()
}
