package cli_test

import (
	"bytes"
	"os"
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
