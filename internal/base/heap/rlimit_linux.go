package heap

import (
	"errors"
	"fmt"
	"math"
	"os"
	"syscall"
)

// addressSpace returns how much more the resource limits let the process map. The runtime has
// reserved a gigabyte or so of addresses by the time that main starts.
func addressSpace() (uint64, error) {
	var all, data syscall.Rlimit
	err := errors.Join(syscall.Getrlimit(syscall.RLIMIT_AS, &all), syscall.Getrlimit(syscall.RLIMIT_DATA, &data))
	if err != nil || all.Cur > math.MaxInt64 {
		return data.Cur, err
	}
	var pages uint64
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(statm), &pages) // without it, the limit is only less careful
	}
	mapped := min(pages*uint64(os.Getpagesize()), all.Cur-1)
	return min(all.Cur-mapped, data.Cur), nil
}
