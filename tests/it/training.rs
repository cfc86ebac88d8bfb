//! Training a model of a made-up language, through the library and the command line.

use std::fs;
use std::path::Path;
use std::sync::Mutex;

use taiyaku::pack::{ModelWriter, Store};
use taiyaku::train::{Progress, Recipe, TrainError, Trainer, TrainingData};
use taiyaku::translator::Options;

use crate::command_line::{failure, taiyaku};

const NOUNS: [(&str, &str); 7] = [
    ("neku", "cats"),
    ("inoo", "dogs"),
    ("tory", "birds"),
    ("sakan", "fish"),
    ("kumar", "bears"),
    ("umal", "horses"),
    ("saroo", "monkeys"),
];
const VERBS: [(&str, &str); 3] = [("mirat", "see"), ("tabet", "eat"), ("oukat", "chase")];

/// About a hundred verb-final sentences, and apart from them every fifth, which includes `UNSEEN`.
fn corpus() -> [Vec<(String, String)>; 2] {
    let mut sets = [Vec::new(), Vec::new()];
    let triples = NOUNS.iter().flat_map(|a| {
        NOUNS.iter().filter(move |&b| b != a).flat_map(move |b| VERBS.iter().map(move |verb| (a, b, verb)))
    });
    for (number, (a, b, verb)) in triples.enumerate() {
        sets[usize::from(number % 5 == 0)]
            .push((format!("{} {} {}.", a.0, b.0, verb.0), format!("{} {} {}.", a.1, verb.1, b.1)));
    }
    sets
}

const UNSEEN: (&str, &str) = ("neku inoo mirat.", "Cats see dogs.");

/// Writes the corpus and dev set into `folder`, and gives the arguments that train on them.
pub fn training_arguments(folder: &Path, out: &str) -> Vec<String> {
    for (name, pairs) in ["train.tsv", "dev.tsv"].into_iter().zip(corpus()) {
        fs::write(folder.join(name), pairs.iter().map(|pair| format!("{}\t{}\n", pair.0, pair.1)).collect::<String>())
            .unwrap();
    }
    let path = |name: &str| folder.join(name).to_str().unwrap().to_owned();
    let arguments = [
        "train",
        "--from",
        "xx",
        "--to",
        "en",
        "--corpus",
        &path("train.tsv"),
        "--dev",
        &path("dev.tsv"),
        "--out",
        &path(out),
    ];
    arguments.map(str::to_owned).to_vec()
}

fn with_trainer<T>(
    checkpoints: Option<&Path>,
    report: &(dyn Fn(Progress) + Sync),
    run: impl FnOnce(&Trainer) -> T,
) -> T {
    let [pairs, _] = corpus();
    let dictionary = NOUNS.map(|(source, target)| (source.to_owned(), target.to_owned()));
    let data = TrainingData { from: "xx", to: "en", pairs: &pairs, dictionary: &dictionary };
    run(&Trainer::new(data, &Store::default(), checkpoints.map(Path::to_owned), report).unwrap())
}

#[test]
fn a_hundred_lines_train_the_same_bytes_on_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    let manifests = ["1", "3"].map(|threads| {
        taiyaku().args(training_arguments(folder.path(), threads)).args(["--threads", threads]).assert().success();
        fs::read_to_string(folder.path().join(threads).join("manifest.json")).unwrap()
    });
    assert_eq!(manifests[0], manifests[1]);
    assert!(!folder.path().join("1/.checkpoints").exists());
    let mut translate = taiyaku();
    translate.args(["translate", "--from", "xx", "--to", "en", UNSEEN.0, "--models"]).arg(folder.path().join("1"));
    translate.assert().success().stdout(format!("{}\n", UNSEEN.1));
}

