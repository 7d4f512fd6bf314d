package numeral

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// shortestRun is long enough that text which is no label will hardly have one.
const shortestRun = 16

var longList = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\{(\w+,){15,}\w+\}`) })

// Compact shortens the long runs of numbered compartments in any text, as in s15{c0.c1023}.
func Compact(text string) string {
	if len(text) < 3*shortestRun || strings.Count(text, ",") < shortestRun-1 {
		return text
	}
	return longList().ReplaceAllStringFunc(text, func(list string) string {
		names := strings.Split(strings.Trim(list, "{}"), ",")
		var parts []string
		for len(names) > 0 {
			stem := strings.TrimRight(names[0], "0123456789")
			first, _ := strconv.Atoi(names[0][len(stem):]) // 0 if it has no number
			run := 1
			for run < len(names) && names[run] == stem+strconv.Itoa(first+run) {
				run++
			}
			if run >= shortestRun {
				parts = append(parts, names[0]+"."+names[run-1])
			} else {
				parts = append(parts, names[:run]...)
			}
			names = names[run:]
		}
		return "{" + strings.Join(parts, ",") + "}"
	})
}
