package report

import (
	"encoding/json"
	"fmt"
	"html"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
)

// awkward is a scenario with markup, which stands for TEXT(place), wherever a user's text can be.
const awkward = `
name: TEXT(name)
description: TEXT(description)
levels: [u, TEXT(level)]
readers: {TEXT(reader): TEXT(level), low: u}
clauses: |
  u[r(TEXT(key) : TEXT(attribute) -u-> TEXT(story))].
  TEXT(level)[r(TEXT(key) : TEXT(attribute) -TEXT(level)-> TEXT(value))].
  TEXT(object) : thing. thing[says -> TEXT(method)]. fact(TEXT(fact)).
  never told(X) :- fact(X).
tests: [{name: TEXT(test), query: "fact(X)", expect: [{X: TEXT(failure)}]}]
`

// inspector frames a report, and writes down what the browser has made of it.
const inspector = `<!DOCTYPE html><link rel="icon" href="data:,"><output></output><script>
function inspect(frame) {
  const page = frame.contentDocument, all = [...page.querySelectorAll("*")];
  document.querySelector("output").textContent = JSON.stringify({
    Text: page.body.textContent,
    Drawn: [...page.querySelectorAll("svg g")].map(g => g.textContent).join(),
    Foreign: page.querySelectorAll("img, script, link, iframe, [style], [src], [href]:not([href^='#'])").length,
    Styled: frame.contentWindow.getComputedStyle(page.querySelector(".card")).borderTopStyle == "solid",
    DeadLinks: all.filter(e => e.hash && !page.getElementById(e.hash.slice(1))).length,
    Overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
  });
}
</script><iframe width="1000" src="/report" onload="inspect(this)"></iframe>`

type inspection struct {
	Text, Drawn                  string
	Styled                       bool
	Foreign, DeadLinks, Overflow int
}

func chromium(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatal("Chromium is not installed")
	}
	t.Skip("Chromium is not installed")
	return ""
}

// open serves a page on loopback, and returns what the browser made of it and the paths that it asked for.
func open(t *testing.T, browser string, page []byte) (seen inspection, fetched []string) {
	var lock sync.Mutex
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		lock.Lock()
		defer lock.Unlock()
		fetched = append(fetched, r.URL.Path)
		_, _ = w.Write(map[string][]byte{"/": []byte(inspector), "/report": page}[r.URL.Path]) // a loss shows below
	}))
	defer server.Close()
	flags := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + t.TempDir(), "--dump-dom",
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // it does not start as root otherwise
	}
	dom, err := exec.CommandContext(t.Context(), browser, append(flags, server.URL)...).Output()
	output := regexp.MustCompile(`<output>(.+)</output>`).FindSubmatch(dom)
	if err != nil || output == nil {
		t.Fatalf("%v\n%s", err, dom)
	}
	if err := json.Unmarshal([]byte(html.UnescapeString(string(output[1]))), &seen); err != nil {
		t.Fatal(err)
	}
	lock.Lock()
	defer lock.Unlock()
	return seen, slices.Clone(fetched)
}

func markup(place string) string {
	return fmt.Sprintf(`</title></svg></style>'><img src=/%s><script src=/s></script>&amp;`, place)
}

func TestInABrowserTextStaysTextAndNothingIsFetched(t *testing.T) {
	if testing.Short() {
		t.Skip("it starts a browser")
	}
	browser := chromium(t)
	var places []string
	s := parsed(t, regexp.MustCompile(`TEXT\(\w+\)`).ReplaceAllStringFunc(awkward, func(call string) string {
		place := call[len("TEXT(") : len(call)-1]
		places = append(places, place)
		return strconv.Quote(markup(place))
	}))
	page := must(ForAuthor(t.Context(), s))
	// The policy is a second guard, so the text must be harmless without it too.
	unguarded := regexp.MustCompile(`<meta http-equiv[^>]*>`).ReplaceAll(page, nil)
	for name, page := range map[string][]byte{"as written": page, "without its policy": unguarded} {
		t.Run(name, func(t *testing.T) {
			seen, fetched := open(t, browser, page)
			for _, place := range places {
				wantAll(t, seen.Text, markup(place))
			}
			wantAll(t, seen.Drawn, markup("level"), markup("reader"), markup("object"))
			if !slices.Equal(fetched, []string{"/", "/report"}) {
				t.Errorf("the browser asked for %s", strings.Join(fetched, ", "))
			}
			if seen.Text, seen.Drawn = "", ""; seen != (inspection{Styled: true}) {
				t.Errorf("%+v", seen)
			}
		})
	}
}
