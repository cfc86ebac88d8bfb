//! Commands that convert between our files and other tools'.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Context;
use taiyaku::decode::FeatureModels;
use taiyaku::formats::tatoeba::{Row, Split};
use taiyaku::formats::{self, Encoding, Format, Pairs, ReadOptions, arpa, moses};
use taiyaku::lm::LanguageModel;
use taiyaku::pack::{MANIFEST_FILE, ModelWriter, Store, write_atomically};
use taiyaku::phrase::PhraseTable;

use super::models::ModelArgs;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Rewrite a corpus, glossary or memory in another format, showing the rows that cannot be read
    #[command(after_help = "Example:\n  taiyaku convert --from ja --to en terms.csv --out terms.tmx")]
    Convert(Convert),
    /// Write a language model as ARPA, or a phrase table in Moses's format
    #[command(after_help = "Example:\n  taiyaku export arpa --from ja --to en --out english.arpa.gz")]
    Export(Export),
    /// Put an ARPA language model or a Moses phrase table into a model folder
    #[command(after_help = "Example:\n  taiyaku import arpa english.arpa.gz --from ja --to en --models my-model")]
    Import(Import),
    /// Split Tatoeba into the published training, dev and test sets
    SplitTatoeba(SplitTatoeba),
}

/// The `--encoding` option.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct EncodingArgs {
    /// Encoding of the input, such as utf-16le, shift_jis, euc-jp or windows-1252 [default: detected]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
}

impl EncodingArgs {
    /// The options for reading pairs from the language `from` to `to`.
    pub fn options(&self, from: &str, to: &str) -> ReadOptions {
        ReadOptions { encoding: self.encoding.clone(), ..ReadOptions::new(from, to) }
    }
}

/// Reads one file of pairs or two parallel files, and reports guesses and skipped rows on standard error.
pub fn read_pairs(files: &[impl AsRef<Path>], options: &ReadOptions) -> anyhow::Result<Pairs> {
    let pairs = match files {
        [file] => formats::read_bitext(file.as_ref(), options)?,
        [source, target] => formats::read_parallel(source.as_ref(), target.as_ref(), options)?,
        _ => anyhow::bail!("name one file of pairs, or two parallel files"),
    };
    for warning in pairs.warnings() {
        eprintln!("warning: {}: {warning}", files[0].as_ref().display());
    }
    Ok(pairs)
}

#[derive(Debug, clap::Args)]
pub struct Convert {
    /// Language to write first, such as ja
    #[arg(long, value_name = "LANG")]
    from: String,
    /// Language to write second
    #[arg(long, value_name = "LANG")]
    to: String,
    /// TSV, CSV, |||, TMX, XLIFF or TBX, plain or gzipped; or two parallel files
    #[arg(value_name = "FILE", required = true, num_args = 1..=2)]
    files: Vec<PathBuf>,
    /// File to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Format to write [default: from the name of --out, else tsv]
    #[arg(long, value_parser = ["tsv", "csv", "pipes", "tmx", "xliff", "tbx"])]
    format: Option<String>,
    #[command(flatten)]
    encoding: EncodingArgs,
}

/// One model of one direction.
#[derive(Debug, clap::Args)]
struct Exchanged {
    /// Which model
    kind: Kind,
    /// Code of the source language, such as ja
    #[arg(long, value_name = "LANG")]
    from: String,
    /// Code of the target language, such as en
    #[arg(long, value_name = "LANG")]
    to: String,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Kind {
    /// The target language's n-gram model, as ARPA
    Arpa,
    /// The phrase table, in Moses's text format
    Phrases,
}

#[derive(Debug, clap::Args)]
pub struct Export {
    #[command(flatten)]
    model: Exchanged,
    #[command(flatten)]
    models: ModelArgs,
    /// File to write, gzipped if it ends in .gz [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
pub struct Import {
    #[command(flatten)]
    model: Exchanged,
    /// File to read, plain or gzipped. Its words should be cut as `taiyaku tokenize` cuts them
    file: PathBuf,
    /// Model folder whose part is replaced
    #[arg(long, value_name = "DIR")]
    models: PathBuf,
    #[command(flatten)]
    encoding: EncodingArgs,
}

#[derive(Debug, clap::Args)]
pub struct SplitTatoeba {
    /// Folder with tatoeba.tsv
    #[arg(long, value_name = "DIR")]
    sources: PathBuf,
    /// Folder to write {train,dev,test}.{tsv,ja,en,ids} into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Convert(command) => command.run(),
            Self::Export(command) => command.run(),
            Self::Import(command) => command.run(),
            Self::SplitTatoeba(command) => command.run(),
        }
    }
}

