package cli

import (
	"fmt"

	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/review/access"
	"credence/internal/review/testrun"
)

// coverageLines says what no test exercised, if coverage was asked for.
func coverageLines(c *testrun.Coverage) (lines []string) {
	if c == nil {
		return nil
	}
	rules, allRules := c.Rules()
	readers, allReaders := c.Readers()
	for _, rule := range rules {
		lines = append(lines, inert.Line(rule.Place.Short()+": never fired: "+rule.Text))
	}
	for _, reader := range readers {
		lines = append(lines, inert.Line(reader.Place.Short()+": no test ran as "+reader.Text))
	}
	return append(lines, fmt.Sprintf("coverage: %s of %s fired, and tests ran as %s of %s",
		wording.Number(allRules-len(rules)), wording.Count(allRules, "rule"),
		wording.Number(allReaders-len(readers)), wording.Count(allReaders, "reader")))
}

func coverageJSON(c *testrun.Coverage) jsonValue {
	rules, allRules := c.Rules()
	readers, allReaders := c.Readers()
	ruleJSON := func(rule testrun.Item) jsonValue { return placed(rule.Place, field{"rule", jsonText(rule.Text)}) }
	readerJSON := func(reader testrun.Item) jsonValue {
		return placed(reader.Place, readerFields(access.Reader{Name: reader.Text, Clearance: reader.Clearance})...)
	}
	return jsonObject(
		field{"rules", jsonList(rules, ruleJSON)},
		field{"readers", jsonList(readers, readerJSON)},
		field{"all_rules", jsonInt(allRules)},
		field{"all_readers", jsonInt(allReaders)},
	)
}

// coverageCSV continues the rows of the tests.
func (p *printer) coverageCSV(c *testrun.Coverage) {
	if c == nil {
		return
	}
	list := func(items []testrun.Item, message string) {
		for _, item := range items {
			p.csv(value.Text(item.Place.File), number(item.Place.Line),
				value.Text(item.Text), value.Text("uncovered"), value.Text(message))
		}
	}
	rules, _ := c.Rules()
	readers, _ := c.Readers()
	list(rules, "this rule never fired")
	list(readers, "no test ran as this reader")
}
