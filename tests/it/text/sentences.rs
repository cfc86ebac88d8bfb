use super::language;

/// `marked` has a `|` wherever a sentence should end.
fn assert_split(code: &str, marked: &str) {
    let text = marked.replace('|', "");
    let found: Vec<_> = language(code).sentences(&text).iter().map(|span| span.of(&text)).collect();
    assert_eq!(found, marked.split('|').map(str::trim).collect::<Vec<_>>());
}

#[test]
fn abbreviations_decimals_and_links_do_not_end_a_sentence() {
    assert_split("en", "Mr. Brown met Dr. J. Lee.| Pi is 3.14.| See example.com/a?b.| Great!| Thanks.");
    assert_split("en", "The U.S. Army left at 5 p.m.| We stayed, e.g. Tom did.| I said no.| Then I left.");
    assert_split("ja", "円周率は３．１４です。|本当？|https://example.com/?q=a.b を見て！");
}

#[test]
fn a_quotation_stays_with_its_sentence() {
    assert_split("ja", "彼は「行くよ。待ってて。」と言った。|「はい。」|「いいえ。」");
    assert_split("ja", "本当？と聞いた。|元気？|ところで、雨だ。");
    assert_split("en", "\"Stop! Wait!\" she said.| He said, \"No.\"| I left (it was late. Very late).");
}

#[test]
fn emoji_and_tags_beside_a_sentence_stand_alone() {
    assert_split("ja", "@taro| 楽しかった|😆😆|また行こうね| #猫");
    assert_split("ja", "【重要】|私は🍣大好き。|😆を押す。");
    assert_split("en", "I ❤️ Tokyo so much| 😆| See you| #fun| #trip");
    assert_split("ja", "着いたよ。|😆| 駅で待っています。");
}

#[test]
fn headings_and_list_items_are_separate_from_their_markers() {
    assert_split("en", "Shopping List|\n1.| Buy some milk|\n2)| buy some eggs|\n-| call my mother|\n\n#| The end");
    assert_split("en", "buy some milk today|\ncall my mother");
    assert_split("ja", "持ち物|\n・|傘|\n（２）|お弁当|\n①|水");
}

#[test]
fn hard_wrapped_lines_are_joined() {
    assert_split(
        "en",
        "Results|\nThe committee met on Monday and asked\nMr. Brown to write a report about the\nharbour.| It was short.",
    );
    assert_split("ja", "結果|\n委員会は月曜日に集まり、港についての報\n告書を書くように頼んだ。|短かった。");
    assert_split("en", "Old files end their lines like this.|\rSo does this one|\r\rAnd this");
}

#[test]
fn forty_sentences_in_give_forty_out() {
    assert_eq!(language("en").sentences(&"It works. Does it? ".repeat(20)).len(), 40);
    assert_eq!(language("ja").sentences(&"動きます。本当ですか？".repeat(20)).len(), 40);
}
