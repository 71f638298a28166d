// A flatecheck bridge for java.util.zip. docs/bridge.md has the protocol.
//
//     flatecheck conform --bridge 'java Bridge.java'
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.*;
import java.nio.ByteBuffer;
import java.util.*;
import java.util.zip.*;

public class Bridge {
  static final InputStream IN = new BufferedInputStream(new FileInputStream(FileDescriptor.in));
  static final OutputStream OUT = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));
  static final Map<String, Coder> CODERS = new HashMap<>();

  public static void main(String[] args) throws IOException {
    say("flatecheck-bridge 1\nname java\nversion " + System.getProperty("java.version"));
    say("offer decompressStream compressStream gzip zlib raw flush");
    // Inflater and Deflater have no gzip.
    say("offer decompressSteps zlib raw dictionary room read errors reset interleave");
    say("offer compressSteps zlib raw level strategy.filtered strategy.huffmanOnly dictionary"
        + " room flush fullFlush reset setLevel setStrategy interleave");
    say("ready");
    while (true) {
      Request request = new Request();
      String verb = request.verb;
      if (verb.equals("free")) CODERS.remove(request.text("call", "")).end();
      // Writes may follow a stream that has been answered.
      if (verb.equals("free") || verb.equals("write") || verb.equals("close")) continue;
      try {
        say(serve(request) ? "done" : "end");
      } catch (IOException | DataFormatException | IllegalArgumentException error) {
        say("reject " + error);
      }
    }
  }

  /** Answers one request but for its last line, and says whether that is "done". */
  static boolean serve(Request request) throws IOException, DataFormatException {
    String call = request.text("call", "");
    switch (request.verb) {
      case "decompressStream" -> decompress(request.argument);
      case "compressStream" -> compress(request.argument, request.options.containsKey("flush"));
      case "decompressSteps", "compressSteps" -> CODERS.put(call, new Coder(request));
      case "reset" -> CODERS.get(call).reset();
      case "params" -> { return CODERS.get(call).setParams(request); }
      default -> { return CODERS.get(call).steps(request); }
    }
    return false;
  }

  static void decompress(String format) throws IOException {
    Inflater inflater = new Inflater(format.equals("raw"));
    try (InputStream in = format.equals("gzip")
        ? new GZIPInputStream(new Chunks())
        : new InflaterInputStream(new Chunks(), inflater)) {
      byte[] piece = new byte[65536];
      for (int count; (count = in.read(piece)) >= 0;) send(piece, 0, count);
      // The stream just ends here, and leaves it to its user to ask.
      if (inflater.needsDictionary()) throw new ZipException("needsDictionary() is true");
    } finally {
      inflater.end();
    }
  }

  static void compress(String format, boolean flush) throws IOException {
    Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, format.equals("raw"));
    OutputStream sink = new BufferedOutputStream(new OutputStream() {
      @Override public void write(int value) throws IOException {
        send(new byte[] {(byte) value}, 0, 1);
      }

      @Override public void write(byte[] bytes, int start, int length) throws IOException {
        send(bytes, start, length);
      }
    }, 65536);
    try (OutputStream out = format.equals("gzip")
        ? new GZIPOutputStream(sink, flush)
        : new DeflaterOutputStream(sink, deflater, flush)) {
      for (Request chunk; (chunk = new Request()).verb.equals("write");) {
        out.write(chunk.bytes);
        if (flush) out.flush();
      }
    } finally {
      deflater.end();
    }
  }

  /** An Inflater or a Deflater. */
  static class Coder {
    final Request opening;
    final byte[] dictionary;
    Inflater inflater;
    Deflater deflater;

    Coder(Request opening) {
      this.opening = opening;
      dictionary = opening.options.get("dictionary");
      boolean raw = opening.argument.equals("raw");
      if (opening.verb.equals("decompressSteps")) inflater = new Inflater(raw);
      else deflater = new Deflater(Integer.parseInt(opening.text("level", "-1")), raw);
      configure();
    }

    void configure() {
      if (deflater != null) {
        deflater.setLevel(Integer.parseInt(opening.text("level", "-1")));
        deflater.setStrategy(strategyOf(opening.text("strategy", "default")));
        deflater.deflate(new byte[0]); // A change takes effect only after the next call.
        if (dictionary != null) deflater.setDictionary(dictionary);
      } else if (dictionary != null && opening.argument.equals("raw")) {
        inflater.setDictionary(dictionary);
      }
    }

    static int strategyOf(String name) {
      return name.equals("filtered") ? Deflater.FILTERED
          : name.equals("huffmanOnly") ? Deflater.HUFFMAN_ONLY : Deflater.DEFAULT_STRATEGY;
    }

    void reset() {
      if (inflater != null) inflater.reset();
      else deflater.reset();
      configure();
    }

    void end() {
      if (inflater != null) inflater.end();
      else deflater.end();
    }

    boolean setParams(Request request) throws IOException {
      String level = request.text("level", null), strategy = request.text("strategy", null);
      if (level != null) deflater.setLevel(Integer.parseInt(level));
      if (strategy != null) deflater.setStrategy(strategyOf(strategy));
      byte[] room = new byte[Integer.parseInt(request.argument)];
      deflater.setInput(new byte[0]);
      return send(room, 0, deflater.deflate(room)) < room.length;
    }

    boolean steps(Request request) throws IOException, DataFormatException {
      ByteBuffer input = ByteBuffer.wrap(request.bytes);
      for (String size : request.argument.split(",")) {
        byte[] room = new byte[Integer.parseInt(size)];
        int start = input.position();
        int count = inflater != null ? inflate(input, room) : deflate(input, room, request.verb);
        send(room, 0, count);
        say("read " + (input.position() - start));
        if (inflater != null ? inflater.finished() : deflater.finished()) return true;
        if (count < room.length) break;
      }
      return false;
    }

    int inflate(ByteBuffer input, byte[] room) throws DataFormatException {
      inflater.setInput(input);
      int count = inflater.inflate(room);
      if (!inflater.needsDictionary()) return count;
      if (dictionary == null) throw new DataFormatException("needsDictionary() is true");
      inflater.setDictionary(dictionary);
      return inflater.inflate(room);
    }

    int deflate(ByteBuffer input, byte[] room, String verb) {
      deflater.setInput(input);
      if (verb.equals("finish")) deflater.finish();
      return deflater.deflate(room, 0, room.length, verb.equals("sync") ? Deflater.SYNC_FLUSH
          : verb.equals("full") ? Deflater.FULL_FLUSH : Deflater.NO_FLUSH);
    }
  }

  /** The input of a stream. It gives the chunks one by one, as a socket would. */
  static class Chunks extends InputStream {
    ByteBuffer chunk = ByteBuffer.allocate(0);
    boolean closed;

    @Override public int available() {
      return chunk.remaining();
    }

    @Override public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override public int read(byte[] target, int start, int length) throws IOException {
      while (!chunk.hasRemaining()) {
        if (closed) return -1;
        Request request = new Request();
        closed = request.verb.equals("close");
        chunk = ByteBuffer.wrap(request.bytes);
      }
      int count = Math.min(length, chunk.remaining());
      chunk.get(target, start, count);
      return count;
    }
  }

  /** The next request, which the constructor waits for. */
  static class Request {
    final Map<String, byte[]> options = new HashMap<>();
    String verb, argument;
    byte[] bytes;

    Request() throws IOException {
      OUT.flush();
      do {
        StringBuilder line = new StringBuilder();
        for (int next; (next = IN.read()) != '\n'; line.append((char) next)) {
          if (next < 0) System.exit(0);
        }
        String[] words = line.toString().split(" ");
        verb = words[0];
        argument = words[1];
        bytes = IN.readNBytes(Integer.parseInt(words[2]));
        IN.read();
        if (verb.equals("set")) options.put(argument, bytes);
      } while (verb.equals("set"));
    }

    String text(String option, String otherwise) {
      return options.containsKey(option) ? new String(options.get(option), UTF_8) : otherwise;
    }
  }

  static void say(String line) throws IOException {
    OUT.write((line + "\n").getBytes(UTF_8));
  }

  static int send(byte[] bytes, int start, int length) throws IOException {
    say("data " + length);
    OUT.write(bytes, start, length);
    OUT.write('\n');
    return length;
  }
}
