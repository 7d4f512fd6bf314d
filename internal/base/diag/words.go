package diag

import (
	"fmt"
	"strings"
)

// Suggest returns "; did you mean X?" for the candidate nearest to word, or "" if none is near.
func Suggest(word string, candidates []string) string {
	const longest = 100
	target := []rune(strings.ToLower(word))
	if len(target) > longest {
		return ""
	}
	best := ""
	least := min(len(target), max(2, len(target)/3)+1)
	for _, candidate := range candidates {
		if candidate == word || len(candidate) > 4*longest {
			continue
		}
		if d := editDistance(target, []rune(strings.ToLower(candidate))); d < least || d == least && candidate < best {
			best, least = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			replace := diagonal
			if a[i] != b[j] {
				replace++
			}
			diagonal, row[j+1] = row[j+1], min(replace, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// List joins names for a message, cutting a long list short.
func List(names []string) string {
	const most = 12
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// Count gives "1 row" or "2 rows".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
