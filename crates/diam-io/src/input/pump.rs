//! Reads on a thread of its own, so that a silent pipe cannot hold up a stop, and so that
//! decompression runs beside parsing.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::Duration;

use diam_graph::Control;

use super::wrap;

const CHUNK_BYTES: usize = 128 << 10;
const CHUNKS_AHEAD: usize = 32;
const PATIENCE: Duration = Duration::from_millis(50);

/// An empty chunk marks the end, so that a thread that dies is not taken for it.
type Chunk = io::Result<Vec<u8>>;

pub(super) struct Pump {
    chunks: Receiver<Chunk>,
    current: Cursor<Vec<u8>>,
    ended: bool,
    control: Control,
}

impl Pump {
    /// The thread ends with the input, or at its first read after the pump is dropped.
    pub fn start<R: Read>(
        open: impl FnOnce() -> io::Result<R> + Send + 'static,
        control: &Control,
    ) -> io::Result<Self> {
        let (sender, chunks) = sync_channel(CHUNKS_AHEAD);
        thread::Builder::new().name("diam-io".to_owned()).spawn(move || {
            let end = open().and_then(|reader| forward(reader, &sender));
            sender.send(end.map(|()| Vec::new())).ok();
        })?;
        Ok(Self { chunks, current: Cursor::default(), ended: false, control: control.clone() })
    }
}

fn forward(mut reader: impl Read, sender: &SyncSender<Chunk>) -> io::Result<()> {
    let mut buffer = vec![0; CHUNK_BYTES];
    loop {
        match reader.read(&mut buffer) {
            Ok(count) if count > 0 && sender.send(Ok(buffer[..count].to_vec())).is_ok() => {}
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            end => return end.map(drop),
        }
    }
}

impl Read for Pump {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.ended && self.current.position() == self.current.get_ref().len() as u64 {
            match self.chunks.recv_timeout(PATIENCE) {
                Ok(chunk) => {
                    self.current = Cursor::new(chunk?);
                    self.ended = self.current.get_ref().is_empty();
                }
                Err(RecvTimeoutError::Timeout) => self.control.check().map_err(wrap)?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(io::Error::other("the reading thread failed"));
                }
            }
        }
        self.current.read(buffer)
    }
}
