package cli

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/review/access"
)

func (a *app) whoCommand() *cobra.Command {
	return a.command("who SCENARIO [GOAL]", "Show which readers get each answer, or how much each sees",
		"credence who mission '_[mission(phantom : objective -_-> V)]'\ncredence who mission",
		func(ctx context.Context, args []string) error {
			s, err := a.load(ctx, args[0])
			if err != nil {
				return err
			}
			if len(args) == 1 {
				return a.printSummary(ctx, s)
			}
			grid, err := access.Who(ctx, s, access.Readers(s), args[1])
			if err != nil {
				return err
			}
			a.warn(grid.Warnings)
			return a.printGrid(ctx, grid)
		})
}

// mostExplained is how many values of one cell have their exclusions spelled out.
const mostExplained = 20

func (a *app) printGrid(ctx context.Context, grid *access.Grid) error {
	var reasons [][]string
	exclusions := grid.Exclusions()
	for answer := 0; grid.IsOneCell() && answer < min(grid.Len(), mostExplained); answer++ {
		byReader, err := exclusions.Explain(ctx, answer)
		if err != nil {
			return err
		}
		reasons = append(reasons, byReader)
	}
	unreached, err := grid.Unreached(ctx, mostExplained)
	if err != nil {
		return err
	}
	switch a.format {
	case "json":
		a.out.gridJSON(grid, reasons, unreached)
	case "csv":
		a.out.csvTexts(append(slices.Clone(grid.Variables), readerNames(grid.Readers)...)...)
		for answer := range grid.Len() {
			line := grid.Values(answer)
			for reader := range grid.Readers {
				line = append(line, value.Text(strconv.FormatBool(grid.Holders(answer).Has(reader))))
			}
			a.out.csv(line...)
		}
	default:
		a.out.gridTable(grid, reasons, unreached)
	}
	return nil
}

func readerNames(readers []access.Reader) (names []string) {
	for _, reader := range readers {
		names = append(names, reader.Name)
	}
	return names
}

func readerFields(reader access.Reader) []field {
	return []field{{"name", jsonText(reader.Name)}, {"clearance", jsonLabel(reader.Clearance)}}
}

func readersJSON(readers []access.Reader) field {
	describe := func(r access.Reader) jsonValue { return jsonObject(readerFields(r)...) }
	return field{"readers", jsonList(readers, describe)}
}

func (p *printer) gridJSON(grid *access.Grid, reasons [][]string, unreached []access.Unreached) {
	answers := p.lines(grid.Len(), func(dst []byte, answer int) []byte {
		var names []string
		for reader := range grid.Holders(answer).All {
			names = append(names, grid.Readers[reader].Name)
		}
		fields := []field{valuesJSON(grid.Variables, grid.Values(answer)), {"readers", jsonTexts(names)}}
		if answer < len(reasons) {
			fields = append(fields, field{"lacks", lacksJSON(grid.Readers, reasons[answer])})
		}
		return jsonObject(fields...)(dst)
	})
	fields := []field{readersJSON(grid.Readers), {"variables", jsonTexts(grid.Variables)}, {"answers", answers}}
	if len(unreached) > 0 {
		fields = append(fields, field{"unreached", jsonList(unreached, func(u access.Unreached) jsonValue {
			return jsonObject(valuesJSON(grid.Variables, u.Values), field{"lacks", lacksJSON(grid.Readers, u.Lacks)})
		})})
	}
	p.object(fields...)
}

func valuesJSON(variables []string, values []value.Value) field {
	fields := make([]field, len(variables))
	for column, v := range values {
		fields[column] = field{variables[column], jsonConstant(v)}
	}
	return field{"values", jsonObject(fields...)}
}

func lacksJSON(readers []access.Reader, reasons []string) jsonValue {
	var lacks []field
	for reader, reason := range reasons {
		if reason != "" {
			lacks = append(lacks, field{readers[reader].Name, jsonText(reason)})
		}
	}
	return jsonObject(lacks...)
}

const authorsView = "the author's view: every reader"

func titles(columns []access.Column, readers []access.Reader) (titles []string) {
	for _, column := range columns {
		titles = append(titles, inert.Line(column.Title(readers)))
	}
	return titles
}

// columnKey says who shares a column.
func (p *printer) columnKey(columns []access.Column, readers []access.Reader) {
	for _, column := range columns {
		if len(column) > 1 {
			p.line("%s: %s", inert.Line(column.Title(readers)), inert.Line(diag.List(column.Names(readers))))
		}
	}
}

func (p *printer) gridTable(grid *access.Grid, reasons [][]string, unreached []access.Unreached) {
	p.heading("who", authorsView)
	if grid.Len() > 0 {
		yes, no, variables := measured("✓"), measured("·"), len(grid.Variables)
		var values []value.Value
		headers := slices.Concat(grid.Variables, titles(grid.Columns, grid.Readers))
		p.grid(headers, grid.Len(), func(answer, column int) cell {
			if column == 0 {
				values = grid.Values(answer)
			}
			switch {
			case column < variables:
				return measured(wording.Value(values[column]))
			case grid.Holders(answer).Has(grid.Columns[column-variables][0]):
				return yes
			}
			return no
		})
		p.columnKey(grid.Columns, grid.Readers)
	}
	for answer, byReader := range reasons {
		p.exclusions(grid, "without", grid.Values(answer), byReader)
	}
	for _, u := range unreached {
		p.exclusions(grid, "no reader gets", u.Values, u.Lacks)
	}
	p.line("(%s, %s)", wording.Count(grid.Len(), "answer"), wording.Count(len(grid.Readers), "reader"))
}

// exclusions lists each reason once, with the readers that it applies to.
func (p *printer) exclusions(grid *access.Grid, lead string, values []value.Value, byReader []string) {
	var reasons []string
	names := map[string][]string{}
	for reader, reason := range byReader {
		if reason != "" && names[reason] == nil {
			reasons = append(reasons, reason)
		}
		names[reason] = append(names[reason], grid.Readers[reader].Name)
	}
	if len(reasons) == 0 {
		return
	}
	var pairs []string
	for column, v := range values {
		pairs = append(pairs, grid.Variables[column]+" = "+v.String())
	}
	p.line("\n%s %s:", lead, cmp.Or(strings.Join(pairs, ", "), "it"))
	for _, reason := range reasons {
		p.line("  %s: %s", inert.Line(diag.List(names[reason])), inert.Line(reason))
	}
}
