//! Lines from a pipe, each given as soon as it is complete.

use std::io::BufRead;

use super::encoding::{self, GZIP_MAGIC};
use super::{Encoding, Fault, FormatError, files};

/// A line longer than this is not text that anyone wrote.
const MAX_LINE_BYTES: usize = 16_000_000;

/// The lines of a stream in any encoding, with any line ends.
///
/// Gzip and UTF-16 are read to their end first. Everything else streams.
pub struct LineStream<R> {
    reader: R,
    name: String,
    encoding: Option<Encoding>,
    state: State,
    number: usize,
}

enum State {
    Unread,
    Streaming { after_carriage_return: bool },
    Buffered(std::vec::IntoIter<String>),
}

impl<R: BufRead> LineStream<R> {
    /// Reads from `reader`, detecting the encoding unless it is given. `name` is for error messages.
    pub fn new(reader: R, name: &str, encoding: Option<Encoding>) -> Self {
        Self { reader, name: name.to_owned(), encoding, state: State::Unread, number: 0 }
    }

    fn start(&mut self) -> Result<State, Fault> {
        let head = self.reader.fill_buf().map_err(Fault::Io)?;
        encoding::refuse_other_kinds(head)?;
        let is_utf16 = match &self.encoding {
            Some(encoding) => encoding.name().starts_with("utf-16"),
            None => encoding::unmarked_utf16(head).is_some(),
        };
        if is_utf16 || [GZIP_MAGIC, b"\xFF\xFE", b"\xFE\xFF"].iter().any(|magic| head.starts_with(magic)) {
            let text = encoding::decode_bytes(&files::read_all(&mut self.reader)?, self.encoding.as_ref())?.text;
            return Ok(State::Buffered(text.lines().map(str::to_owned).collect::<Vec<_>>().into_iter()));
        }
        // All that has arrived is better evidence than the first line alone.
        let whole_lines = &head[..head.iter().rposition(|&byte| byte == b'\n').unwrap_or(0)];
        if self.encoding.is_none() {
            self.encoding = Some(encoding::guess(whole_lines)).filter(|guess| !guess.is_unicode());
        }
        Ok(State::Streaming { after_carriage_return: false })
    }

    fn line(&mut self) -> Result<Option<String>, Fault> {
        if matches!(self.state, State::Unread) {
            self.state = self.start()?;
        }
        self.number += 1;
        let after_carriage_return = match &mut self.state {
            State::Streaming { after_carriage_return } => after_carriage_return,
            State::Buffered(lines) => return Ok(lines.next()),
            State::Unread => return Ok(None),
        };
        let mut line = Vec::new();
        loop {
            let bytes = self.reader.fill_buf().map_err(Fault::Io)?;
            if bytes.is_empty() && line.is_empty() {
                return Ok(None);
            }
            if std::mem::take(after_carriage_return) && bytes.starts_with(b"\n") {
                self.reader.consume(1);
                continue;
            }
            let end = bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            line.extend(&bytes[..end.unwrap_or(bytes.len())]);
            *after_carriage_return = end.is_some_and(|end| bytes[end] == b'\r');
            let used = end.map_or(bytes.len(), |end| end + 1);
            self.reader.consume(used);
            if line.len() > MAX_LINE_BYTES {
                return Err(Fault::syntax(self.number, "it is longer than the limit of 16 MB. Break it into lines"));
            }
            if end.is_some() || used == 0 {
                break;
            }
        }
        Ok(Some(match (line.strip_prefix(b"\xEF\xBB\xBF"), &self.encoding) {
            (Some(marked), _) => Encoding::UTF_8.decode(marked),
            (None, Some(encoding)) => encoding.decode(&line),
            (None, None) => encoding::guess(&line).decode(&line),
        }))
    }
}

impl<R: BufRead> Iterator for LineStream<R> {
    type Item = Result<String, FormatError>;

    fn next(&mut self) -> Option<Self::Item> {
        let line = self.line().map_err(|fault| fault.in_file(&self.name));
        if line.is_err() {
            self.state = State::Buffered(Vec::new().into_iter());
        }
        line.transpose()
    }
}
