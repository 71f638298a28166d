// A flatecheck bridge for Go's compress packages. docs/bridge.md has the protocol.
//
//	go build bridge.go && flatecheck conform --bridge ./bridge
package main

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"fmt"
	"io"
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"
)

const greeting = `flatecheck-bridge 1
name go
version %s
offer decompressStream gzip zlib raw dictionary
offer decompressSteps gzip zlib raw dictionary room read errors reset interleave` +
	` readHeader.name readHeader.comment readHeader.extra readHeader.mtime readHeader.os
offer compressSteps gzip zlib raw level strategy.huffmanOnly dictionary flush reset interleave` +
	` header.name header.comment header.extra header.mtime header.os
ready
`

var in, out = bufio.NewReader(os.Stdin), bufio.NewWriter(os.Stdout)

type request struct {
	verb, argument string
	data           []byte
	options        map[string][]byte
}

func receive() request {
	out.Flush()
	options := map[string][]byte{}
	for {
		line, err := in.ReadString('\n')
		if err != nil {
			os.Exit(0)
		}
		words := strings.Fields(line)
		count := number(words[2])
		data := make([]byte, count+1)
		io.ReadFull(in, data)
		if words[0] != "set" {
			return request{words[0], words[1], data[:count], options}
		}
		options[words[1]] = data[:count]
	}
}

func number(text string) int {
	value, _ := strconv.Atoi(text)
	return value
}

func send(head string, data []byte) { fmt.Fprintf(out, "%s %d\n%s\n", head, len(data), data) }

// replies is a Writer of output.
type replies struct{}

func (replies) Write(data []byte) (int, error) {
	send("data", data)
	return len(data), nil
}

// A coder answers a request but for its last line, and says whether that is "done".
type coder interface{ serve(request) (bool, error) }

func main() {
	fmt.Fprintf(out, greeting, strings.TrimPrefix(runtime.Version(), "go"))
	coders := map[string]coder{}
	for {
		r := receive()
		call, done := string(r.options["call"]), false
		var err error
		switch r.verb {
		case "write", "close": // The rest of a stream that has been answered.
			continue
		case "free":
			coders[call].serve(r)
			continue
		case "decompressStream":
			err = decompressStream(r)
		case "decompressSteps":
			coders[call] = newDecoder(r)
		case "compressSteps":
			coders[call], err = newEncoder(r)
		default:
			done, err = coders[call].serve(r)
		}
		if err != nil {
			fmt.Fprintln(out, "reject", err)
		} else if done {
			fmt.Fprintln(out, "done")
		} else {
			fmt.Fprintln(out, "end")
		}
	}
}

// source is a decoder's input. It is an io.ByteReader, so that no byte is read in advance.
type source struct {
	unread []byte
	last   bool   // No input follows unread.
	refill func() // Waits for more.
}

func (s *source) Read(p []byte) (int, error) {
	for len(s.unread) == 0 {
		if s.last {
			return 0, io.EOF
		}
		s.refill()
	}
	count := copy(p, s.unread)
	s.unread = s.unread[count:]
	return count, nil
}

func (s *source) ReadByte() (byte, error) {
	var one [1]byte
	_, err := s.Read(one[:])
	return one[0], err
}

// openReader resets old, or makes a new reader if old is nil. Either reads the header.
func openReader(opening request, s *source, old io.Reader) (io.Reader, error) {
	dictionary := opening.options["dictionary"]
	switch old := old.(type) {
	case *gzip.Reader:
		return old, old.Reset(s)
	case flate.Resetter:
		return old.(io.Reader), old.Reset(s, dictionary)
	}
	switch opening.argument {
	case "raw":
		return flate.NewReaderDict(s, dictionary), nil
	case "zlib":
		return zlib.NewReaderDict(s, dictionary)
	}
	reader, err := gzip.NewReader(s)
	if err != nil {
		return nil, err
	}
	return reader, nil
}

func decompressStream(opening request) error {
	s := &source{}
	s.refill = func() {
		r := receive()
		s.unread, s.last = r.data, r.verb == "close"
	}
	reader, err := openReader(opening, s, nil)
	if err == nil {
		_, err = io.Copy(replies{}, reader)
	}
	return err
}

// decoder makes steps of a Reader. A Read runs in a goroutine, which pauses when input runs out.
type decoder struct {
	source
	opening           request
	reader            io.Reader
	started, isPaused bool
	output            []byte // What a Read gave and the room could not take.
	err               error
	paused, resume    chan bool
}

func newDecoder(opening request) *decoder {
	d := &decoder{opening: opening, paused: make(chan bool), resume: make(chan bool)}
	d.refill = func() {
		d.paused <- true
		<-d.resume
	}
	return d
}

