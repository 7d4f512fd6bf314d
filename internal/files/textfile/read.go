// Package textfile reads files as people save them, and writes files all or nothing.
package textfile

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/base/heap"
)

// MostMiB is the highest limit on a file's size: positions in it have 31 bits, and decoding can triple it.
const MostMiB = 680

// Read returns a file's bytes, or a refusal with code.
func Read(ctx context.Context, path, code string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Refusal(path, code, "read", err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	size := int64(0)
	if info, err := file.Stat(); err == nil {
		size = info.Size()
	}
	return ReadAll(ctx, file, size, path, code)
}

// ReadAll is Read for a file that is open, and whose size is known or else 0.
func ReadAll(ctx context.Context, file io.Reader, size int64, path, code string) (_ []byte, err error) {
	mib := min(budget.LimitsOf(ctx).FileMiB, MostMiB)
	most := int64(mib) << 20
	var content bytes.Buffer
	if size <= most {
		heap.Expect(size)
		content.Grow(int(size) + bytes.MinRead)
		if size, err = content.ReadFrom(io.LimitReader(file, most+1)); err != nil {
			return nil, Refusal(path, code, "read", err)
		}
	}
	if size > most {
		return nil, diag.New(diag.Limit, "%s is larger than %d MiB; raise --max-file-mib", path, mib)
	}
	return content.Bytes(), nil
}

// Refusal words an error of the file system.
func Refusal(path, code, verb string, err error) *diag.Error {
	if cause, is := errors.AsType[*fs.PathError](err); is {
		err = cause.Err
	}
	return diag.New(code, "cannot %s %s: %v", verb, path, err)
}
