//! From the library's UTF-8 offsets to JavaScript's UTF-16 ones.

use crate::text::Span;

/// Converts the offsets of one text. Asked in rising order, it reads the text only once.
pub struct Utf16<'a> {
    text: &'a str,
    bytes: usize,
    units: usize,
}

impl<'a> Utf16<'a> {
    pub fn of(text: &'a str) -> Self {
        Self { text, bytes: 0, units: 0 }
    }

    pub fn span(&mut self, span: Span) -> Span {
        Span::new(self.offset(span.start), self.offset(span.end))
    }

    fn offset(&mut self, bytes: usize) -> usize {
        let between = self.text[bytes.min(self.bytes)..bytes.max(self.bytes)].encode_utf16().count();
        self.units = if bytes < self.bytes { self.units - between } else { self.units + between };
        self.bytes = bytes;
        self.units
    }
}