#[test]
fn every_method_that_a_recipe_can_choose_learns_the_word_order() {
    let variants: [&[&str]; 9] = [
        &["alignment.links=intersection", "tuning.tuner=mert"],
        &["alignment.links=refined", "tuning.tuner=lbfgs"],
        &["extraction=ppicker", "reordering.representation=class", "reordering.classes=4"],
        &["extraction=nbest-of-word-links", "reordering.conditioning=e[-1,0]f[-1,0]"],
        &["reordering.local=true", "word-order=false"],
        &["templates.only=true", "templates.classes=3", "reordering=false"],
        &["templates.classes=3"],
        &["dictionary=true"],
        &[r#"features=["language-model", "phrase-backward", "word-jumps"]"#],
    ];
    with_trainer(None, &|_| {}, |trainer| {
        for changes in variants {
            let recipe = Recipe::parse(Recipe::STANDARD, changes).unwrap();
            let mut model = trainer.train(&recipe).unwrap();
            trainer.tune(&mut model, &recipe, &corpus()[1][1..]).unwrap();
            let translation = model.translator().unwrap().translate(UNSEEN.0, &Options::default()).unwrap();
            assert_eq!(translation.text, UNSEEN.1, "{changes:?}");
        }
    });
}

#[test]
fn source_channel_decoding_has_two_weights() {
    let recipe = Recipe::parse("features = ['language-model', 'phrase-backward']", &[""; 0]).unwrap();
    let model = with_trainer(None, &|_| {}, |trainer| trainer.train(&recipe).unwrap());
    let used: Vec<_> =
        model.weights.by_feature.iter().filter(|weight| *weight.1 != 0.0).map(|weight| weight.0).collect();
    assert_eq!(used, ["language-model", "phrase-backward"]);
}

#[test]
fn a_second_run_computes_only_the_stages_whose_checkpoints_are_damaged() {
    let folder = tempfile::tempdir().unwrap();
    let started = || {
        let names = Mutex::new(Vec::new());
        let report = |progress: Progress| {
            if let Progress::Started(name) = progress {
                names.lock().unwrap().push(name.to_owned());
            }
        };
        with_trainer(Some(folder.path()), &report, |trainer| trainer.train(&Recipe::default()).unwrap());
        names.into_inner().unwrap()
    };
    assert!(started().contains(&"word alignment".to_owned()));
    let files = fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path());
    files
        .filter(|path| path.to_str().unwrap().contains("language-model"))
        .for_each(|path| fs::write(path, "damaged").unwrap());
    assert_eq!(started(), ["language model"]);
}

#[test]
fn a_printed_recipe_reads_back_the_same() {
    let recipe = Recipe::parse(Recipe::STANDARD, &["templates.classes=9"]).unwrap();
    assert_eq!(Recipe::parse(&recipe.to_toml(), &[""; 0]).unwrap(), recipe);
}

#[test]
fn a_wrong_recipe_is_refused_with_its_fault() {
    let refusal = |change: &str| {
        let trained = Recipe::parse(Recipe::STANDARD, &[change])
            .and_then(|recipe| with_trainer(None, &|_| {}, |trainer| trainer.train(&recipe)));
        trained.err().filter(|error| matches!(error, TrainError::Recipe(_))).unwrap().to_string()
    };
    assert!(refusal("phrases.max-lenght=3").contains("max-lenght"));
    assert!(refusal("search.max-words=65").contains("1 to 64"));
    assert!(refusal("reordering.conditioning=g[0]").contains("e[0]f[0]"));
    assert!(refusal("reordering.representation=class").contains("reordering.events"));
    assert!(refusal("reordering.representation=1pos").contains("nothing tags xx"));
    assert!(refusal("weights.fluency=1.0").contains("language-model"));
}

#[test]
fn a_failed_run_leaves_the_previous_model_whole() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = training_arguments(folder.path(), "model");
    taiyaku().args(&arguments).assert().success();
    let manifest = folder.path().join("model/manifest.json");
    let before = fs::read(&manifest).unwrap();
    // The last step of all cannot write its file.
    fs::create_dir(folder.path().join("model/manifest.json.partial")).unwrap();
    assert!(failure(taiyaku().args(&arguments).args(["--set", "language-model.order=2"])).contains("cannot write"));
    assert_eq!(fs::read(&manifest).unwrap(), before);
    taiyaku().arg("models").arg("--models").arg(folder.path().join("model")).assert().success();
}

fn folder_size(folder: &Path) -> u64 {
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap());
    files.filter(|file| file.file_name() != "manifest.json").map(|file| file.metadata().unwrap().len()).sum()
}

