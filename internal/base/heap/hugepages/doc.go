// Package hugepages asks for huge pages under the heap. They save most page faults, which are dear in a virtual
// machine, and most misses in the translation of addresses.
package hugepages

// AtStart is how many bytes a process of Credence's own marks as it starts.
const AtStart = 256 << 20
