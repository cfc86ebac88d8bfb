use taiyaku::formats::{Notice, ReadOptions, SkipReason, parse_bitext, read_parallel};

use super::{PAIRS, read, refusal, texts, tsv};

fn rows(row: impl Fn(usize, &str, &str) -> String) -> String {
    PAIRS.iter().enumerate().map(|(at, (japanese, english))| row(at, japanese, english) + "\n").collect()
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

#[test]
fn every_table_layout_gives_the_same_pairs() {
    let layouts = [
        rows(|_, ja, en| format!("{ja} ||| {en}")),
        rows(|_, ja, en| format!("{ja},{}", quoted(en))),
        rows(|_, ja, en| format!("{ja};{en}")),
        rows(|_, ja, en| format!("{ja}\t{}", quoted(en))),
        rows(|_, ja, en| format!("\n {ja} \t{en}\t\t\n\t")),
        rows(|_, ja, en| format!("{en}\t{ja}\tCC-BY 2.0 (France) Attribution: tatoeba.org #1")),
        rows(|at, ja, en| format!("{at}\tjpn\t{ja}\t9{at}\teng\t{en}")),
        rows(|at, ja, en| format!("menu.item_{at}\t{ja}\t{en}")),
        "sep=;\n".to_owned() + &rows(|_, ja, en| format!("{ja};{}", quoted(en))),
        "My phrases,,\n\nnote,en-US,JA\n".to_owned() + &rows(|_, ja, en| format!("seen it,{},{ja}", quoted(en))),
        "日本語\t英語\n".to_owned() + &tsv(),
        "Source text\tTranslation\n".to_owned() + &tsv(),
    ];
    for layout in layouts {
        assert_eq!(texts(&read(&layout)), PAIRS, "{layout}");
    }
}

#[test]
fn quoted_fields_may_hold_line_breaks_and_later_rows_keep_their_numbers() {
    let pairs = read("\"一行目\n二行目\",\"one\ntwo\"\n猫\nはい,Yes, it is\n犬,dog\n鳥,bird\n");
    assert_eq!(texts(&pairs), [("一行目\n二行目", "one\ntwo"), ("犬", "dog"), ("鳥", "bird")]);
    let skipped: Vec<_> = pairs.skipped.iter().map(|row| (row.line, row.reason)).collect();
    assert_eq!(skipped, [(4, SkipReason::OneSided), (5, SkipReason::ExtraFields)]);
    assert_eq!(pairs.warnings()[..2], ["skipped 2 of 5 rows", "line 4: it has text in only one of the two languages"]);
}

#[test]
fn quotation_marks_in_a_corpus_are_text() {
    let pairs = [
        ("「はい」", "\"Yes.\""),
        ("「待て", "\"Wait"),
        ("猫", "cat"),
        ("今だ」", "now\""),
        ("「私」だ", "It's \"me\""),
    ];
    assert_eq!(texts(&read(pairs.map(|(ja, en)| format!("{ja}\t{en}\n")).concat())), pairs);
}

#[test]
fn bars_and_model_markers_are_text() {
    assert_eq!(texts(&read("<s> あ | ||| <unk> a | b\n")), [("<s> あ |", "<unk> a | b")]);
    assert_eq!(texts(&read("あ ||| い\ta ||| b\n")), [("あ ||| い", "a ||| b")]);
}

#[test]
fn a_glossary_row_that_names_a_language_is_not_a_header() {
    let pairs =
        [("日本語", "Japanese"), ("英語", "English"), ("翻訳", "translation"), ("原文", "source"), ("意味", "meaning")];
    for first in 0..pairs.len() {
        assert_eq!(
            texts(&read(pairs[first..].iter().map(|(ja, en)| format!("{ja},{en}\n")).collect::<String>())),
            pairs[first..]
        );
    }
}

#[test]
fn a_lone_glossary_term_is_not_to_be_translated() {
    let options = ReadOptions { keep_untranslated: true, ..ReadOptions::new("ja", "en") };
    let pairs = parse_bitext("対訳,Taiyaku\nWalkman\nすし,\n".as_bytes(), "terms.csv", &options).unwrap();
    assert_eq!(texts(&pairs), [("対訳", "Taiyaku"), ("Walkman", "Walkman"), ("すし", "すし")]);
}

#[test]
fn swapped_languages_are_noticed_even_in_one_script() {
    assert_eq!(read(rows(|_, ja, en| format!("{en}\t{ja}"))).notices, [Notice::Swapped]);
    let pairs = parse_bitext(
        b"It is cold.\tEs ist kalt.\nI see you.\tIch sehe dich.\n",
        "pairs",
        &ReadOptions::new("de", "en"),
    );
    assert_eq!(texts(&pairs.unwrap())[0], ("Es ist kalt.", "It is cold."));
}

#[test]
fn parallel_files_of_unequal_length_are_refused_with_both_counts() {
    let folder = tempfile::tempdir().unwrap();
    let (japanese, english) = (folder.path().join("a.ja"), folder.path().join("a.en"));
    let read = |english_text: &str| {
        std::fs::write(&japanese, "猫\n\n犬\n").unwrap();
        std::fs::write(&english, english_text).unwrap();
        read_parallel(&japanese, &english, &ReadOptions::new("ja", "en"))
    };
    assert_eq!(texts(&read("cat\r\nbird\r\ndog").unwrap()), [("猫", "cat"), ("犬", "dog")]);
    let message = read("cat\ndog\n").unwrap_err().to_string();
    assert!(message.contains("a.ja: it has 3 lines") && message.contains("a.en has 2"), "{message}");
}

fn tmx(units: &str) -> String {
    format!("<?xml version='1.0'?>\n<!DOCTYPE tmx [<!ENTITY e SYSTEM 'other.xml'>]>\n<tmx><body>\n{units}</body></tmx>")
}

#[test]
fn tmx_gives_text_without_its_formatting_codes() {
    let pairs = read(tmx(concat!(
        "<tu><note>n</note><tuv xml:lang='EN-us'><seg><bpt i='1'>&lt;b></bpt>Salt<ept i='1'>&lt;/b></ept> &amp; <hi>oil</hi></seg></tuv>",
        "<tuv xml:lang='fr'><seg>sel</seg></tuv><tuv lang='ja_JP'><seg><![CDATA[塩]]>&#x3068;油</seg></tuv></tu>\n",
        "<tu><tuv xml:lang='ja'><seg>&e;</seg></tuv><tuv xml:lang='en'><seg>x</seg></tuv></tu>\n",
    )));
    assert_eq!(texts(&pairs), [("塩と油", "Salt & oil")]);
    assert_eq!((pairs.skipped[0].line, pairs.skipped[0].reason), (5, SkipReason::Entity));
}

#[test]
fn xliff_of_either_version_and_direction_is_read() {
    let old = "<xliff version='1.2'><file source-language='en' target-language='ja'><body><trans-unit id='1'><source>a <g id='1'>cat</g></source>\
               <target>猫</target><alt-trans><target>犬</target></alt-trans></trans-unit></body></file></xliff>";
    let new = "<xliff version='2.0' srcLang='ja-JP' trgLang='en'><file><unit><segment><source>猫</source><target>a <pc id='1'>cat</pc></target>\
               </segment></unit></file></xliff>";
    assert_eq!(texts(&read(old)), [("猫", "a cat")]);
    assert_eq!(texts(&read(new)), [("猫", "a cat")]);
}

#[test]
fn tbx_leads_every_synonym_to_the_preferred_term() {
    let tbx = "<tbx><text><body><conceptEntry><langSec xml:lang='ja'><termSec><term>サーバ</term></termSec><termSec><term>サーバー</term></termSec></langSec>\
               <langSec xml:lang='en'><termSec><term>host</term><termNote type='administrativeStatus'>deprecatedTerm-admn-sts</termNote></termSec>\
               <termSec><term>server</term></termSec></langSec></conceptEntry></body></text></tbx>";
    assert_eq!(texts(&read(tbx)), [("サーバ", "server"), ("サーバー", "server")]);
}

#[test]
fn a_file_that_cannot_be_used_is_refused_with_the_cause() {
    let other_languages =
        tmx("<tu><tuv xml:lang='de'><seg>Salz</seg></tuv><tuv xml:lang='en'><seg>salt</seg></tuv></tu>");
    assert!(refusal(&other_languages).contains("its languages are de, en"));
    assert!(refusal("German,English\nSalz,salt\n").contains("its languages are de, en"));
    assert!(refusal(other_languages.replace("</body></tmx>", "")).contains("line 4: the XML is cut short"));
    assert!(refusal(tmx("<tu></seg>")).contains("line 4: the XML is not well formed"));
    assert!(refusal(tmx(&"<a>".repeat(300))).contains("nested deeper than the limit"));
    assert!(refusal("").contains("no pairs"));
    assert!(refusal("猫です。\n犬です。\n").contains("line 1: it has text in only one"));
}
