package stix

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
	"credence/levels"
)

var shorthands = strings.NewReplacer(
	"WHITE_ID", `"marking-definition--613f2e26-407d-48c7-9eca-b8e91df99dc9"`,
	"GREEN_ID", `"marking-definition--34098fce-860f-48ae-8e50-ebd3cc5e41da"`,
	"AMBER_ID", `"marking-definition--f88d31f6-486f-44da-b317-01333bde0b82"`,
	"RED_ID", `"marking-definition--5e57c739-391a-4eb3-b6be-7d15ca92d5ed"`,
	"REFS", `"object_marking_refs"`,
	"GRANULAR", `"granular_markings"`,
	"DEFINES", `"type": "marking-definition", "id"`,
)

func bundleOf(objects string) string {
	return `{"type": "bundle", "objects": [` + shorthands.Replace(objects) + `]}`
}

// cellsOf reads a bundle under the levels of TLP, and spells each cell as attribute=value:label.
func cellsOf(t testing.TB, bundle, unmarked string) (string, error) {
	preset, _ := levels.Preset("tlp")
	preset.Compartments = []string{"legal"}
	order, err := levels.New(preset)
	if err != nil {
		t.Fatal(err)
	}
	spec := Spec{Path: "b.json", Relation: "cti"}
	spec.Aliases = map[string]string{"By-Id": "green{legal}", "legal  hold": "clear{legal}", "half": "legal"}
	spec.Unmarked, _ = order.Parse(unmarked) // the zero Label if it is empty
	symbols := value.NewSymbols()
	table, err := Read(t.Context(), spec, []byte(bundle), order, symbols)
	if err != nil {
		return "", err
	}
	var cells []string
	for row := range table.Len() {
		cell := symbols.Values(table.AppendCells(nil, row, nil))
		if len(cell) != syntax.CellArity || cell[syntax.ClassArg] != cell[syntax.LevelArg] {
			t.Errorf("the molecule %v is not one cell at its class", cell)
		}
		cells = append(cells, fmt.Sprintf("%s=%s:%s",
			cell[syntax.AttributeArg].Plain(), cell[syntax.ValueArg].Plain(), cell[syntax.LevelArg].Plain()))
	}
	return strings.Join(cells, " "), nil
}

