use std::path::Path;

use crate::command_line::{failure, taiyaku};

const JA_EN: [&str; 7] = ["translate", "--from", "ja", "--to", "en", "--engine", "phrase"];

/// Writes `text` in Shift_JIS with Windows line ends, and gives the file's path.
fn windows_file(folder: &Path, name: &str, text: &str) -> String {
    std::fs::write(folder.join(name), encoding_rs::SHIFT_JIS.encode(&text.replace('\n', "\r\n")).0).unwrap();
    folder.join(name).display().to_string()
}

fn stdout(command: &mut assert_cmd::Command) -> String {
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}

#[test]
fn subtitles_are_translated_with_a_glossary_and_a_memory_from_windows_files() {
    let folder = tempfile::tempdir().unwrap();
    let glossary = windows_file(folder.path(), "terms.csv", "English;Japanese\nMoggy;猫\n");
    let memory = windows_file(folder.path(), "memory.tsv", "おはよう。\tTop of the morning!\n");
    let cues = "1\n00:00:01,000 --> 00:00:02,000\nおはよう。\n\n2\n00:00:03,000 --> 00:00:04,000\n猫\n";
    let film = windows_file(folder.path(), "film.srt", cues);
    let english = stdout(taiyaku().args(JA_EN).args(["--glossary", &glossary, "--memory", &memory, "--input", &film]));
    assert_eq!(english, cues.replace("おはよう。", "Top of the morning!").replace('猫', "Moggy").replace('\n', "\r\n"));
}

#[test]
fn unwrapped_lines_translate_as_the_whole_sentence_does() {
    let wrapped = "私は昨日の午後、駅の近くにある小さな図\n書館で古い友達に会った。\n";
    let whole = stdout(taiyaku().args(JA_EN).write_stdin(wrapped.replacen('\n', "", 1)));
    assert_eq!(stdout(taiyaku().args(JA_EN).arg("--unwrap").write_stdin(wrapped)), whole);
}

#[test]
fn a_moses_nbest_list_numbers_its_sentences_and_falls_in_score() {
    let list = stdout(
        taiyaku().args(JA_EN).args(["--nbest", "2", "--format", "moses"]).write_stdin("猫が好きです。\n雨だ。\n"),
    );
    let rows: Vec<Vec<_>> = list.lines().map(|line| line.split(" ||| ").collect()).collect();
    assert_eq!(
        rows.iter().map(|row| (row[0], row.len())).collect::<Vec<_>>(),
        [("0", 5), ("0", 5), ("1", 5), ("1", 5)]
    );
    assert!(rows[0][3].parse::<f32>().unwrap() >= rows[1][3].parse().unwrap() && rows[0][2].contains("= "), "{list}");
}

#[test]
fn skipped_rows_are_shown_and_a_missing_file_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let file = windows_file(folder.path(), "pairs.tsv", "猫\tcat\n犬\n");
    let converted = taiyaku().args(["convert", "--from", "ja", "--to", "en", "--format", "pipes", &file]).assert();
    let warnings = String::from_utf8(converted.stdout("猫 ||| cat\n").get_output().stderr.clone()).unwrap();
    assert!(
        warnings.contains("read as shift_jis") && warnings.contains("line 2: it has text in only one"),
        "{warnings}"
    );
    assert!(failure(taiyaku().args(JA_EN).args(["--input", "absent.txt"])).contains("absent.txt"));
}
