//! Translation line by line, on all cores and in order.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::sync::mpsc;

use rayon::prelude::*;
use taiyaku::formats::{Encoding, Fault, LineStream};

/// The most lines translated together. A line that arrives alone is translated at once.
const BATCH: usize = 512;
/// What is read at a time, and so what the encoding is detected from.
const BUFFER_BYTES: usize = 1 << 16;

/// Writes what `translate` gives for each numbered line of `file` or standard input, as soon as it is ready.
pub fn translate_each(
    file: Option<PathBuf>,
    encoding: Option<Encoding>,
    translate: &(dyn Fn(usize, &str) -> anyhow::Result<String> + Sync),
) -> anyhow::Result<()> {
    let name = file.as_ref().map_or("standard input".to_owned(), |file| file.display().to_string());
    let reader: Box<dyn BufRead + Send> = match file {
        Some(file) => {
            let file = std::fs::File::open(file).map_err(|error| Fault::Io(error).in_file(&name))?;
            Box::new(BufReader::with_capacity(BUFFER_BYTES, file))
        }
        None => Box::new(BufReader::with_capacity(BUFFER_BYTES, std::io::stdin())),
    };
    let (sender, lines) = mpsc::sync_channel(BATCH);
    let mut stream = LineStream::new(reader, &name, encoding).enumerate();
    std::thread::spawn(move || stream.try_for_each(|line| sender.send(line)).is_ok());

    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    let mut has_warned = false;
    while let Ok(first) = lines.recv() {
        let batch: Vec<_> = std::iter::once(first).chain(lines.try_iter().take(BATCH - 1)).collect();
        let damaged = batch.iter().find(|(_, line)| line.as_ref().is_ok_and(|line| line.contains('\u{FFFD}')));
        if let Some((number, _)) = damaged.filter(|_| !has_warned) {
            warn_of_damage(&name, number + 1);
            has_warned = true;
        }
        let translated: Vec<_> =
            batch.into_par_iter().with_max_len(1).map(|(number, line)| translate(number, &line?)).collect();
        translated.into_iter().try_for_each(|line| anyhow::Ok(out.write_all(line?.as_bytes())?))?;
        out.flush()?;
    }
    Ok(())
}

pub fn warn_of_damage(name: &str, line: usize) {
    eprintln!("warning: {name}: line {line} has bytes that could not be decoded. Try --encoding");
}
