//go:build unix

// Versus times Credence against clingo, as whole processes that take turns, and prints medians.
//
//	go run ./internal/dev/versus [-runs 5] [-scale 1] [-alone] [FOLDER]
//
// It generates the workloads unless FOLDER holds some: a folder for each, with scenario.yaml, goal and peer.lp.
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"credence/internal/dev/workload"
)

var (
	runs  = flag.Int("runs", 5, "how often each program runs")
	scale = flag.Float64("scale", 1, "the size of the generated workloads")
	alone = flag.Bool("alone", false, "leave clingo out")
)

// patience is how long one run may take.
const patience = time.Minute

func main() {
	flag.Parse()
	if err := compareAll(flag.Arg(0)); err != nil {
		log.Fatal(err)
	}
}

func compareAll(folder string) (err error) {
	scratch, err := os.MkdirTemp("", "versus")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	binary := filepath.Join(scratch, "credence")
	if output, err := exec.Command("go", "build", "-o", binary, "credence").CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	fmt.Println("| workload | answers | Credence | clingo | speed | memory |\n|---|---|---|---|---|---|")
	for _, w := range workload.All() {
		place := filepath.Join(folder, w.Name)
		if folder == "" {
			place = filepath.Join(scratch, w.Name)
			_, err = w.Write(place, *scale)
		}
		if err == nil {
			err = compare(binary, place)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// series is the runs of one program.
type series struct {
	seconds, megabytes []float64
	output             []byte
	gaveUp             bool
}

func median(samples []float64) float64 { return slices.Sorted(slices.Values(samples))[len(samples)/2] }

func (s *series) String() string {
	if s.gaveUp {
		return fmt.Sprintf("over %.0f s", patience.Seconds())
	}
	return fmt.Sprintf("%.2f s, %.0f MB", median(s.seconds), median(s.megabytes))
}

func (s *series) run(folder string, args ...string) error {
	const clingoFoundAModel = 10 // with 20 added if it has looked everywhere
	if s.gaveUp {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	command := exec.CommandContext(ctx, args[0], args[1:]...)
	start := time.Now()
	command.Dir = folder
	output, err := command.Output()
	if s.gaveUp = ctx.Err() != nil; s.gaveUp {
		return nil
	}
	if status := command.ProcessState.ExitCode(); err != nil && status%20 != clingoFoundAModel {
		return fmt.Errorf("%s in %s: %w", args[0], folder, err)
	}
	s.seconds = append(s.seconds, time.Since(start).Seconds())
	s.output = output
	usage, _ := command.ProcessState.SysUsage().(*syscall.Rusage)
	megabytes := float64(usage.Maxrss) / 1024
	if runtime.GOOS == "darwin" { // which counts bytes
		megabytes /= 1024
	}
	s.megabytes = append(s.megabytes, megabytes)
	return nil
}

// peerCount reads clingo's model: one atom that holds a count, or else the answers themselves.
func peerCount(output []byte) string {
	model, _, _ := bytes.Cut(output, []byte("\n"))
	if match := regexp.MustCompile(`^\w+\((\d+)\)$`).FindSubmatch(model); match != nil {
		return string(match[1])
	}
	return fmt.Sprint(len(bytes.Fields(model)))
}

func compare(binary, folder string) error {
	goal, err := os.ReadFile(filepath.Join(folder, "goal"))
	ours, peer := &series{}, &series{}
	for run := 0; run < max(1, *runs) && err == nil; run++ {
		if err = ours.run(folder, binary, "query", "scenario.yaml", string(goal), "--count"); err == nil && !*alone {
			err = peer.run(folder, "clingo", "-V0", "peer.lp")
		}
	}
	count := strings.TrimSpace(string(ours.output))
	switch {
	case err != nil:
	case *alone:
		fmt.Printf("| %s | %s | %s | | | |\n", filepath.Base(folder), count, ours)
	case ours.gaveUp || peer.gaveUp:
		fmt.Printf("| %s | %s | %s | %s | | |\n", filepath.Base(folder), count, ours, peer)
	case count != peerCount(peer.output):
		err = fmt.Errorf("%s: Credence counts %s, and clingo %s", folder, count, peerCount(peer.output))
	default:
		fmt.Printf("| %s | %s | %s | %s | %.1f times | %.2f |\n", filepath.Base(folder), count, ours, peer,
			median(peer.seconds)/median(ours.seconds), median(ours.megabytes)/median(peer.megabytes))
	}
	return err
}
