use proptest::prelude::*;
use proptest::sample::select;
use taiyaku::text::{Span, TokenKind, normalise};

use super::tokens::PROTECTED;
use super::{language, seeded};

/// Any characters, mixed with the fragments that the rules look for.
pub fn messy_text() -> impl Strategy<Value = String> {
    const FRAGMENTS: &str = "猫|は|ｶ|ﾞ|ー|カナ|一|。|「|」|（|…|㌔|Mr|can|n't|'s|U.S|a|I|é|\u{301}|\u{200D}|\u{FE0F}|😆|1|,|.|-|:|\"|'|(|)|{|}|<|>|%|#|@|&|`|/|_|http://|.txt| | |\n|\r";
    let fragment = select(FRAGMENTS.split('|').map(str::to_owned).collect::<Vec<_>>());
    prop::collection::vec(prop_oneof![4 => fragment, 1 => any::<char>().prop_map(String::from)], 0..30)
        .prop_map(|parts| parts.concat())
}

/// Slicing panics off a character boundary. What lies between the spans must be blank.
fn assert_covers(text: &str, spans: impl Iterator<Item = Span>) {
    let mut done = 0;
    for span in spans.chain([Span::new(text.len(), text.len())]) {
        assert!(text.get(span.start..span.end).is_some(), "{span:?} in {text:?}");
        assert_eq!(normalise(&text[done.min(span.start)..span.start]).trim(), "", "lost from {text:?}");
        done = span.end;
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_text_is_covered_by_its_sentences_and_tokens(text in messy_text(), code in select(&["ja", "en", "th"])) {
        let language = language(code);
        assert_covers(&text, language.sentences(&text).into_iter());
        let tokens = language.tokenize(&text);
        assert_covers(&text, tokens.iter().map(|token| token.span));
        prop_assert!(tokens.iter().all(|token| !token.form.is_empty()));

        let joined = language.detokenize(&tokens);
        prop_assert_eq!(joined.spans.len(), tokens.len());
        assert_covers(&joined.text, joined.spans.iter().copied());
        for (token, span) in tokens.iter().zip(joined.spans).filter(|(token, _)| token.kind == TokenKind::Protected) {
            prop_assert_eq!(span.of(&joined.text), token.span.of(&text));
        }
    }

    #[test]
    fn a_protected_span_is_intact_whatever_is_around_it(
        (before, after) in (messy_text(), messy_text()),
        protected in select(&PROTECTED),
        code in select(&["ja", "en"]),
    ) {
        let (language, text) = (language(code), format!("{before} {protected} {after}"));
        let sentences = language.sentences(&text).into_iter();
        let joined: String = sentences.map(|span| language.detokenize(&language.tokenize(span.of(&text))).text).collect();
        prop_assert!(joined.contains(protected), "{:?} became {:?}", text, joined);
    }
}
