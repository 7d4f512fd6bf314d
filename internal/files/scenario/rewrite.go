package scenario

import (
	"credence/internal/base/diag"
	"credence/internal/files/textfile"
	"credence/internal/files/yamldoc"
)

// Rewrite writes the edited file to path in its own encoding, once it has been read again and has passed check.
func (f *File) Rewrite(editor *yamldoc.Editor, path string, check func(edited *File) error) error {
	text, err := editor.Text()
	if err != nil {
		return err
	}
	content, fits := textfile.EncodeLike(f.content, text)
	if !fits {
		return diag.New(diag.Scenario, "the encoding of %s cannot hold the new text; save it as UTF-8 first", f.Path)
	}
	edited, err := parseFile(path, content)
	if err == nil {
		err = check(edited)
	}
	if err != nil {
		refusal := diag.From(err)
		return diag.New(refusal.Code, "%s was not written, since it would be wrong: %s", path, refusal.Message)
	}
	if textfile.Same(path, f.Path) && !textfile.Holds(path, f.content) {
		return diag.New(diag.Usage, "%s has changed since it was read, so it was not written; run this again", path)
	}
	return textfile.Replace(path, content)
}
