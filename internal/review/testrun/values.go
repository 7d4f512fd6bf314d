package testrun

import (
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/engine/value"
	"credence/internal/files/yamldoc"
)

// value reads a constant. It is a number only if it is unquoted and spelled as the language spells one.
func (r *runner) value(n *yaml.Node) value.Value {
	text := r.Name(n, "a value")
	n = yamldoc.Resolve(n)
	if yamldoc.IsNull(n) {
		return value.Value{}
	}
	digits := strings.TrimPrefix(text, "-")
	padded := len(digits) > 1 && digits[0] == '0' && digits[1] != '.'
	if (n.Tag == "!!int" || n.Tag == "!!float") && !padded && !strings.Contains(text, "_") {
		if number, isNumber := value.ParseNumber(text); isNumber {
			return number
		}
	}
	return value.Text(text)
}

func valueNode(v value.Value) *yaml.Node {
	if text, isText := v.Text(); isText {
		return yamldoc.String(text)
	}
	return yamldoc.Plain(v.Plain())
}
