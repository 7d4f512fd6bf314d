package heap

import (
	"math"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// SafeLimit returns half of what the process may have, by physical memory, its cgroup and its
// resource limits, or 0 if nothing says. The other half is for a table that doubles before
// anything can stop it, and for the gaps that the smaller one leaves.
func SafeLimit() int64 {
	least := uint64(math.MaxInt64)
	for _, available := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup, addressSpace} {
		if bytes, err := available(); err == nil && bytes > 0 {
			least = min(least, bytes)
		}
	}
	if least == math.MaxInt64 {
		return 0
	}
	return int64(least / 2)
}

// KeepUnder has the collector work harder as a limit nears, if the process is Credence's own.
func KeepUnder(limit int64) {
	if own.Load() && limit > 0 {
		debug.SetMemoryLimit(min(limit, debug.SetMemoryLimit(-1)))
	}
}
