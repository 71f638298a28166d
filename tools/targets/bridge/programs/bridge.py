"""A flatecheck bridge for Python's gzip and zlib modules. docs/bridge.md has the protocol.

    flatecheck conform --bridge 'python3 bridge.py'
"""
import gzip
import io
import platform
import sys
import zlib

GREETING = f"""flatecheck-bridge 1
name python
version {platform.python_version()}, zlib {zlib.ZLIB_RUNTIME_VERSION}
offer decompress compress gzip zlib level header.mtime
offer decompress raw
offer decompressStream compressStream gzip level flush header.name header.mtime
offer decompressSteps gzip zlib raw dictionary window room read errors interleave
offer compressSteps gzip zlib raw level windowBits memLevel strategy dictionary flush fullFlush \
interleave
ready"""
STRATEGIES = {b"default": zlib.Z_DEFAULT_STRATEGY, b"filtered": zlib.Z_FILTERED,
              b"huffmanOnly": zlib.Z_HUFFMAN_ONLY, b"rle": zlib.Z_RLE, b"fixed": zlib.Z_FIXED}
FLUSHES = {"sync": zlib.Z_SYNC_FLUSH, "full": zlib.Z_FULL_FLUSH, "finish": zlib.Z_FINISH}
stdin, stdout = sys.stdin.buffer, open(sys.stdout.fileno(), "wb", closefd=False)


def receive():
    """The next request: its verb, argument, bytes and options."""
    stdout.flush()
    options = {}
    for line in stdin:
        verb, argument, count = line.decode().split()
        data = stdin.read(int(count) + 1)[:-1]
        if verb != "set":
            return verb, argument, data, options
        options[argument] = data
    sys.exit()


def say(line):
    stdout.write(f"{line}\n".encode())


def send(data):
    if data:
        stdout.write(b"data %d\n%b\n" % (len(data), data))
    return len(data)


def chunks():
    """The input of a stream."""
    while (request := receive())[0] == "write":
        yield request[2]


class Pipe(io.RawIOBase):
    """A stream as a file, which gives its input chunk by chunk, as a socket would."""

    def __init__(self):
        self.chunks, self.unread, self.write = filter(len, chunks()), b"", send

    def readable(self):
        return True

    def readinto(self, target):
        self.unread = self.unread or memoryview(next(self.chunks, b""))
        count = min(len(target), len(self.unread))
        target[:count], self.unread = self.unread[:count], self.unread[count:]
        return count


def steps(coder, verb, rooms, data):
    """Makes the steps of one request, and says whether the stream has ended."""
    if hasattr(coder, "compress"):  # It has no room.
        send(coder.compress(data) + (coder.flush(FLUSHES[verb]) if verb in FLUSHES else b""))
        say(f"read {len(data)}")
        return verb == "finish"
    for room in map(int, rooms.split(",")):
        count = send(coder.decompress(data, room))
        rest = coder.unused_data if coder.eof else coder.unconsumed_tail
        say(f"read {len(data) - len(rest)}")
        if coder.eof or count < room:
            return coder.eof
        data = rest


def serve(verb, argument, data, options):
    """Answers one request but for its last line, and says whether that is "done"."""
    def number(name, default=None):
        return int(options[name]) if name in options else default

    bits = number("windowBits", 15)
    wbits = {"gzip": 16 + bits, "zlib": bits, "raw": -bits}.get(argument)
    zdict = {"zdict": options["dictionary"]} if "dictionary" in options else {}
    call = options.get("call")
    if verb == "decompress":
        send(gzip.decompress(data) if argument == "gzip" else zlib.decompress(data, wbits))
    elif verb == "compress" and argument == "gzip":
        send(gzip.compress(data, number("level", 9), mtime=number("mtime")))
    elif verb == "compress":
        send(zlib.compress(data, number("level", -1)))
    elif verb == "decompressStream":
        with gzip.GzipFile(mode="rb", fileobj=io.BufferedReader(Pipe(), 65536)) as file:
            while send(file.read1(65536)):
                pass
    elif verb == "compressStream":
        name = options.get("name", b"").decode("latin-1")
        with gzip.GzipFile(name, "wb", number("level", 9), Pipe(), number("mtime")) as file:
            for chunk in chunks():
                file.write(chunk)
                if "flush" in options:
                    file.flush()
    elif verb == "decompressSteps":
        coders[call] = zlib.decompressobj(wbits, **zdict)
    elif verb == "compressSteps":
        coders[call] = zlib.compressobj(
            number("level", -1), zlib.DEFLATED, wbits, number("memLevel", zlib.DEF_MEM_LEVEL),
            STRATEGIES[options.get("strategy", b"default")], **zdict)
    else:
        return steps(coders[call], verb, argument, data)


coders = {}
say(GREETING)
while True:
    request = receive()
    if request[0] == "free":
        del coders[request[3].get("call")]
    elif request[0] not in ("write", "close"):  # The rest of a stream that has been answered.
        try:
            say("done" if serve(*request) else "end")
        except (zlib.error, OSError, EOFError, ValueError) as error:
            say(f"reject {type(error).__name__}: {error}")
