//! A stem that needs no knowledge of the language: the start of the word.

/// The first `length` letters of `word`. A syllabic sign counts as two and an ideograph as four, as
/// they say that much more. A number is its own stem.
pub fn stem(word: &str, length: usize) -> &str {
    let mut letters = 0;
    for (at, character) in word.char_indices() {
        if letters >= length.max(1) {
            return &word[..at];
        }
        letters += match character {
            '0'..='9' => return word,
            '\u{3400}'..='\u{9fff}' | '\u{20000}'..='\u{3ffff}' => 4,
            '\u{3040}'..='\u{30ff}' | '\u{ac00}'..='\u{d7af}' => 2,
            _ => 1,
        };
    }
    word
}

#[test]
fn a_stem_is_about_as_telling_in_any_script() {
    let stems = ["walking", "go", "食べる", "たべる", "19845"].map(|word| stem(word, 4));
    assert_eq!(stems, ["walk", "go", "食", "たべ", "19845"]);
}
