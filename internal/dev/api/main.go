// Api checks the exported names of the public packages against baseline.txt, which lists each
// promise on a line. Run it from the module's root; with -update it adds what is new.
package main

import (
	"errors"
	"flag"
	"log"
	"os"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

const baselinePath = "internal/dev/api/baseline.txt"

func main() {
	update := flag.Bool("update", false, "add the new names to the baseline")
	flag.Parse()
	log.SetFlags(0)
	current, err := load()
	if err != nil {
		log.Fatal(err)
	}
	text, err := os.ReadFile(baselinePath)
	if err != nil {
		log.Fatal(err)
	}
	baseline := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	if problems := compare(baseline, current, *update); len(problems) > 0 {
		log.Fatal(strings.Join(problems, "\n"))
	}
	if *update {
		if err := os.WriteFile(baselinePath, []byte(strings.Join(current, "\n")+"\n"), 0o600); err != nil {
			log.Fatal(err)
		}
	}
}

// compare lists the promises that are broken, and the new names that may not be added.
func compare(baseline, current []string, mayAdd bool) (problems []string) {
	for _, line := range baseline {
		if !slices.Contains(current, line) && !strings.HasSuffix(line, takesInternal) {
			problems = append(problems, "removed or changed: "+line)
		}
	}
	for _, line := range current {
		switch {
		case slices.Contains(baseline, line):
		case strings.HasSuffix(line, takesInternal):
			problems = append(problems, "no other program could call this, so keep it internal: "+line)
		case !mayAdd:
			problems = append(problems, "new, and a promise for good; run with -update if it is meant: "+line)
		}
	}
	return problems
}

func load() ([]string, error) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, "./...")
	if err != nil {
		return nil, err
	}
	if packages.PrintErrors(loaded) > 0 {
		return nil, errors.New("the packages do not build")
	}
	s := &surface{described: map[string]bool{}}
	for _, p := range loaded {
		if p.Name != "main" && !isInternal(p.Types) {
			s.addPackage(p.Types)
		}
	}
	slices.Sort(s.lines)
	return slices.Compact(s.lines), nil
}
