package tui

import (
	"io"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"credence/internal/base/diag"
	"credence/internal/base/lazy"
	"credence/internal/display/widget"
)

const backgroundVariable = "CREDENCE_BACKGROUND"

// look is what the environment says of the terminal.
type look struct {
	profile    termenv.Profile
	colourless bool // bold and reverse text are still drawn
	dark       bool
	mayAsk     bool // the terminal for its background
}

func lookOf(able termenv.Profile, getenv func(string) string) (look, error) {
	l := look{profile: able, dark: true}
	l.colourless = getenv("NO_COLOR") != "" || getenv("CLICOLOR") == "0"
	if l.colourless {
		l.profile = max(able, termenv.ANSI) // profiles count down
	}
	colours := strings.Split(getenv("COLORFGBG"), ";")
	if number, err := strconv.Atoi(colours[len(colours)-1]); err == nil {
		l.dark = number < 7 || number == 8
	}
	switch chosen := strings.ToLower(getenv(backgroundVariable)); chosen {
	case "light", "dark":
		l.dark = chosen == "dark"
	case "":
		printsQueries := getenv("TERM") == "linux" || runtime.GOOS == "windows"
		l.mayAsk = able != termenv.Ascii && !l.colourless && !printsQueries
	default:
		return l, diag.New(diag.Usage, "%s is %q; use light or dark", backgroundVariable, chosen)
	}
	return l, nil
}

// newTerminal fits the styles to the terminal that the process has. It must come before the panes, which copy some.
func newTerminal() (*terminal, error) {
	able := min(lipgloss.ColorProfile(), termenv.NewOutput(os.Stdout).ColorProfile())
	l, err := lookOf(able, os.Getenv)
	if err != nil {
		return nil, err
	}
	lipgloss.SetColorProfile(l.profile)
	lipgloss.SetHasDarkBackground(l.dark)
	if l.profile < termenv.ANSI {
		widget.UseGreys()
	}
	return &terminal{colourless: l.colourless, awaiting: l.mayAsk}, nil
}

// askBackground does not wait for the reply, which comes among the keys or not at all.
func (t *terminal) askBackground() tea.Msg {
	_, _ = io.WriteString(t.out, ansi.RequestBackgroundColor) // without a reply, the guess stands
	return nil
}

var (
	wholeReply   = lazy.Regexp(`^\x1b?\]11;rgba?:(\w{1,4})/(\w{1,4})/(\w{1,4})(?:/\w+)?(?:\a|\x1b\\)`)
	partialReply = lazy.Regexp(`^(?:\x1b\]1?|\x1b?\]11(?:;(?:r|rg|rgba?(?::[[:xdigit:]/]*\x1b?)?)?)?)$`)
)

// replyOverdue ends the wait for the rest of a reply, if no more than so many keys are held.
type replyOverdue int

// sift holds back keys for as long as they spell the reply, and returns those that turn out to be typed.
func (t *terminal) sift(key tea.KeyMsg) (typed []tea.KeyMsg) {
	const patience = 500 * time.Millisecond
	t.held = append(t.held, key)
	text := ""
	for _, held := range t.held {
		text += asSent(held)
	}
	if reply := wholeReply().FindStringSubmatch(text); reply != nil {
		lipgloss.SetHasDarkBackground(isDark(reply[1:]))
		t.held, t.awaiting = nil, false
		if rest := text[len(reply[0]):]; rest != "" {
			return []tea.KeyMsg{{Type: tea.KeyRunes, Runes: []rune(rest)}}
		}
		return nil
	}
	if partialReply().MatchString(text) {
		overdue := replyOverdue(len(t.held))
		t.commands = append(t.commands, t.timer(patience, func(time.Time) tea.Msg { return overdue }))
		return nil
	}
	typed, t.held = t.held, nil
	return typed
}

// asSent undoes bubbletea's reading of a key, as far as a reply needs it.
func asSent(key tea.KeyMsg) string {
	text := string(key.Runes)
	if key.Type != tea.KeyRunes {
		text = string(rune(key.Type))
	}
	if key.Alt {
		return "\x1b" + text
	}
	return text
}

// isDark takes red, green and blue, each in one to four hexadecimal digits.
func isDark(channels []string) bool {
	brightness := 0.0
	for i, weight := range []float64{0.299, 0.587, 0.114} {
		amount, _ := strconv.ParseUint(channels[i], 16, 16) // 0 if it is no number
		brightness += weight * float64(amount) / float64(int(1)<<(4*len(channels[i]))-1)
	}
	return brightness < 0.5
}

var (
	styleCode   = lazy.Regexp(`\x1b\[[\d;]+m`)
	basicColour = lazy.Regexp(`^(3|4|9|10)\d$`)
)

// withoutColour takes the 16 colours out of styled text, and leaves the rest of each style.
func withoutColour(text string) string {
	return styleCode().ReplaceAllStringFunc(text, func(code string) string {
		kept := slices.DeleteFunc(strings.Split(code[2:len(code)-1], ";"), basicColour().MatchString)
		if len(kept) == 0 {
			return ""
		}
		return "\x1b[" + strings.Join(kept, ";") + "m"
	})
}
