//! `taiyaku align`, as a user runs it.

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::{TempDir, tempdir};

use super::invented_pairs;

struct Run {
    succeeded: bool,
    out: String,
    err: String,
}

/// Runs in `folder`, with `input` on standard input.
fn align(folder: &TempDir, arguments: &str, input: &str) -> Run {
    let mut command = cargo_bin_cmd!("taiyaku");
    let output =
        command.current_dir(folder).arg("align").args(arguments.split(' ')).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { succeeded: output.status.success(), out: text(output.stdout), err: text(output.stderr) }
}

fn corpus() -> String {
    invented_pairs(300).iter().map(|(source, target)| format!("{source} ||| {target}\n")).collect()
}

const INVENTED: &str = "--from xx --to yy --tokenized --method intersection";

#[test]
fn odd_lines_never_shift_the_others() {
    let long = "n1 ".repeat(3000);
    let odd = format!("n1|||N1\n\nn1 ||| \n ||| N1\nno separator\n{long}||| {long}\nn2\tN2\r\nn3 ||| N3 ||| a comment");
    let run = align(&tempdir().unwrap(), INVENTED, &(corpus() + &odd));
    assert_eq!(run.out.lines().skip(299).collect::<Vec<_>>(), ["0-0 1-2 3-1", "0-0", "", "", "", "", "", "0-0", "0-0"]);
    assert!(run.err.contains("line 305: no |||") && run.err.contains("line 306: too long"), "{}", run.err);
}

#[test]
fn a_saved_model_aligns_new_pairs() {
    let folder = tempdir().unwrap();
    assert!(align(&folder, &format!("{INVENTED} --save model"), &corpus()).succeeded);
    let run = align(&folder, &format!("{INVENTED} --models model"), "n7 n21 wo v3 ||| N7 V3 N21\n");
    assert_eq!((run.out.as_str(), run.err.as_str()), ("0-0 1-2 3-1\n", ""));
}

#[test]
fn gold_links_for_the_last_lines_are_scored() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("gold"), "0-0 1-2 2-2 3-1\n").unwrap();
    let run = align(&folder, &format!("{INVENTED} --gold gold --out links"), &format!("n1 ||| N1\n{}", corpus()));
    let scores: Vec<_> = run.out.lines().nth(1).unwrap().split_whitespace().skip(5).collect();
    assert_eq!(scores, ["100.0", "75.0", "85.7", "14.3"]);
    assert_eq!(fs::read_to_string(folder.path().join("links")).unwrap().lines().count(), 301);
}

#[test]
fn outside_candidates_make_a_phrase_of_two_words() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("candidates"), (0..300).map(|_| "\n").collect::<String>() + "1,2=N21\n").unwrap();
    let arguments = "--from xx --to yy --tokenized --method rule-based --candidates candidates";
    let run = align(&folder, arguments, &(corpus() + "n7 n21 wo v3 ||| N7 V3 N21\n"));
    assert_eq!(run.out.lines().last(), Some("0-0 1-2 2-2 3-1"), "{}", run.err);
}

#[test]
fn one_raw_pair_is_aligned_by_the_shipped_model() {
    let run = align(&tempdir().unwrap(), "--from en --to ja --format words", "I like cats.\t私は猫が好きです。\n");
    assert!(run.out.starts_with("I like cats . ||| 私 は 猫 が 好き です 。 ||| 0-0 "), "{}", run.out);
    assert!(run.out.contains(" 1-4 ") && run.out.contains(" 2-2 "), "{}", run.out);
}

#[test]
fn mistakes_are_named_with_their_remedy() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("bad"), "0:1\n").unwrap();
    for (arguments, input, message) in [
        ("--from xx --to yy", "a,b\n", "Separate them with |||"),
        ("--from xx --to yy --method magic", "a|||b\n", "Choose one of best, statistical"),
        ("--from xx --to yy --method rule-based", "a|||b\n", "need English on one side"),
        ("--from zh --to en --method rule-based", "a|||b\n", "--dictionary"),
        ("--from zh --to en --dictionary bad", "a|||b\n", "line 1 is not a dictionary entry"),
        ("--from zh --to en --rules bad", "a|||b\n", "line 1 is not a rule"),
        ("--from zh --to en --candidates bad", "a|||b\n", "is not a unit"),
        ("--from xx --to yy --gold bad", "a|||b\n", "bad, line 1"),
        ("--from xx --to yy --set agreement=2", "a|||b\n", "agreement must be from 0 to 1"),
    ] {
        let run = align(&folder, arguments, input);
        assert!(!run.succeeded && run.out.is_empty() && run.err.contains(message), "{arguments}: {}", run.err);
    }
}
