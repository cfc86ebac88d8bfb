//! `taiyaku translate` with the shipped models.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use assert_cmd::Command;
use serde_json::Value;

pub fn taiyaku() -> Command {
    Command::new(env!("CARGO_BIN_EXE_taiyaku"))
}

/// The message of a command that must fail without a panic.
pub fn failure(command: &mut Command) -> String {
    String::from_utf8(command.assert().code(1).get_output().stderr.clone()).unwrap()
}

const JA_EN: [&str; 7] = ["translate", "--from", "ja", "--to", "en", "--engine", "phrase"];

fn output(command: &mut Command) -> String {
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}

#[test]
fn the_embedded_models_translate_both_ways() {
    let english = output(taiyaku().args(["translate", "--from", "ja", "--to", "en", "ホテルに一番近い駅はどこですか"]));
    assert!(english.starts_with("Where") && english.contains("station") && english.contains("hotel"), "{english}");
    let japanese = output(taiyaku().args(["translate", "--from", "en", "--to", "ja", "Where is the station?"]));
    assert!(japanese.contains("駅") && japanese.contains("どこ") && !japanese.contains(' '), "{japanese}");
}

#[test]
fn each_input_line_gives_one_output_line_in_order_on_any_number_of_threads() {
    let input = "猫が好きです。\n\n  \n犬が好きです。水をください。\nhello\n".repeat(150) + "本";
    let [one, three] =
        ["1", "3"].map(|threads| output(taiyaku().args(JA_EN).args(["--threads", threads]).write_stdin(input.clone())));
    assert_eq!(one, three);
    let lines: Vec<_> = one.lines().collect();
    assert_eq!(lines.len(), 751);
    assert!(
        lines[745].contains("cat") && lines[748].contains("dog") && lines[748].contains("water"),
        "{:?}",
        &lines[745..]
    );
    assert_eq!([lines[746], lines[747], lines[749]], ["", "  ", "hello"]);
}

#[test]
fn a_line_is_answered_before_the_input_ends_and_a_closed_pipe_ends_quietly() {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_taiyaku"));
    let mut child =
        command.args(JA_EN).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut input, mut answer) = (child.stdin.take().unwrap(), String::new());
    writeln!(input, "猫が好きです。").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut answer).unwrap();
    assert!(answer.contains("cat"));

    writeln!(input, "犬が好きです。").unwrap();
    drop(input);
    let ended = child.wait_with_output().unwrap();
    assert!(ended.status.success() && ended.stderr.is_empty(), "{ended:?}");
}

#[test]
fn json_gives_distinct_renderings_with_patterns_links_and_scores_that_add_up() {
    let source = "私は昨日図書館で本を読みました。";
    let json: Value =
        serde_json::from_str(&output(taiyaku().args(JA_EN).args(["--format", "json", "--nbest", "5", source])))
            .unwrap();
    let sentence = &json["sentences"][0];
    let renderings = sentence["renderings"].as_array().unwrap();
    let texts: std::collections::BTreeSet<_> =
        renderings.iter().map(|rendering| rendering["text"].as_str().unwrap()).collect();
    assert_eq!(texts.len(), 5);

    let best = &renderings[0];
    let each = |name: &str| best[name].as_array().unwrap().iter();
    let total: f64 =
        each("features").map(|feature| feature["value"].as_f64().unwrap() * feature["weight"].as_f64().unwrap()).sum();
    assert!((total - best["score"].as_f64().unwrap()).abs() < 1e-2);
    for phrase in each("phrases") {
        assert!(["MA", "MG", "RA", "RG"].contains(&phrase["pattern"].as_str().unwrap()));
        assert!((0.0..=1.0).contains(&phrase["pattern_probability"].as_f64().unwrap()));
    }
    let form = |words: &Value, at: &Value| words[at.as_u64().unwrap() as usize]["form"].as_str().unwrap().to_owned();
    let linked: Vec<_> = each("links")
        .map(|link| [form(&sentence["source_words"], &link["source"]), form(&best["words"], &link["target"])])
        .collect();
    assert!(linked.contains(&["図書館".to_owned(), "library".to_owned()]), "{linked:?}");
}

#[test]
fn an_unknown_direction_is_refused_with_those_there_are() {
    assert!(
        failure(taiyaku().args(["translate", "--from", "fr", "--to", "en", "chat"])).contains("en to ja, ja to en")
    );
    taiyaku().args(["translate", "--from", "ja"]).assert().code(2);
}
