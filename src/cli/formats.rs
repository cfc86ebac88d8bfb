//! Commands that convert between our files and other tools'.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Context;
use taiyaku::formats::tatoeba::{Row, Split};
use taiyaku::formats::{self, Encoding, Format, Pairs, ReadOptions};
use taiyaku::pack::write_atomically;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Rewrite a corpus, glossary or memory in another format, showing the rows that cannot be read
    #[command(after_help = "Example:\n  taiyaku convert --from ja --to en terms.csv --out terms.tmx")]
    Convert(Convert),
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
    #[arg(long, value_name = "CODE")]
    from: String,
    /// Language to write second
    #[arg(long, value_name = "CODE")]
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
