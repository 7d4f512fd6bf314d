package cli

import (
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/base/lazy"
	"credence/internal/files/postgres"
)

// mask stands for an argument that may hold a password. Further ones get more stars.
const mask = "postgres://***"

var (
	flagBefore = lazy.Regexp(`^--?[\w-]+=`)
	// secretive matches a URL of PostgreSQL, any other with a password, and settings with one.
	secretive = lazy.Regexp(`(?is)^\s*(-*\w+\s+)?(jdbc:)?(postgres(ql)?:/|[\w+]+://[^/]*:.*@)|` +
		`^\s*(\w+\s*=\s*\S+\s+)+(ssl)?password\s*=|^(?-i:password|PGPASSWORD)=`)
)

// connection is the flag --postgres. It alone is given the arguments that may hold a password, so that
// no message can quote one, wherever it was typed.
type connection struct {
	url    string
	masked map[string]string
}

func (c *connection) Type() string { return "URL" }

func (c *connection) String() string { return "" }

func (c *connection) Set(text string) error {
	if c.url = text; c.masked[text] != "" {
		c.url = c.masked[text]
	}
	return nil
}

// hide returns the arguments with masks in place of connections.
func (c *connection) hide(args []string) []string {
	c.masked = map[string]string{}
	hidden := slices.Clone(args)
	for i, arg := range args {
		flag := flagBefore().FindString(arg)
		text := arg[len(flag):]
		isOwn := flag == "--postgres=" || i > 0 && args[i-1] == "--postgres" && !strings.HasPrefix(arg, "-")
		if text != "" && isOwn || secretive().MatchString(text) {
			stars := mask + strings.Repeat("*", len(c.masked))
			c.masked[stars], hidden[i] = text, flag+stars
		}
	}
	return hidden
}

// explain says where a connection belongs, if a refusal quotes one.
func (c *connection) explain(refusal *diag.Error) *diag.Error {
	shown := *refusal
	shown.Message = postgres.Conceal(shown.Message)
	if len(c.masked) > 0 && strings.Contains(shown.Error(), mask) {
		shown.Message += "\n  A connection goes after --postgres, as one argument."
	}
	return &shown
}
