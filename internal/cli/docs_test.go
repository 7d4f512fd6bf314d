package cli_test

import (
	"bytes"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"credence/internal/cli"
	"credence/internal/dev/doctest"
)

// TestTheManualsCommands writes each block marked "file: NAME", and runs each line of a console block
// that starts with $.
func TestTheManualsCommands(t *testing.T) {
	doctest.Check(t, "../..", func(t *testing.T, block doctest.Block) string {
		if name, isFile := strings.CutPrefix(block.Note, "file: "); isFile {
			if err := os.WriteFile(name, []byte(block.Text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if block.Language != "console" {
			return block.Text
		}
		var transcript bytes.Buffer
		for line := range strings.Lines(block.Text) {
			if command, isGit := strings.CutPrefix(line, "$ git "); isGit {
				transcript.WriteString(line)
				runGit(t, strings.Fields(command))
			}
			if command, isCommand := strings.CutPrefix(line, "$ credence "); isCommand {
				transcript.WriteString(line)
				args := regexp.MustCompile(`'[^']*'|\S+`).FindAllString(command, -1)
				for i := range args {
					args[i] = strings.Trim(args[i], "'")
				}
				cli.Main(args, nil, &transcript, &transcript)
			}
		}
		return transcript.String()
	})
}

func runGit(t *testing.T, args []string) {
	t.Helper()
	if _, err := exec.LookPath("git"); err != nil && os.Getenv("CI") == "" {
		t.Skip("git is not installed")
	}
	identity := []string{"-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"}
	if out, err := exec.CommandContext(t.Context(), "git", append(identity, args...)...).CombinedOutput(); err != nil {
		t.Fatalf("git %v: %v\n%s", args, err, out)
	}
}
