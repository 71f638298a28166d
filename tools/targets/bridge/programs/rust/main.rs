//! A flatecheck bridge for flate2 with its default backend. docs/bridge.md has the protocol.
//!
//!     cargo build --release && flatecheck conform --bridge target/release/bridge
use flate2::{read, write, Compress, Compression, Decompress, GzBuilder};
use flate2::{FlushCompress, FlushDecompress, Status};
use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, BufRead, BufWriter, Cursor, Read, Stdout, Write};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

// With this backend, Compress and Decompress have no gzip, no dictionary and no choice of window.
const OFFERS: &str = "\
offer compress decompressStream compressStream gzip zlib raw level flush \
header.name header.comment header.extra header.mtime header.os
offer decompressSteps zlib raw room read errors reset interleave
offer compressSteps zlib raw level room flush fullFlush reset interleave";

thread_local!(static OUT: RefCell<BufWriter<Stdout>> = RefCell::new(BufWriter::new(io::stdout())));

fn say(line: &str) {
    OUT.with(|out| writeln!(out.borrow_mut(), "{line}")).unwrap();
}

fn send(data: &[u8]) {
    say(&format!("data {}", data.len()));
    OUT.with(|out| out.borrow_mut().write_all(data)).unwrap();
    say("");
}

struct Request {
    verb: String,
    argument: String,
    data: Vec<u8>,
    options: HashMap<String, Vec<u8>>,
}

fn receive() -> Request {
    OUT.with(|out| out.borrow_mut().flush()).unwrap();
    let (mut stdin, mut options) = (io::stdin().lock(), HashMap::new());
    loop {
        let mut line = String::new();
        if stdin.read_line(&mut line).unwrap() == 0 {
            std::process::exit(0);
        }
        let words: Vec<&str> = line.split_whitespace().collect();
        let mut data = vec![0; words[2].parse::<usize>().unwrap() + 1];
        stdin.read_exact(&mut data).unwrap();
        data.pop();
        if words[0] != "set" {
            return Request { verb: words[0].into(), argument: words[1].into(), data, options };
        }
        options.insert(words[1].to_string(), data);
    }
}

impl Request {
    fn number(&self, option: &str) -> Option<u32> {
        String::from_utf8_lossy(self.options.get(option)?).parse().ok()
    }

    fn level(&self) -> Compression {
        self.number("level").map_or(Compression::default(), Compression::new)
    }

    /// GzBuilder refuses a field with a panic, as its documentation says.
    fn gzip(&self) -> Result<GzBuilder> {
        let build = || {
            self.options.iter().fold(GzBuilder::new(), |gzip, (name, value)| match name.as_str() {
                "name" => gzip.filename(&value[..]),
                "comment" => gzip.comment(&value[..]),
                "extra" => gzip.extra(&value[..]),
                "mtime" => gzip.mtime(self.number(name).unwrap()),
                "os" => gzip.operating_system(self.number(name).unwrap() as u8),
                _ => gzip,
            })
        };
        std::panic::catch_unwind(build).map_err(|_| "GzBuilder refuses a field".into())
    }
}

/// A stream as a file. It gives its input chunk by chunk, as a socket would.
#[derive(Default)]
struct Pipe {
    chunk: Cursor<Vec<u8>>,
    closed: bool,
}

impl Read for Pipe {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        while self.chunk.fill_buf()?.is_empty() && !self.closed {
            let request = receive();
            *self = Pipe { closed: request.verb == "close", chunk: Cursor::new(request.data) };
        }
        self.chunk.read(target)
    }
}