func TestAValueHasTheStrictestMarkingThatCoversIt(t *testing.T) {
	for _, c := range []struct{ name, objects, unmarked, want string }{
		{"object markings", `{"id": "a", "n": 1, REFS: [AMBER_ID, GREEN_ID]}`, "", "id=a:amber n=1:amber"},
		{"markings in capitals", `{"id": "a", "Object_Marking_Refs": RED_ID}`, "clear", "id=a:red"},
		{"unmarked is no floor", `{"id": "a", REFS: [GREEN_ID]}, {"id": "b"}`, "red", "id=a:green id=b:red"},
		{"a granular marking never lowers", `{"id": "a", "n": 1, REFS: [AMBER_ID],
			GRANULAR: [{"marking_ref": WHITE_ID, "selectors": ["n", "gone"]}]}`, "", "id=a:amber n=1:amber"},
		{"containment", `{"id": "a", "r": [{"u": 1}, {"u": 2, "v": [3, 4]}], "rr": 5, GRANULAR: [
			{"marking_ref": GREEN_ID, "selectors": ["r.[1]"]}, {"marking_ref": RED_ID, "selectors": ["r.[1].v.[1]"]}]}`,
			"clear", "id=a:clear r.u=1:clear r.u=2:green r.v=3:green r.v=4:red rr=5:clear"},
		{"a name that only begins alike", `{"id": "a", "r": [1], "rr": 2, "e": [],
			GRANULAR: [{"marking_ref": RED_ID, "selectors": ["r", "e"]}]}`, "clear", "id=a:clear r=1:red rr=2:clear"},
		{"a marked id", `{"n": 1, "id": "a", GRANULAR: [{"marking_ref": RED_ID, "selectors": ["id"]}]}`,
			"clear", "n=1:red id=a:red"},
		{"an unmarked id", `{"id": "a", "n": 1, GRANULAR: [{"marking_ref": GREEN_ID, "selectors": ["n"]}]}`,
			"amber", "id=a:amber n=1:amber"},
		{"versions", `{"id": "a", "n": 1, REFS: [GREEN_ID]}, {"id": "a", "n": 2, "revoked": true, REFS: [RED_ID]}`,
			"", "id=a:green n=1:green id=a:red n=2:red revoked=true:red"},
		{"statements and languages", `{"id": "a", "n": 1, REFS: ["s"],
			GRANULAR: [{"lang": "de", "selectors": ["n", "gone"]}]},
			{DEFINES: "s", "name": "TLP notice", "definition_type": "statement", "definition": {"statement": "red"}}`,
			"green", "id=a:green n=1:green"},
		{"aliases", `{"id": "a", REFS: ["by-id"]}, {"id": "b", REFS: ["m", AMBER_ID]},
			{DEFINES: "m", "name": "Legal Hold"}`, "", "id=a:green{legal} id=b:amber{legal}"},
		{"no definition weakens a standard id", `{DEFINES: RED_ID, "definition": {"tlp": "white"}},
			{DEFINES: RED_ID, "definition_type": "statement"}, {"id": "a", REFS: [RED_ID]}`, "", "id=a:red"},
		{"embedded objects", `{"id": "a", "objects": {"0": {"n": 1, "m": 2, REFS: [GREEN_ID],
			GRANULAR: [{"marking_ref": RED_ID, "selectors": ["m"]}]}}}`,
			"clear", "id=a:clear objects.0.n=1:green objects.0.m=2:red"},
	} {
		if got, err := cellsOf(t, bundleOf(c.objects), c.unmarked); got != c.want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

func TestTheIDsOfTLP2(t *testing.T) {
	for id, want := range map[string]string{
		"94868c89-83c2-464b-929b-a1a8aa3c8487": "clear",
		"bab4a63c-aed9-4cf5-a766-dfca5abac2bb": "green",
		"55d920b0-5e8b-4f79-9ee9-91f868d9b421": "amber",
		"939a9414-2ddd-4d32-a0cd-375ea402b003": "amber+strict",
		"E828B379-4E03-4974-9AC4-E53A884C97C1": "red",
	} {
		got, err := cellsOf(t, bundleOf(`{"id": "a", REFS: ["marking-definition--`+id+`"]}`), "")
		if got != "id=a:"+want || err != nil {
			t.Errorf("%s gives %q, %v; want %s", id, got, err, want)
		}
	}
}

func TestABundleMayDefineTLPItself(t *testing.T) {
	for _, definition := range []string{
		`"name": "TLP:AMBER+STRICT"`,
		`"name": "tlp amber-strict", "definition_type": "statement"`,
		`"name": "Amber+Strict", "definition_type": "TLP"`,
		`"definition_type": "tlp", "definition": {"tlp": "amber+strict"}`,
		`"name": "TLP:GREEN", "extensions": {"extension-definition--1": {"tlp_2_0": "amber+strict"}}`,
		`"definition_type": "statement", "definition": {"statement": "TLP:AMBER+STRICT"}`,
		`"definition_type": "statement", "x_opencti_definition_type": "TLP",
			"x_opencti_definition": "TLP:AMBER+STRICT"`,
	} {
		got, err := cellsOf(t, bundleOf(`{"id": "a", REFS: ["m"]}, {DEFINES: "m", `+definition+`}`), "")
		if got != "id=a:amber+strict" || err != nil {
			t.Errorf("%s gives %q, %v", definition, got, err)
		}
	}
}

func TestWhatCouldExposeDataIsRefused(t *testing.T) {
	const uses = `{"id": "a", REFS: ["m"]}, {DEFINES: "m", `
	granular := func(marking string) string {
		return bundleOf(`{"id": "a", "r": [{"u": 1}], REFS: [GREEN_ID], GRANULAR: [` + marking + `]}`)
	}
	for _, c := range []struct{ bundle, want string }{
		{bundleOf(`{"id": "a"}`), `1:39: no marking restricts "id"`},
		{bundleOf(`{"id": "a", REFS: ["green"]}`), `the marking "green" is not known`},
		{bundleOf(uses + `"name": "green"}`), `the marking "green" ("m") has no label`},
		{bundleOf(uses + `"name": "TLP:PURPLE"}`), `the marking "TLP:PURPLE" ("m") has no label`},
		{bundleOf(uses + `"definition_type": "tlp"}`), `the marking "m" is not known`},
		{bundleOf(uses + `"name": "half"}`), "means a compartment"},
		{bundleOf(`{"id": "a", REFS: [{"id": RED_ID}]}`), "the id of a marking"},
		{bundleOf(`{"name": "a"}`), "needs an id"},
		{granular(`{"marking_ref": RED_ID}`), "needs selectors"},
		{granular(`{"marking": RED_ID, "selectors": ["r"]}`), "needs selectors, and marking_ref"},
		{granular(`{"marking_ref": RED_ID, "selectors": [1]}`), "a selector, in quotes"},
		{granular(`{"marking_ref": RED_ID, "selectors": ["r.u"]}`), `"r.u" matches nothing`},
		{granular(`{"marking_ref": RED_ID, "selectors": ["r.[1]"]}`), `"r.[1]" matches nothing`},
		{bundleOf(uses + `"definition_type": "statement", "x_opencti_definition_type": "PAP"}`), "is not known"},
		{`{"type": "indicator", "id": "a"}`, "no STIX bundle"},
		{`{"type": "bundle", "object_marking_refs": ["m"]}`, "no markings of its own"},
	} {
		if _, err := cellsOf(t, c.bundle, ""); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s gives %v; want %q", c.bundle, err, c.want)
		}
	}
}

func TestASurveyListsWhatNeedsALabel(t *testing.T) {
	bundle := []byte(bundleOf(`{"id": "a", REFS: ["m", "n", RED_ID]}, {DEFINES: "m", "name": "Legal"}`))
	survey, err := Inspect(t.Context(), "b.json", bundle)
	if err != nil || survey.Unmarked || !slices.Equal(survey.Unknown, []string{"Legal", "n"}) {
		t.Errorf("got %+v, %v", survey, err)
	}
	for text, want := range map[string]bool{
		string(bundle): true, `{"objects": [{"type": "tool", "id": "tool--1"}, oops`: true,
		`{"objects": [{"id": 1}]}`: false, `[{"type": "bundle"}]`: false, "id,level\n": false,
	} {
		if Recognises(t.Context(), []byte(text)) != want {
			t.Errorf("%q is a bundle: want %v", text, want)
		}
	}
}

func FuzzBundle(f *testing.F) {
	f.Add(bundleOf(`{"id": "a", "r": [{"u": 1, REFS: ["m"]}], REFS: [GREEN_ID],
		GRANULAR: [{"marking_ref": RED_ID, "selectors": ["r.[0]"]}]}, {DEFINES: "m", "name": "TLP:AMBER"}`))
	f.Fuzz(func(t *testing.T, bundle string) {
		if _, err := cellsOf(t, bundle, "clear"); err != nil && diag.From(err).Line == 0 {
			t.Errorf("%v has no place", err)
		}
	})
}
