package scenario

import (
	"io/fs"
	"syscall"
	"time"
)

// changeTime returns when a file last changed in any way. Unlike its time of modification, no program can set it.
func changeTime(info fs.FileInfo) time.Time {
	if stat, has := info.Sys().(*syscall.Stat_t); has {
		return time.Unix(stat.Ctim.Unix())
	}
	return info.ModTime()
}