#[test]
fn counts_that_spill_to_disk_give_the_same_model() {
    let recipe = Recipe::parse(Recipe::STANDARD, &["templates.classes=3"]).unwrap();
    let [pairs, _] = corpus();
    let manifests = [None, Some(1000)].map(|limit| {
        let data = TrainingData { from: "xx", to: "en", pairs: &pairs, dictionary: &[] };
        let trainer = Trainer::new(data, &Store::default(), None, &|_| {}).unwrap();
        let trainer = limit.into_iter().fold(trainer, Trainer::with_memory_limit);
        let folder = tempfile::tempdir().unwrap();
        let mut writer = ModelWriter::open(folder.path()).unwrap();
        trainer.train(&recipe).unwrap().write(&mut writer).unwrap();
        writer.commit().unwrap();
        fs::read_to_string(folder.path().join("manifest.json")).unwrap()
    });
    assert_eq!(manifests[0], manifests[1]);
}

#[test]
fn a_corpus_too_large_to_align_at_once_is_aligned_in_parts() {
    let pairs: Vec<_> = corpus()[0].iter().cycle().take(5001).cloned().collect();
    let notes = Mutex::new(String::new());
    let report = |progress: Progress| {
        if let Progress::Note(note) = progress {
            notes.lock().unwrap().push_str(note);
        }
    };
    let data = TrainingData { from: "xx", to: "en", pairs: &pairs, dictionary: &[] };
    let trainer = Trainer::new(data, &Store::default(), None, &report).unwrap().with_memory_limit(1_000_000);
    let links = trainer.links(&Recipe::default()).unwrap();
    assert!(notes.lock().unwrap().contains("in 2 parts"));
    assert!(links.len() == pairs.len() && links.iter().all(|links| links.contains((0, 0)) && links.contains((3, 3))));
}

#[test]
fn a_memory_limit_that_cannot_hold_stops_the_run_with_a_remedy() {
    let folder = tempfile::tempdir().unwrap();
    let message = failure(taiyaku().args(training_arguments(folder.path(), "model")).args(["--memory-limit", "1MB"]));
    assert!(message.contains("do not fit in --memory-limit 1 MB. Raise it"), "{message}");
}

#[test]
fn a_model_is_pruned_to_its_budget_or_refused_with_the_least_that_it_takes() {
    let folder = tempfile::tempdir().unwrap();
    taiyaku().args(training_arguments(folder.path(), "whole")).assert().success();
    let budget = folder_size(&folder.path().join("whole")) - 300;
    taiyaku().args(training_arguments(folder.path(), "pruned")).arg(format!("--max-size={budget}")).assert().success();
    assert!(folder_size(&folder.path().join("pruned")) <= budget);
    let mut translate = taiyaku();
    translate.args(["translate", "--from", "xx", "--to", "en", UNSEEN.0, "--models"]).arg(folder.path().join("pruned"));
    translate.assert().success().stdout(format!("{}\n", UNSEEN.1));
    let refusal = failure(taiyaku().args(training_arguments(folder.path(), "none")).arg("--max-size=1kB"));
    assert!(refusal.contains("Raise --max-size"), "{refusal}");
}

#[test]
fn tuned_weights_are_resumed_too() {
    let folder = tempfile::tempdir().unwrap();
    let log = || {
        let mut train = taiyaku();
        train.args(training_arguments(folder.path(), "model")).arg("--checkpoints").arg(folder.path().join("stages"));
        String::from_utf8(train.assert().success().get_output().stderr.clone()).unwrap()
    };
    assert!(log().contains("tuning round 0"));
    assert!(log().contains("tuning: taken from a checkpoint"));
}

#[test]
fn an_imported_phrase_table_keeps_the_models_that_order_the_words() {
    let folder = tempfile::tempdir().unwrap();
    taiyaku().args(training_arguments(folder.path(), "model")).assert().success();
    let run = |arguments: &[&str]| {
        let mut command = taiyaku();
        command.current_dir(folder.path()).args(arguments).args(["--from", "xx", "--to", "en", "--models", "model"]);
        String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
    };
    let table = run(&["export", "phrases"]) + "zoo ||| elephants ||| 1 1 1 1 ||| 0-0\n";
    fs::write(folder.path().join("table"), table).unwrap();
    run(&["import", "phrases", "table"]);
    assert_eq!(run(&["translate", "neku zoo mirat."]), "Cats see elephants.\n");
    assert!(run(&["translate", "--format", "json", UNSEEN.0]).contains("pattern-RA"));
}
