use std::convert::Infallible;

use proptest::prelude::*;
use proptest::sample::select;
use taiyaku::document::{DocumentError, is_subtitles, translate_html, translate_subtitles};
use taiyaku::lexicon::Origin;
use taiyaku::text::Span;
use taiyaku::translator::{Engine, Rendering, SentenceTranslation, Translation, Word};

use crate::text::seeded;

/// A translator whose alignment is known: it reverses the words, capitalises them and drops "um".
fn backwards(source: &str) -> Result<Translation, Infallible> {
    let word = |form: &str, start: usize| Word { form: form.to_owned(), span: Span::new(start, start + form.len()) };
    let source_words: Vec<_> =
        source.split_whitespace().map(|form| word(form, form.as_ptr().addr() - source.as_ptr().addr())).collect();
    let (mut text, mut words, mut links) = (String::new(), Vec::new(), Vec::new());
    for (at, original) in source_words.iter().enumerate().rev().filter(|(_, word)| word.form != "um") {
        text += if text.is_empty() { "" } else { " " };
        links.push((at, words.len()));
        words.push(word(&original.form.to_ascii_uppercase(), text.len()));
        text += &original.form.to_ascii_uppercase();
    }
    let links = links.into_iter().collect();
    let rendering = Rendering {
        text: text.clone(),
        words,
        links,
        phrases: vec![],
        features: vec![],
        score: 0.0,
        origin: Origin::Phrase,
        examples: vec![],
    };
    let sentence = SentenceTranslation {
        source_span: Span::new(
            source.len() - source.trim_start().len(),
            source.trim_end().len().max(source.len() - source.trim_start().len()),
        ),
        target_span: Span::new(0, text.len()),
        source_words,
        engine: Engine::Phrase,
        confidence: None,
        renderings: vec![rendering],
    };
    Ok(Translation { text, sentences: vec![sentence] })
}

fn html(source: &str) -> String {
    translate_html(source, &mut backwards).unwrap()
}

#[test]
fn markup_follows_its_words() {
    assert_eq!(
        html("a <b>b c</b> <a href='x?a&amp;b'>d <i>e</i></a>"),
        "<a href='x?a&amp;b'><i>E</i> D</a> <b>C B</b> A"
    );
    assert_eq!(html("a &amp; b &lt;c&gt;"), "&lt;C&gt; B &amp; A");
}

#[test]
fn blocks_are_separate_sentences_and_the_page_around_them_is_kept() {
    let page =
        "<!DOCTYPE html>\n<title>a b</title><!-- c d -->\n<p CLASS=x>\n  e\n  f<br>g h</p>\n<ul><li>i j<li>k l</ul>";
    assert_eq!(
        html(page),
        "<!DOCTYPE html>\n<title>B A</title><!-- c d -->\n<p CLASS=x>\n  F E<br>H G</p>\n<ul><li>J I</li><li>L K</li></ul>"
    );
}

#[test]
fn code_scripts_annotations_and_untranslatable_elements_are_left_alone() {
    assert_eq!(
        html("a <code>b &lt; c</code> <span translate=no>d e</span>"),
        "<span translate=no>d e</span> <code>b &lt; c</code> A"
    );
    assert_eq!(html("<script>a <b> c</script><pre>d  e</pre>"), "<script>a <b> c</script><pre>d  e</pre>");
    assert_eq!(html("<ruby>a<rt>x</rt>b<rt>y</rt></ruby> c"), "C <ruby>AB<rt>x</rt><rt>y</rt></ruby>");
    assert_eq!(
        html("<div translate=no>a b<p translate=yes>c d</p></div>"),
        "<div translate=no>a b<p translate=yes>D C</p></div>"
    );
}

#[test]
fn elements_without_translated_words_are_not_lost() {
    assert_eq!(html("a <img src=x> b c"), "C <img src=x>B A");
    assert_eq!(html("a <a href=x>um</a> b c").matches("<a href=x></a>").count(), 1);
}

#[test]
fn broken_markup_comes_out_well_formed() {
    assert_eq!(html("<b>a <i>b</b> c</i></p> <u>d"), "<u>D</u> C <b><i>B</i> A</b>");
    assert_eq!(html("a <b"), "&lt;B A");
    assert_eq!(translate_html(&"<div>".repeat(501), &mut backwards), Err(DocumentError::TooDeep(500)));
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_markup_keeps_its_words_and_elements_and_is_balanced(parts in prop::collection::vec(
        select(&["w ", " w", " um ", "<b>", "</b>", "<i id=1>", "</i>", "<p>", "</p>", "<img>", "<br>", "<code>", "</code>", "<ruby>", "<rt>", "</ruby>"]),
        0..25,
    )) {
        let (source, mut open) = (parts.concat(), Vec::new());
        let translated = html(&source);
        for tag in translated.split('<').skip(1).map(|rest| rest.split(['>', ' ']).next().unwrap()) {
            match tag.strip_prefix('/') {
                Some(name) => prop_assert_eq!(open.pop(), Some(name), "{}", translated),
                None if !matches!(tag, "img" | "br") => open.push(tag),
                None => {}
            }
        }
        prop_assert!(open.is_empty(), "{}", translated);
        for kept in ["w", "<img>", "<i id=1>", "<code>", "<rt>", "<p>"] {
            prop_assert_eq!(translated.to_lowercase().matches(kept).count(), source.matches(kept).count(), "{} in {}", kept, translated);
        }
    }
}

#[test]
fn srt_keeps_its_numbers_timings_and_speakers() {
    let srt = "1\r\n00:00:01,000 --> 00:00:02,500\r\n{\\an8}a b\r\n<i>c</i> & d\r\n\r\n2\r\n00:00:03,000 --> 00:00:04,000\r\n- e f\r\n- g h\r\n";
    assert!(is_subtitles(srt));
    assert_eq!(
        translate_subtitles(srt, &mut backwards).unwrap(),
        "1\r\n00:00:01,000 --> 00:00:02,500\r\n{\\an8}D & <i>C</i> B A\r\n\r\n2\r\n00:00:03,000 --> 00:00:04,000\r\n- F E\r\n- H G\r\n"
    );
}

#[test]
fn webvtt_keeps_its_notes_names_and_settings_and_long_cues_are_wrapped() {
    let cue =
        |text: &str| format!("WEBVTT\n\nNOTE a b\n\nfirst cue\n00:01.000 --> 00:02.000 line:0\n<v Ann>{text}</v>");
    let translated = translate_subtitles(&cue("one two three four five six seven eight nine ten"), &mut backwards);
    assert_eq!(translated.unwrap(), cue("TEN NINE EIGHT SEVEN SIX\nFIVE FOUR THREE TWO ONE"));
    assert_eq!(translate_subtitles("a --> b", &mut backwards), Err(DocumentError::NoCues));
}
