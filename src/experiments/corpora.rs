//! The training, development and test sets of each experiment.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead, BufReader};
use std::path::Path;

use super::{ExperimentError, Folders};
use crate::formats::{ReadOptions, read_bitext, read_lines};
use crate::lexicon::{Dictionary, EnglishForm, inflect_english};
use crate::pack::{PackError, Store};
use crate::text::{Pos, load_language};

/// The sizes of the papers' training sets.
const NAGATA_PAIRS: usize = 20_000;
const OCH_NEY_PAIRS: usize = 58_073;
const TUNING_PAIRS: usize = 500;
const GERMAN_TEST_PAIRS: usize = 1500;

type Pairs = Vec<(String, String)>;

/// One language's data for translating into English.
#[derive(Default, serde::Serialize)]
pub(super) struct Corpus {
    pub language: &'static str,
    pub train: Pairs,
    pub dev: Pairs,
    /// Each source sentence with its references.
    pub test: Vec<(String, Vec<String>)>,
    pub dictionary: Pairs,
}

pub(super) struct Corpora {
    /// A sample of the training set. It is tuned on other training pairs, and tested on Tatoeba dev.
    pub japanese_sample: Corpus,
    pub japanese: Corpus,
    pub chinese: Corpus,
    pub german: Corpus,
}

impl Corpora {
    pub fn read(folders: &Folders, shipped: &Store) -> Result<Self, ExperimentError> {
        let split = |name: &str| read(&folders.corpus.join(name), "ja");
        let other = |language: &str| folders.data.join(format!("other-pairs/{language}-en.tsv.gz"));

        let train = split("train.tsv")?;
        let [dev, sample] = draw(&folders.corpus.join("train.tsv"), train.clone(), [TUNING_PAIRS, NAGATA_PAIRS])?;
        let rows = read_lines(&folders.data.join("tatoeba/dev.multi.tsv"), None)?;
        let rows = rows.iter().filter_map(|row| row.split_once('\t'));
        let test =
            rows.map(|(source, rest)| (source.to_owned(), rest.split('\t').map(str::to_owned).collect())).collect();
        let dictionary = japanese_dictionary(&sample, shipped)?;
        let japanese_sample = Corpus { language: "ja", train: sample, dev, test, dictionary };

        let test = split("test.tsv")?.into_iter().map(|(source, target)| (source, vec![target])).collect();
        let dev = split("dev.tsv")?.into_iter().step_by(2).collect();
        let japanese = Corpus { language: "ja", train, dev, test, dictionary: Vec::new() };

        let [train] = draw(&other("zh"), read(&other("zh"), "zh")?, [NAGATA_PAIRS])?;
        let chinese = Corpus { language: "zh", train, ..Corpus::default() };

        let pairs = read(&other("de"), "de")?;
        let [test, dev, train] = draw(&other("de"), pairs.clone(), [GERMAN_TEST_PAIRS, TUNING_PAIRS, OCH_NEY_PAIRS])?;
        let mut test: BTreeMap<_, _> = test.into_iter().map(|(source, _)| (source, Vec::new())).collect();
        pairs
            .into_iter()
            .for_each(|(source, target)| test.get_mut(&source).into_iter().for_each(|all| all.push(target.clone())));
        let trained: BTreeSet<_> = train.iter().map(|pair| &pair.1).collect();
        let test =
            test.into_iter().filter(|(_, targets)| !targets.iter().any(|target| trained.contains(target))).collect();
        let dictionary = german_dictionary(&folders.sources.join("jmdict.xml.gz"))?;
        Ok(Self { japanese_sample, japanese, chinese, german: Corpus { language: "de", train, dev, test, dictionary } })
    }
}

fn read(path: &Path, language: &str) -> Result<Pairs, ExperimentError> {
    Ok(read_bitext(path, &ReadOptions::new(language, "en"))?.pairs)
}

/// Random sets of up to these sizes. No sentence of either language is in two of them.
fn draw<const SETS: usize>(
    path: &Path,
    mut pairs: Pairs,
    sizes: [usize; SETS],
) -> Result<[Pairs; SETS], ExperimentError> {
    fastrand::Rng::with_seed(2006).shuffle(&mut pairs);
    let (mut pairs, mut taken) = (pairs.into_iter(), BTreeSet::<String>::new());
    let sets = sizes.map(|size| {
        let set: Pairs =
            pairs.by_ref().filter(|pair| !taken.contains(&pair.0) && !taken.contains(&pair.1)).take(size).collect();
        taken.extend(set.iter().cloned().flat_map(<[String; 2]>::from));
        set
    });
    if sets.iter().any(Vec::is_empty) { Err(ExperimentError::TooSmall(path.to_owned())) } else { Ok(sets) }
}

/// The one-word glosses of every word in `pairs`, with their inflections.
fn japanese_dictionary(pairs: &Pairs, shipped: &Store) -> Result<Pairs, PackError> {
    use EnglishForm::{Base, Gerund, Participle, Past, Plural, ThirdPerson};
    let (dictionary, language) = (shipped.shared::<Dictionary>(Dictionary::PART)?, load_language("ja", shipped)?);
    let tokens = pairs.iter().flat_map(|pair| language.tokenize(&pair.0));
    let is_content = |pos| matches!(pos, Pos::Noun | Pos::Propn | Pos::Pron | Pos::Verb | Pos::Adj | Pos::Adv);
    let words: BTreeSet<_> =
        tokens.filter(|token| is_content(token.pos)).map(|token| (token.form, token.lemma)).collect();
    let mut entries = Vec::new();
    for (form, lemma) in words {
        for gloss in dictionary.english(&lemma).into_iter().take(6).filter(|gloss| !gloss.text.contains(' ')) {
            let forms: &[_] = if gloss.class.pos() == Pos::Verb {
                &[Base, ThirdPerson, Past, Participle, Gerund]
            } else {
                &[Base, Plural]
            };
            entries.extend(forms.iter().map(|&inflection| (form.clone(), inflect_english(gloss.text, inflection))));
        }
    }
    Ok(entries)
}

/// The first German and English glosses that JMdict gives for the same common Japanese word.
fn german_dictionary(path: &Path) -> Result<Pairs, PackError> {
    let unreadable = |cause| PackError::Io { action: "read", path: path.to_owned(), cause };
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let (mut entries, mut glosses, mut is_common) = (Vec::new(), [Vec::new(), Vec::new()], false);
    for line in BufReader::new(flate2::read::GzDecoder::new(file)).lines() {
        let line = line.map_err(unreadable)?;
        is_common |= line.starts_with("<re_pri>");
        for (opening, words) in ["<gloss xml:lang=\"ger\">", "<gloss>"].into_iter().zip(&mut glosses) {
            let text = line.strip_prefix(opening).and_then(|rest| rest.strip_suffix("</gloss>"));
            let word = text.map(|text| text.strip_prefix("to ").unwrap_or(text)).filter(|word| !word.contains(' '));
            words.extend(word.filter(|_| words.len() < 2).map(str::to_owned));
        }
        if line == "</entry>" {
            let [german, english] = std::mem::take(&mut glosses);
            let pairs =
                german.iter().flat_map(|german| english.iter().map(|english| (german.clone(), english.clone())));
            entries.extend(pairs.filter(|_| is_common));
            is_common = false;
        }
    }
    Ok(entries)
}
