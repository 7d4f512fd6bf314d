package scenario

import (
	"credence/hudatalog"
	"credence/internal/base/diag"
	"credence/internal/files/spelling"
	"credence/internal/files/table"
)

// key is a key of the format. The loader's known keys and the schema both come from the tables in this file.
type key struct {
	name  string
	holds shape
	about string
}

type keyTable []key

func (t keyTable) names() (names []string) {
	for _, k := range t {
		names = append(names, k.name)
	}
	return names
}

var scenarioKeys = keyTable{
	{"version", versionShape, "The version of the format, which is 1."},
	{"name", scalar, "The scenario's name in the workbench."},
	{"description", scalar, "What the scenario is about."},
	{"include", listOf(filled), "Other scenario files (.yaml or .yml) and bare files of clauses to take in. " +
		"Paths are relative to this file."},
	{"levels", levelsShape, "A list of levels from low to high, a map from each level to those directly below it, " +
		"or the preset tlp or selinux."},
	{"compartments", either(listOf(scalar), mapOf(listOf(scalar))), "The compartments that a label may have: a list, " +
		"or a map from each to those directly below it."},
	{"aliases", mapOf(scalar), "Other spellings for tables and flags, " +
		"each with the label or compartment that it means."},
	{"readers", mapOf(either(filled, readerShape())), "People or roles, each with a clearance. " +
		"A name works wherever a clearance does."},
	{"clearance", scalar, "The label or name of the default reader."},
	{"keys", mapOf(scalar), "Each relation's key attribute, for views and the audit."},
	{"data", listOf(dataShape()), "The tables to read."},
	{"clauses", listOf(scalar), "Datalog, MultiLog and ORLog clauses, best written in a block after a |."},
	{"databases", mapOf(listOf(scalar)).keyedBy(databaseName), "Each HU-Datalog database with its facts and rules."},
	{"global", listOf(scalar), "The HU-Datalog active rules that span databases."},
	{"policy", choiceOf(hudatalog.Policies()...), "Who wins a conflict between an insertion and a deletion."},
	{"priority", listOf(scalar), "The rules and databases that the policy priority ranks, the strongest first."},
	{"tests", listOf(testShape()), "Questions with what they should give, which credence test runs."},
}

var readerKeys = keyTable{
	{"clearance", filled, "The reader's label."},
	{"role", filled, "The reader's role in PostgreSQL, if it is not their name."},
	{"settings", mapOf(scalar), "The settings that the reader's sessions in PostgreSQL have, which verify sets."},
}

// The characters that a table's settings may name.
const (
	separators = "\t ,;|:^~"
	decimals   = ".,"
)

var dataKeys = keyTable{
	{"file", filled, "The CSV, TSV, xlsx, JSON or JSON Lines file, relative to this file."},
	{"table", filled, "The table or view in PostgreSQL, as schema.name, in place of a file."},
	{"relation", identifierShape, "The relation whose rows a labelled table holds."},
	{"predicate", identifierShape, "The predicate whose facts a plain table holds."},
	{"database", identifierShape, "The HU-Datalog database that a plain table belongs to."},
	{"key", filled, "The column that names what each row is about."},
	{"level", scalar, "The column that holds each row's label."},
	{"classes", mapOf(filled), "For each column, the column that holds its class."},
	{"label", filled, "The label of every row, in place of a level column."},
	{"labels", mapOf(filled), "For each column, the class that all its cells have."},
	{"visibility", choiceOf(visibilities...), "Whether readers see whole rows, or each cell that they may."},
	{"attribute", filled, "In a long table, the column that names each row's attribute."},
	{"value", filled, "In a long table, the column that holds each row's value."},
	{"split", mapOf(filled), "For each column that holds a list, the text between its parts."},
	{"syntax", choiceOf(spelling.Names()...), "The system in whose way the table spells its labels."},
	{"types", mapOf(choiceOf(table.Number, table.Text)), "For each column, whether it holds numbers or text."},
	{"header", truth, "False if the table has no header."},
	{"skip", count, "How many rows lie above the header."},
	{"encoding", scalar, "The file's encoding, such as utf-8, utf-16le, windows-1251 or shift_jis."},
	{"separator", markOf(separators), "The character between cells, or tab, comma or semicolon."},
	{"decimal", markOf(decimals), "The decimal mark of numbers: a point or a comma."},
	{"sheet", scalar, "The sheet of a workbook to read."},
	{"escaped", truth, "True if a leading apostrophe only marks a cell as text, as in an export."},
	{"stix", truth, "True if the file is a STIX bundle, whose markings label its values."},
	{"unmarked", filled, "The label of the values in a STIX bundle that no marking restricts."},
}

// testKeys has the keys that only go with a question last, from expect on.
var testKeys = keyTable{
	{"name", scalar, "The test's name in reports."},
	{"clearance", scalar, "The label or name of the reader who asks."},
	{"error", choiceOf(diag.Refusals()...), "The code of the refusal that is expected."},
	{"query", scalar, "A goal to ask, in quotes."},
	{"view", scalar, "A relation to view."},
	{"partitions", count.orNull(), "How many partitions are expected."},
	{"trace", listOf(listOf(listOf(scalar))), "For each partition, for each iteration, the new atoms expected."},
	{"tx", scalar, "A transaction to run, in quotes."},
	{"findings", mapOf(count).keyedBy(choiceOf(findingCodes()...)), "How many findings of each code are expected."},
	{"expect", either(truth, listOf(mapOf(scalar))), "True, false, or all the answers in any order."},
	{"rows", either(count, listOf(recordOf(rowKeys))), "How many rows the view has, or the rows themselves."},
	{"inserted", listOf(scalar), "The facts that the transaction inserts."},
	{"deleted", listOf(scalar), "The facts that the transaction deletes."},
	{"result", choiceOf("commit", "abort"), "How the transaction ends, which is commit unless given."},
	{"mode", scalar, "The view's mode of belief: fir, opt, cau or one of the scenario's own."},
	{"unpartitioned", truth, "True to trace the clauses as one partition."},
	{"policy", choiceOf(hudatalog.Policies()...), "The policy for this transaction."},
}

var rowKeys = keyTable{
	{"key", scalar, "The row's key."},
	{"level", scalar, "The row's label, which is the clearance unless given."},
	{"cells", listOf(recordOf(cellKeys)), "The row's cells, in any order."},
}

var cellKeys = keyTable{
	{"attribute", scalar, "The cell's attribute."},
	{"class", scalar, "The cell's label, which is the clearance unless given."},
	{"value", scalar, "The cell's value."},
}

// RowKeys lists the keys of a row that a test expects.
func RowKeys() []string { return rowKeys.names() }

// CellKeys lists the keys of a cell in such a row.
func CellKeys() []string { return cellKeys.names() }

func findingCodes() []string { return append(diag.Findings(), diag.Refusals()...) }