impl Write for Pipe {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        send(data);
        Ok(data.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn send_all(mut reader: impl Read) -> io::Result<()> {
    let mut piece = vec![0; 65536];
    loop {
        match reader.read(&mut piece)? {
            0 => return Ok(()),
            count => send(&piece[..count]),
        }
    }
}

/// Writes the chunks of a stream to `encoder`, and gives it back to be finished.
fn feed<W: Write>(mut encoder: W, opening: &Request) -> io::Result<W> {
    loop {
        let request = receive();
        if request.verb == "close" {
            return Ok(encoder);
        }
        encoder.write_all(&request.data)?;
        if opening.options.contains_key("flush") {
            encoder.flush()?;
        }
    }
}

/// Whole calls go through the encoders that are read from, and streams through those written to.
fn whole_or_stream(r: &Request) -> Result<()> {
    let (data, level, pipe) = (&r.data[..], r.level(), Pipe::default());
    match (r.verb.as_str(), r.argument.as_str()) {
        ("compress", "gzip") => send_all(r.gzip()?.read(data, level))?,
        ("compress", "zlib") => send_all(read::ZlibEncoder::new(data, level))?,
        ("compress", _) => send_all(read::DeflateEncoder::new(data, level))?,
        ("decompressStream", "gzip") => send_all(read::MultiGzDecoder::new(pipe))?,
        ("decompressStream", "zlib") => send_all(read::ZlibDecoder::new(pipe))?,
        ("decompressStream", _) => send_all(read::DeflateDecoder::new(pipe))?,
        (_, "gzip") => feed(r.gzip()?.write(pipe, level), r)?.try_finish()?,
        (_, "zlib") => feed(write::ZlibEncoder::new(pipe, level), r)?.try_finish()?,
        _ => feed(write::DeflateEncoder::new(pipe, level), r)?.try_finish()?,
    }
    Ok(())
}

enum Coder {
    Decoder(Decompress, bool),
    Encoder(Compress),
}

impl Coder {
    fn totals(&self) -> (u64, u64) {
        match self {
            Coder::Decoder(decoder, _) => (decoder.total_in(), decoder.total_out()),
            Coder::Encoder(encoder) => (encoder.total_in(), encoder.total_out()),
        }
    }

    fn step(&mut self, verb: &str, input: &[u8], room: &mut [u8]) -> Result<Status> {
        let flush = match verb {
            "sync" => FlushCompress::Sync,
            "full" => FlushCompress::Full,
            "finish" => FlushCompress::Finish,
            _ => FlushCompress::None,
        };
        Ok(match self {
            // FlushDecompress::Finish would promise room for all the rest of the data.
            Coder::Decoder(decoder, _) => decoder.decompress(input, room, FlushDecompress::None)?,
            Coder::Encoder(encoder) => encoder.compress(input, room, flush)?,
        })
    }

    /// Answers a request but for its last line, and says whether that is "done".
    fn serve(&mut self, request: &Request) -> Result<bool> {
        if request.verb == "reset" {
            match self {
                Coder::Decoder(decoder, is_zlib) => decoder.reset(*is_zlib),
                Coder::Encoder(encoder) => encoder.reset(),
            }
            return Ok(false);
        }
        let mut input = &request.data[..];
        for size in request.argument.split(',') {
            let (mut room, before) = (vec![0; size.parse()?], self.totals());
            let status = self.step(&request.verb, input, &mut room)?;
            let after = self.totals();
            let (read, written) = ((after.0 - before.0) as usize, (after.1 - before.1) as usize);
            send(&room[..written]);
            say(&format!("read {read}"));
            if status == Status::StreamEnd || written < room.len() {
                return Ok(status == Status::StreamEnd);
            }
            input = &input[read..];
        }
        Ok(false)
    }
}

/// The version of a crate that this program is built with.
fn version_of(name: &str) -> Option<&'static str> {
    let (_, entry) = include_str!("Cargo.lock").split_once(&format!("name = \"{name}\""))?;
    entry.split('"').nth(1)
}

fn main() {
    let [flate2, miniz] = ["flate2", "miniz_oxide"].map(|name| version_of(name).unwrap_or("none"));
    say("flatecheck-bridge 1\nname rust");
    say(&format!("version {flate2}, miniz_oxide {miniz}\n{OFFERS}\nready"));
    let mut coders = HashMap::new();
    loop {
        let request = receive();
        let (call, is_zlib) = (request.number("call"), request.argument == "zlib");
        let mut open = |coder| {
            coders.insert(call, coder);
            Ok(false)
        };
        let answer = match request.verb.as_str() {
            // Writes may follow a stream that has been answered. The next coder frees the last.
            "write" | "close" | "free" => continue,
            "decompressSteps" => open(Coder::Decoder(Decompress::new(is_zlib), is_zlib)),
            "compressSteps" => open(Coder::Encoder(Compress::new(request.level(), is_zlib))),
            verb if verb.contains("compress") => whole_or_stream(&request).map(|()| false),
            _ => coders.get_mut(&call).unwrap().serve(&request),
        };
        match answer {
            Ok(done) => say(if done { "done" } else { "end" }),
            Err(error) => say(&format!("reject {error}")),
        }
    }
}