// advance starts or resumes a Read, and returns when that has ended or paused.
func (d *decoder) advance(room int) {
	if d.isPaused {
		d.resume <- true
	} else {
		go func() {
			d.output, d.err = d.read(make([]byte, room))
			d.paused <- false
		}()
	}
	d.isPaused = <-d.paused
}

func (d *decoder) read(room []byte) (_ []byte, err error) {
	if !d.started {
		d.started = true
		if d.reader, err = openReader(d.opening, &d.source, d.reader); err == io.EOF {
			return nil, io.ErrUnexpectedEOF
		} else if err != nil {
			return nil, err
		}
		if reader, isGzip := d.reader.(*gzip.Reader); isGzip {
			reader.Multistream(false)
		}
	}
	count, err := d.reader.Read(room)
	return room[:count], err
}

func (d *decoder) serve(r request) (bool, error) {
	switch r.verb {
	case "reset", "free":
		if d.unread, d.last = nil, true; d.isPaused {
			d.advance(0)
		}
		d.started, d.output, d.err = false, nil, nil
		return false, nil
	case "header":
		sendHeader(d.reader.(*gzip.Reader).Header)
		return false, nil
	}
	d.unread, d.last = r.data, r.verb == "finish"
	for _, size := range strings.Split(r.argument, ",") {
		room, given := number(size), len(d.unread)
		for room > 0 {
			if len(d.output) == 0 && d.err == nil {
				d.advance(room)
			}
			piece := d.output
			if len(piece) > room {
				piece = piece[:room]
			}
			send("data", piece)
			d.output, room = d.output[len(piece):], room-len(piece)
			if d.isPaused || d.err != nil {
				break
			}
		}
		fmt.Fprintln(out, "read", given-len(d.unread))
		if len(d.output) == 0 && d.err == io.EOF {
			return true, nil
		} else if len(d.output) == 0 && d.err != nil && d.err != io.ErrUnexpectedEOF {
			return false, d.err
		} else if room > 0 {
			break
		}
	}
	return false, nil
}

func sendHeader(header gzip.Header) {
	for field, text := range map[string]string{"name": header.Name, "comment": header.Comment} {
		var latin1 []byte
		for _, character := range text {
			latin1 = append(latin1, byte(character))
		}
		if text != "" {
			send("set "+field, latin1)
		}
	}
	if header.Extra != nil {
		send("set extra", header.Extra)
	}
	mtime := int64(0)
	if !header.ModTime.IsZero() {
		mtime = header.ModTime.Unix()
	}
	send("set mtime", []byte(fmt.Sprint(mtime)))
	send("set os", []byte(fmt.Sprint(header.OS)))
}

// encoder makes steps of a Writer, which takes all input and has no room.
type encoder struct {
	options map[string][]byte
	writer  interface {
		io.WriteCloser
		Flush() error
		Reset(io.Writer)
	}
}

func newEncoder(opening request) (e *encoder, err error) {
	e = &encoder{options: opening.options}
	level := flate.DefaultCompression
	if string(e.options["strategy"]) == "huffmanOnly" {
		level = flate.HuffmanOnly
	} else if text, isSet := e.options["level"]; isSet {
		level = number(string(text))
	}
	switch dictionary := e.options["dictionary"]; {
	case opening.argument == "gzip":
		e.writer, err = gzip.NewWriterLevel(replies{}, level)
	case opening.argument == "zlib":
		e.writer, err = zlib.NewWriterLevelDict(replies{}, level, dictionary)
	case dictionary == nil:
		e.writer, err = flate.NewWriter(replies{}, level)
	default:
		e.writer, err = flate.NewWriterDict(replies{}, level, dictionary)
	}
	if err == nil {
		e.setHeader()
	}
	return e, err
}

func (e *encoder) setHeader() {
	writer, isGzip := e.writer.(*gzip.Writer)
	if !isGzip {
		return
	}
	text := func(field string) string {
		var characters []rune
		for _, latin1 := range e.options[field] {
			characters = append(characters, rune(latin1))
		}
		return string(characters)
	}
	writer.Name, writer.Comment, writer.Extra = text("name"), text("comment"), e.options["extra"]
	if seconds, err := strconv.ParseInt(text("mtime"), 10, 64); err == nil {
		writer.ModTime = time.Unix(seconds, 0)
	}
	if text("os") != "" {
		writer.OS = byte(number(text("os")))
	}
}

func (e *encoder) serve(r request) (done bool, err error) {
	if r.verb == "reset" {
		e.writer.Reset(replies{})
		e.setHeader()
	}
	if r.verb == "reset" || r.verb == "free" {
		return false, nil
	}
	if len(r.data) > 0 {
		_, err = e.writer.Write(r.data)
	}
	if err == nil && r.verb == "sync" {
		err = e.writer.Flush()
	} else if err == nil && r.verb == "finish" {
		err = e.writer.Close()
	}
	fmt.Fprintln(out, "read", len(r.data))
	return r.verb == "finish", err
}
