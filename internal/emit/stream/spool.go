package stream

import (
	"bufio"
	"context"
	"encoding/binary"
	"io"
	"math"
	"os"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine/value"
)

// spool holds values in a file that only this process can reach. It is written once, and then read from the start
// any number of times. Its first error sticks.
type spool struct {
	file    *os.File
	writer  *bufio.Writer
	reader  *bufio.Reader
	isNamed bool
	buffer  []byte
	err     error
}

const bufferSize = 1 << 16

// What precedes a value in a spool. A text has its length added.
const (
	nullMark = iota
	intMark
	floatMark
	textMark
)

func newSpool() (*spool, error) {
	file, err := os.CreateTemp("", "credence") // with the mode 0600
	if err != nil {
		return nil, spoolError(err)
	}
	return &spool{
		file:    file,
		writer:  bufio.NewWriterSize(file, bufferSize),
		reader:  bufio.NewReaderSize(file, bufferSize),
		isNamed: os.Remove(file.Name()) != nil, // Windows cannot unlink an open file
	}, nil
}

func spoolError(err error) error {
	return diag.New(diag.Limit, "cannot keep the result in a temporary file: %v; set TMPDIR to a folder with room", err)
}

func (s *spool) close() {
	_ = s.file.Close() // nothing in it is needed any more
	if s.isNamed {
		_ = os.Remove(s.file.Name())
	}
}

func (s *spool) check(err error) {
	if err != nil && s.err == nil {
		s.err = spoolError(err)
	}
}

func (s *spool) write(values ...value.Value) error {
	out := s.writer.AvailableBuffer()
	for _, v := range values {
		if text, isText := v.Text(); isText {
			out = append(binary.AppendUvarint(out, textMark+uint64(len(text))), text...)
		} else if n, isInt := v.Int(); isInt {
			out = binary.AppendVarint(append(out, intMark), n)
		} else if f, isFloat := v.Float(); isFloat {
			out = binary.AppendUvarint(append(out, floatMark), math.Float64bits(f))
		} else {
			out = append(out, nullMark)
		}
	}
	_, err := s.writer.Write(out)
	s.check(err)
	return s.err
}

// rewind ends the writing, and starts a reading.
func (s *spool) rewind() error {
	s.check(s.writer.Flush())
	_, err := s.file.Seek(0, io.SeekStart)
	s.check(err)
	s.reader.Reset(s.file)
	return s.err
}

// isLive reports whether there is any use in reading on.
func (s *spool) isLive(ctx context.Context) bool {
	if s.err == nil {
		s.err = budget.Stopped(ctx)
	}
	return s.err == nil
}

// read returns the next value, or null after an error.
func (s *spool) read() value.Value {
	mark, err := binary.ReadUvarint(s.reader)
	switch s.check(err); {
	case s.err != nil || mark == nullMark:
		return value.Value{}
	case mark == intMark:
		n, err := binary.ReadVarint(s.reader)
		s.check(err)
		return value.Int(n)
	case mark == floatMark:
		bits, err := binary.ReadUvarint(s.reader)
		s.check(err)
		return value.Float(math.Float64frombits(bits))
	}
	s.buffer = append(s.buffer[:0], make([]byte, mark-textMark)...)
	_, err = io.ReadFull(s.reader, s.buffer)
	s.check(err)
	return value.Text(string(s.buffer))
}
