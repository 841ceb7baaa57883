//! gzip, xz, zstd and bzip2, known by their first bytes. Members and frames may follow one another.

use std::io::{self, BufRead, BufReader, Read};

use diam_graph::{Control, Stop};
use flate2::bufread::GzDecoder;
use liblzma::bufread::XzDecoder;
use liblzma::stream::{self, CONCATENATED, Stream};

use super::{Peeked, peek, peeked, wrap};
use crate::Error;
use crate::error::Result;

const GZIP: &[u8] = b"\x1f\x8b";
const XZ: &[u8] = b"\xfd7zXZ\0";
const ZSTD: &[u8] = b"\x28\xb5\x2f\xfd";

/// The largest window that either tool can be told to write.
const MAX_WINDOW: usize = 1 << 31;

type Buffered<R> = BufReader<Peeked<R>>;

pub(super) enum Decompressed<R> {
    Plain(Peeked<R>),
    Gzip(Box<GzipMembers<Buffered<R>>>),
    #[cfg(feature = "bzip2")]
    Bzip2(bzip2::bufread::MultiBzDecoder<Buffered<R>>),
    Xz(XzDecoder<Buffered<R>>),
    Zstd(zstd::Decoder<'static, Buffered<R>>),
}

impl<R: Read> Decompressed<R> {
    pub fn new(reader: R, control: &Control) -> Result<Self> {
        let reader = peek(reader, |start| start.len() >= XZ.len() || start.contains(&b'\n'))?;
        let start = peeked(&reader);
        let buffered = |reader| BufReader::with_capacity(64 << 10, reader);
        let window = control.available_memory().min(MAX_WINDOW);
        let skippable_frame = matches!(start, [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..]);
        Ok(if start.starts_with(GZIP) {
            Self::Gzip(Box::new(GzipMembers(Some(GzDecoder::new(buffered(reader))))))
        } else if is_bzip2(start) {
            #[cfg(not(feature = "bzip2"))]
            return Err(Error::left_out("bzip2"));
            #[cfg(feature = "bzip2")]
            Self::Bzip2(bzip2::bufread::MultiBzDecoder::new(buffered(reader)))
        } else if start.starts_with(XZ) {
            let stream = Stream::new_stream_decoder(window.max(1) as u64, CONCATENATED);
            Self::Xz(XzDecoder::new_stream(buffered(reader), stream.map_err(io::Error::from)?))
        } else if start.starts_with(ZSTD) || skippable_frame {
            let mut decoder = zstd::Decoder::with_buffer(buffered(reader))?;
            decoder.window_log_max(window.clamp(1 << 10, isize::MAX as usize).ilog2())?;
            Self::Zstd(decoder)
        } else {
            Self::Plain(reader)
        })
    }

    pub fn is_compressed(&self) -> bool {
        !matches!(self, Self::Plain(_))
    }
}

impl<R: Read> Read for Decompressed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (name, result) = match self {
            Self::Plain(reader) => return reader.read(buffer),
            Self::Gzip(reader) => ("gzip", reader.read(buffer)),
            #[cfg(feature = "bzip2")]
            Self::Bzip2(reader) => ("bzip2", reader.read(buffer)),
            Self::Xz(reader) => ("xz", reader.read(buffer)),
            Self::Zstd(reader) => ("zstd", reader.read(buffer)),
        };
        result.map_err(|error| wrap(explain(name, error)))
    }
}

/// The mark, the size of a block, and the start of a block or of the end.
fn is_bzip2(start: &[u8]) -> bool {
    matches!(
        start,
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, ..]
    )
}

/// The members of a gzip file. Zero bytes may follow one, where a tape's block was filled up.
pub(super) struct GzipMembers<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for GzipMembers<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let rest = member.get_mut();
            while let zeros @ 1.. = rest.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
                rest.consume(zeros);
            }
            let more = !rest.fill_buf()?.is_empty();
            self.0 =
                self.0.take().filter(|_| more).map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

pub(super) fn explain(name: &str, error: io::Error) -> Error {
    let error = match error.downcast::<Error>() {
        Ok(ours) => return ours,
        Err(error) => error,
    };
    let xz_error = error.get_ref().and_then(|inner| inner.downcast_ref());
    // zstd reports by text alone.
    if matches!(xz_error, Some(stream::Error::MemLimit | stream::Error::Mem))
        || error.to_string().contains("too much memory")
    {
        Stop::MemoryLimit.into()
    } else if error.kind() == io::ErrorKind::UnexpectedEof {
        Error::truncated(format_args!("its {name} data ends too early"))
    } else {
        Error::malformed(format!("the {name} data is damaged: {error}"))
            .with_mend("fetch or compress the file again")
    }
}