impl Convert {
    fn run(self) -> anyhow::Result<()> {
        let pairs = read_pairs(&self.files, &self.encoding.options(&self.from, &self.to))?;
        let name = self.format.or_else(|| Some(self.out.as_ref()?.display().to_string()));
        let format = name.and_then(|name| Format::from_name(&name)).unwrap_or(Format::Tsv);
        write_out(self.out.as_deref(), formats::write_bitext(&pairs.pairs, format, &self.from, &self.to).as_bytes())
    }
}

impl Export {
    fn run(self) -> anyhow::Result<()> {
        let (store, Exchanged { kind, from, to }) = (self.models.store()?, &self.model);
        let text = match kind {
            Kind::Arpa => arpa::write(&store.load(&LanguageModel::part_name(from, to))?),
            Kind::Phrases => moses::write_phrase_table(&store.load(&PhraseTable::part_name(from, to))?),
        };
        write_out(self.out.as_deref(), text.as_bytes())
    }
}

impl Import {
    fn run(self) -> anyhow::Result<()> {
        let Exchanged { kind, from, to } = &self.model;
        let text = formats::read_text(&self.file, self.encoding.encoding.as_ref())?.text;
        let in_file = |fault: formats::Fault| fault.in_file(self.file.display());
        let mut writer = ModelWriter::open(&self.models)?;
        match kind {
            Kind::Arpa => {
                let model = arpa::parse(&text).map_err(in_file)?;
                writer.add(&LanguageModel::part_name(from, to), &model)?;
                eprintln!("Imported {} n-grams.", model.ngrams().ngram_count());
            }
            Kind::Phrases => {
                let (name, features_name) = (PhraseTable::part_name(from, to), FeatureModels::part_name(from, to));
                let has_model = self.models.join(MANIFEST_FILE).is_file();
                let store = if has_model { Store::open(&self.models)? } else { Store::default() };
                let old = store
                    .load_optional::<PhraseTable>(&name)?
                    .zip(store.load_optional::<FeatureModels>(&features_name)?);
                let table = match old {
                    Some((old, features)) => {
                        let table = moses::parse_successor(&text, &old).map_err(in_file)?;
                        let features = features.carried_over(&old, &table).map_err(anyhow::Error::msg)?;
                        writer.add(&features_name, &features)?;
                        table
                    }
                    None => moses::parse_phrase_table(&text).map_err(in_file)?,
                };
                writer.add(&name, &table)?;
                eprintln!("Imported {} phrase pairs.", table.len());
            }
        }
        Ok(writer.commit()?)
    }
}

/// Writes to standard output, or to a file, which is gzipped if its name says so.
pub fn write_out(path: Option<&Path>, bytes: &[u8]) -> anyhow::Result<()> {
    match path {
        None => std::io::stdout().write_all(bytes)?,
        Some(path) if path.extension().is_some_and(|extension| extension == "gz") => {
            let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
            packer.write_all(bytes)?;
            write_atomically(path, &packer.finish()?)?;
        }
        // Renaming over a device or a named pipe would replace it.
        Some(path) if path.exists() && !path.is_file() => {
            std::fs::write(path, bytes).with_context(|| format!("cannot write {}", path.display()))?;
        }
        Some(path) => write_atomically(path, bytes)?,
    }
    Ok(())
}

impl SplitTatoeba {
    fn run(self) -> anyhow::Result<()> {
        let path = self.sources.join("tatoeba.tsv");
        let table = formats::read_text(&path, None)?.text;
        let split = Split::new(&table).and_then(|split| split.verify().map(|()| split));
        let split = split.map_err(|fault| fault.in_file(path.display()))?;
        std::fs::create_dir_all(&self.out).with_context(|| format!("cannot create {}", self.out.display()))?;
        for (set, rows) in [("train", &split.train), ("dev", &split.dev), ("test", &split.test)] {
            let write = |extension: &str, line: &dyn Fn(&Row<'_>) -> String| {
                let text: String = rows.iter().map(|row| line(row) + "\n").collect();
                write_atomically(&self.out.join(format!("{set}.{extension}")), text.as_bytes())
            };
            write("ja", &|row| row.japanese.to_owned())?;
            write("en", &|row| row.english.to_owned())?;
            write("ids", &|row| row.id.to_string())?;
            write("tsv", &|row| format!("{}\t{}", row.japanese, row.english))?;
            eprintln!("{set}: {} pairs", rows.len());
        }
        Ok(())
    }
}
