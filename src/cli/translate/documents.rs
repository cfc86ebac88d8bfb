//! Translation of input that must be read as a whole.

use std::convert::Infallible;
use std::io::Write;
use std::path::Path;

use rayon::prelude::*;
use taiyaku::document::{DocumentError, translate_html, translate_subtitles};
use taiyaku::formats;
use taiyaku::translator::{Options, Translation, Translator};

use super::Translate;

#[derive(Debug, clap::Args)]
#[group(multiple = false)]
pub struct DocumentArgs {
    /// Read HTML, and keep its markup around the matching words
    #[arg(long, conflicts_with_all = ["format", "nbest"])]
    html: bool,
    /// Read SRT or WebVTT subtitles, and keep their timings
    #[arg(long, conflicts_with_all = ["format", "nbest"])]
    subtitles: bool,
    /// Join lines that were wrapped in the middle of a sentence, as in text from a PDF
    #[arg(long, conflicts_with_all = ["format", "nbest"])]
    unwrap: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Html,
    Subtitles,
    Wrapped,
}

impl DocumentArgs {
    /// The kind that was asked for, or else that the name of `file` shows.
    pub fn kind(&self, file: Option<&Path>) -> Option<Kind> {
        let name = file.map(|file| file.to_string_lossy().to_lowercase()).unwrap_or_default();
        match name.trim_end_matches(".gz").rsplit_once('.').map(|(_, extension)| extension) {
            _ if self.html => Some(Kind::Html),
            _ if self.subtitles => Some(Kind::Subtitles),
            _ if self.unwrap => Some(Kind::Wrapped),
            Some("html" | "htm" | "xhtml") => Some(Kind::Html),
            Some("srt" | "vtt") => Some(Kind::Subtitles),
            _ => None,
        }
    }
}

pub fn translate(kind: Kind, command: &Translate, translator: &Translator, options: &Options) -> anyhow::Result<()> {
    let encoding = command.encoding.encoding.as_ref();
    let decoded = match (&command.text, &command.input) {
        (Some(text), _) => formats::decode(format!("{text}\n").as_bytes(), "TEXT", None)?,
        (None, Some(file)) => formats::read_text(file, encoding)?,
        (None, None) => formats::read_text_from(std::io::stdin().lock(), "standard input", encoding)?,
    };
    if let Some(line) = decoded.text.lines().position(|line| line.contains('\u{FFFD}')) {
        super::lines::warn_of_damage("the input", line + 1);
    }
    // A first pass only collects the texts, so that they can be translated on all cores.
    let mut texts = Vec::new();
    rewrite(kind, &decoded.text, &mut |text| {
        texts.push(text.to_owned());
        Ok(Translation { text: text.to_owned(), ..Translation::default() })
    })?;
    let translations: Result<Vec<_>, _> = texts.par_iter().map(|text| translator.translate(text, options)).collect();
    let mut translations = translations?.into_iter();
    let mut text = rewrite(kind, &decoded.text, &mut |_| Ok(translations.next().unwrap_or_default()))?;
    if decoded.had_crlf {
        text = text.replace('\n', "\r\n");
    }
    // The page may still name its old encoding, and a byte-order mark overrules that.
    if kind == Kind::Html && decoded.encoding.name() != "utf-8" {
        text.insert(0, '\u{FEFF}');
    }
    Ok(std::io::stdout().write_all(text.as_bytes())?)
}

fn rewrite(
    kind: Kind,
    text: &str,
    translate: taiyaku::document::Translate<'_, Infallible>,
) -> Result<String, DocumentError<Infallible>> {
    match kind {
        Kind::Html => translate_html(text, translate),
        Kind::Subtitles => translate_subtitles(text, translate),
        Kind::Wrapped => text
            .split_inclusive("\n\n")
            .map(|paragraph| Ok(translate(paragraph).map_err(DocumentError::Translation)?.text))
            .collect(),
    }
}
