//! Why a file was refused, with the remedy.

/// A file could not be read.
#[derive(Debug, thiserror::Error)]
#[error("{name}: {fault}")]
pub struct FormatError {
    /// The file's name or path.
    pub name: String,
    /// What is wrong with it.
    pub fault: Fault,
}

/// What is wrong with a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The file system refused.
    #[error("{0}. Check the path and its permissions")]
    Io(std::io::Error),
    /// The file, or what it unpacks to, is over this many megabytes.
    #[error("it holds more than the limit of {0} MB of text. Split it into smaller files")]
    TooLarge(usize),
    /// A gzip file unpacks to far more than any text would.
    #[error("it unpacks to over {0} times its size, which is the limit. If it really is text, unpack it first")]
    TooCompressed(usize),
    /// A gzip file ends early or fails its checksum.
    #[error("its gzip data is damaged or cut short. Download or compress it again")]
    Gzip,
    /// The file is of this kind, which is not text.
    #[error("it is {0}. Save or unpack it as text, CSV or TMX first")]
    NotText(&'static str),
    /// No encoding has this name.
    #[error("{0:?} is not a known encoding. Try utf-8, utf-16le, utf-16be, shift_jis, euc-jp or windows-1252")]
    UnknownEncoding(String),
    /// A line breaks the rules of the file's format.
    #[error("line {line}: {reason}")]
    Syntax {
        /// Counted from 1.
        line: usize,
        /// What is wrong there, and what to do.
        reason: String,
    },
    /// The file names its languages, and a wanted one is not among them.
    #[error("it has no {wanted} pairs; its languages are {found}. Choose two of those")]
    Languages {
        /// The pair asked for, such as `ja-en`.
        wanted: String,
        /// The file's language tags.
        found: String,
    },
    /// Nothing in the file is a pair. The text is empty, or gives the first skipped row.
    #[error(
        "it has no pairs of texts{0}. Use two columns separated by a tab, comma, semicolon or |||, or TMX, XLIFF or TBX"
    )]
    NoPairs(String),
    /// Two files that should match line for line do not.
    #[error("it has {lines} lines but {other} has {other_lines}. Parallel files must match line for line")]
    UnequalLengths {
        /// The lines of this file.
        lines: usize,
        /// The other file's name.
        other: String,
        /// The lines of the other file.
        other_lines: usize,
    },
    /// A pinned source does not give the published data.
    #[error("{0} does not have the expected SHA-256. Delete the file, and run ./build.sh to fetch it again")]
    Checksum(&'static str),
}

impl Fault {
    /// This fault as one of the file called `name`.
    pub fn in_file(self, name: impl ToString) -> FormatError {
        FormatError { name: name.to_string(), fault: self }
    }

    pub(crate) fn syntax(line: usize, reason: impl ToString) -> Self {
        Self::Syntax { line, reason: reason.to_string() }
    }
}
