//! The bytes of a file or of standard input, unpacked if they are gzip data.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use flate2::bufread::MultiGzDecoder;

use super::decode::decode;
use super::limits::max_unpacked_size;
use crate::Diagnostic;

/// A stream whose first bytes have been read, to tell what it holds.
pub(super) struct Input<'a> {
    head: Vec<u8>,
    rest: Box<dyn Read + Send + 'a>,
    /// The length of the whole stream if that is known, and otherwise less.
    pub(super) size_hint: usize,
}

pub(super) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the file.
pub(super) fn display_path(path: &Path) -> String {
    if is_stdin(path) { "stdin".into() } else { path.display().to_string() }
}

/// Reads a text file that is no ontology, such as a query, in any encoding that ontologies may have.
pub(crate) fn read_text(path: &Path) -> Result<String, Diagnostic> {
    let text = Input::open(path).and_then(|input| decode(input.into_bytes()?, &mut Vec::new()));
    text.map_err(|problem| problem.in_file(display_path(path)))
}

pub(super) fn unreadable(error: io::Error) -> Diagnostic {
    Diagnostic::new(match error.kind() {
        io::ErrorKind::NotFound => "cannot be read: there is no such file".into(),
        io::ErrorKind::IsADirectory => "is a folder; name the files in it".into(),
        io::ErrorKind::UnexpectedEof => {
            "the gzip data ends too early: the file is truncated".into()
        }
        _ => format!("cannot be read: {error}"),
    })
}

impl<'a> Input<'a> {
    const HEAD: u64 = 1 << 16;

    pub(super) fn open(path: &Path) -> Result<Self, Diagnostic> {
        static STDIN_IS_SPENT: AtomicBool = AtomicBool::new(false);
        let input = if is_stdin(path) {
            if STDIN_IS_SPENT.swap(true, Ordering::Relaxed) {
                return Err(Diagnostic::new("can be read only once; give `-` for one input only"));
            }
            Self::new(io::stdin(), 0)?
        } else {
            let file = File::open(path).map_err(unreadable)?;
            let size = file.metadata().map_or(0, |metadata| metadata.len());
            Self::new(file, size as usize)?
        };
        if !input.head.starts_with(&[0x1f, 0x8b]) {
            return Ok(input);
        }
        let packed = BufReader::new(input.into_reader().take(u64::MAX));
        Self::new(Unpacked { decoder: MultiGzDecoder::new(packed), unpacked: 0 }, 0)
    }

    pub(super) fn new(
        mut reader: impl Read + Send + 'a,
        size_hint: usize,
    ) -> Result<Self, Diagnostic> {
        let mut head = Vec::new();
        reader.by_ref().take(Self::HEAD).read_to_end(&mut head).map_err(unreadable)?;
        Ok(Self { head, rest: Box::new(reader), size_hint })
    }

    pub(super) fn head(&self) -> &[u8] {
        &self.head
    }

    pub(super) fn into_reader(self) -> impl Read + Send + 'a {
        Cursor::new(self.head).chain(self.rest)
    }

    pub(super) fn into_bytes(mut self) -> Result<Vec<u8>, Diagnostic> {
        let more = self.size_hint.saturating_sub(self.head.len());
        self.head.try_reserve_exact(more).map_err(|error| unreadable(error.into()))?;
        self.rest.read_to_end(&mut self.head).map_err(unreadable)?;
        Ok(self.head)
    }
}

/// Unpacks gzip data, and fails as soon as it has grown out of all proportion.
struct Unpacked<R> {
    /// `Take` is only here to count the packed bytes.
    decoder: MultiGzDecoder<BufReader<io::Take<R>>>,
    unpacked: u64,
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.decoder.read(buffer)?;
        self.unpacked += length as u64;
        let packed = u64::MAX - self.decoder.get_ref().get_ref().limit();
        if self.unpacked > max_unpacked_size(packed) {
            return Err(io::Error::other(format!(
                "{packed} bytes of gzip data unpack to {} MB, which is over the limit; \
                 if the file is sound, unpack it first",
                self.unpacked >> 20
            )));
        }
        Ok(length)
    }
}
