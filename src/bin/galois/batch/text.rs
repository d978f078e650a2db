//! Files of text, however they were saved.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use galois_engine::ParseLimits;

use crate::failure::Failure;

pub type Text = Box<dyn BufRead + Send>;

/// A file, or standard input for `-`.
pub fn open(path: &Path) -> Result<Text, Failure> {
    let text = if path == Path::new("-") {
        decoded(io::stdin())
    } else {
        File::open(path).and_then(decoded)
    };
    text.map_err(|error| Failure::opening(path, &error))
}

/// Decodes UTF-8 and UTF-16, with or without a byte-order mark. A byte of any other code page
/// becomes U+FFFD, which the parser then points at.
pub fn decoded(mut source: impl Read + Send + 'static) -> io::Result<Text> {
    let mut head = Vec::new();
    source.by_ref().take(2).read_to_end(&mut head)?;
    let encoding = match head[..] {
        [0, _] => UTF_16BE,
        [_, 0] => UTF_16LE,
        _ => UTF_8,
    };
    let mut builder = DecodeReaderBytesBuilder::new();
    builder
        .encoding(Some(encoding))
        .bom_override(true)
        .strip_bom(true);
    Ok(Box::new(BufReader::new(
        builder.build(Cursor::new(head).chain(source)),
    )))
}

/// The lines of a text, ended by LF, CRLF or CR.
pub struct Lines {
    text: Text,
    after_return: bool,
}

impl Lines {
    /// A longer line is cut here, which leaves any cell that the cut touches past the parser's limit.
    const LONGEST: usize = 2 * ParseLimits::LENGTH + 16;

    pub fn new(text: Text) -> Self {
        Self {
            text,
            after_return: false,
        }
    }

    fn read(&mut self) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        loop {
            let buffer = self.text.fill_buf()?;
            if buffer.is_empty() {
                if line.is_empty() {
                    return Ok(None);
                }
                break;
            }
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.text.consume(1);
                continue;
            }
            let end = buffer
                .iter()
                .position(|&byte| byte == b'\n' || byte == b'\r');
            let part = &buffer[..end.unwrap_or(buffer.len())];
            line.extend(&part[..part.len().min(Self::LONGEST - line.len())]);
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = part.len() + usize::from(end.is_some());
            self.text.consume(used);
            if end.is_some() {
                break;
            }
        }
        Ok(Some(String::from_utf8_lossy(&line).into_owned()))
    }
}

impl Iterator for Lines {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}
