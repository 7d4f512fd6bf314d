// Credence is a terminal workbench for reasoning about what people believe when data carries security labels.
package main

import (
	"os"

	"credence/internal/base/heap"
	_ "credence/internal/base/heap/early"
	"credence/internal/cli"
)

func main() {
	heap.Tune()
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
