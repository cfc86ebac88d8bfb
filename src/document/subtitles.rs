//! SRT and WebVTT: the text of each cue is translated, and every other line stays as it is.

use super::{DocumentError, Translate, translate_html};

/// Subtitlers' usual limit for a line, in columns.
const LINE_WIDTH: usize = 42;
const STYLE_TAGS: [&str; 5] = ["<i>", "<b>", "<u>", "<font", "<ruby>"];

/// Whether `text` starts like an SRT or WebVTT file.
pub fn is_subtitles(text: &str) -> bool {
    text.starts_with("WEBVTT") || text.trim_start().lines().take(2).any(is_timing)
}

/// Translates the cues of an SRT or WebVTT file. Timings, numbers, notes and settings are kept.
pub fn translate_subtitles<E>(subtitles: &str, translate: Translate<'_, E>) -> Result<String, DocumentError<E>> {
    let lines: Vec<_> = subtitles.split_inclusive('\n').collect();
    if !subtitles.starts_with("WEBVTT") && !lines.iter().any(|line| is_timing(line)) {
        return Err(DocumentError::NoCues);
    }
    let escapes = subtitles.starts_with("WEBVTT");
    let is_text = |at: &usize| {
        let line = lines[*at].trim();
        let is_number =
            line.bytes().all(|byte| byte.is_ascii_digit()) && lines.get(at + 1).is_some_and(|next| is_timing(next));
        !line.is_empty() && !is_timing(line) && !is_number
    };
    let mut out = String::with_capacity(subtitles.len());
    let mut at = 0;
    while let Some(line) = lines.get(at) {
        out.push_str(line);
        at += 1;
        let length = if is_timing(line) { (at..lines.len()).take_while(is_text).count() } else { 0 };
        let line_end = if line.ends_with("\r\n") { "\r\n" } else { "\n" };
        for speech in lines[at..at + length].chunk_by(|_, next| prefix(next).trim().is_empty()) {
            out.push_str(&translate_speech(speech, escapes, translate)?.replace('\n', line_end));
            out.push_str(if speech.last().is_some_and(|last| last.ends_with('\n')) { line_end } else { "" });
        }
        at += length;
    }
    Ok(out)
}

fn is_timing(line: &str) -> bool {
    let is_time =
        |time: &str| time.contains(':') && time.bytes().all(|byte| byte.is_ascii_digit() || b":,.".contains(&byte));
    line.split_once("-->")
        .is_some_and(|(start, rest)| is_time(start.trim()) && rest.split_whitespace().next().is_some_and(is_time))
}

fn is_styled(text: &str) -> bool {
    STYLE_TAGS.iter().any(|tag| text.contains(tag))
}

/// What stands before the words of a line: a speaker's dash or voice tag, or a position code.
fn prefix(line: &str) -> &str {
    let mut rest = line;
    loop {
        let tag = |open: &str, close: char| rest.strip_prefix(open)?.split_once(close).map(|(_, after)| after);
        let dash =
            rest.strip_prefix(['-', '–', '－', ' ']).filter(|after| !after.starts_with(|c: char| c.is_ascii_digit()));
        match dash.or_else(|| tag("{\\", '}')).or_else(|| tag("<v", '>')).or_else(|| tag("<c", '>')) {
            Some(after) => rest = after,
            None => return &line[..line.len() - rest.len()],
        }
    }
}

/// Translates the lines that one speaker says, as one text.
fn translate_speech<E>(lines: &[&str], escapes: bool, translate: Translate<'_, E>) -> Result<String, DocumentError<E>> {
    let mut joined = String::new();
    for line in lines.iter().map(|line| line.trim()) {
        if !joined.is_empty() && (!joined.ends_with(is_wide) || !line.starts_with(is_wide)) {
            joined.push(' ');
        }
        joined.push_str(line);
    }
    let (start, rest) = joined.split_at(prefix(&joined).len());
    let (words, end) = rest.split_at(rest.trim_end_matches("</v>").trim_end_matches("</c>").len());
    let translated = if is_styled(words) || escapes && words.contains('&') && !words.contains('<') {
        let html = translate_html(words, translate)?;
        if escapes { html } else { html.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&") }
    } else {
        let text = translate(words).map_err(DocumentError::Translation)?.text;
        if escapes && !words.contains('&') { text.replace('&', "&amp;") } else { text }
    };
    // An empty line would end the cue.
    if translated == words || translated.trim().is_empty() {
        return Ok(lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n"));
    }
    Ok(format!("{start}{}{end}", wrap(translated.trim())))
}

fn is_wide(c: char) -> bool {
    c > '\u{2E80}'
}

/// Breaks a line that is too long in two, at the space or comma nearest its middle.
fn wrap(text: &str) -> String {
    let (mut width, mut in_tag, mut breaks) = (0, false, Vec::new());
    for (at, c) in text.char_indices() {
        in_tag |= c == '<';
        width += if in_tag { 0 } else { 1 + usize::from(is_wide(c)) };
        if !in_tag && matches!(c, ' ' | '、' | '。') && at + c.len_utf8() < text.len() {
            breaks.push((width, at + c.len_utf8()));
        }
        in_tag &= c != '>';
    }
    match breaks.into_iter().min_by_key(|&(before, _)| before.abs_diff(width / 2)).filter(|_| width > LINE_WIDTH) {
        Some((_, at)) => format!("{}\n{}", text[..at].trim_end(), text[at..].trim_start()),
        None => text.to_owned(),
    }
}
