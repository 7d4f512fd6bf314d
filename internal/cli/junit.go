package cli

import (
	"encoding/xml"
	"strings"

	"credence/internal/base/inert"
)

type junitProblem struct {
	Message string `xml:"message,attr"`
	Detail  string `xml:",chardata"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Line    int           `xml:"line,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
}

type junitSuite struct {
	XMLName  xml.Name
	Name     string       `xml:"name,attr"`
	Tests    int          `xml:"tests,attr"`
	Failures int          `xml:"failures,attr"`
	Errors   int          `xml:"errors,attr"`
	Cases    []junitCase  `xml:"testcase"`
	Suites   []junitSuite `xml:"testsuite"`
}

func newJunitSuite(element, name string, t tally) junitSuite {
	return junitSuite{
		XMLName:  xml.Name{Local: element},
		Name:     name,
		Tests:    t.passed + t.updated + t.failed + t.refused,
		Failures: t.failed,
		Errors:   t.refused,
	}
}

func (p *printer) junit(suites []suite) error {
	all := newJunitSuite("testsuites", "credence", count(suites...))
	for _, s := range suites {
		one := newJunitSuite("testsuite", inert.Line(s.path), count(s))
		if s.refusal != nil {
			problem := &junitProblem{s.refusal.Code, s.refusal.Report()}
			one.Cases = []junitCase{{Name: "load", Class: one.Name, Line: s.refusal.Line, Error: problem}}
		}
		for _, r := range s.results {
			c := junitCase{Name: inert.Line(r.Name), Class: one.Name, Line: r.Place.Line}
			if r.Failure != "" {
				first, _, _ := strings.Cut(r.Failure, "\n")
				c.Failure = &junitProblem{inert.Line(first), inert.Lines(r.Failure)}
			}
			one.Cases = append(one.Cases, c)
		}
		all.Suites = append(all.Suites, one)
	}
	text, err := xml.MarshalIndent(all, "", "  ")
	p.line("%s%s", xml.Header, text)
	return err
}
