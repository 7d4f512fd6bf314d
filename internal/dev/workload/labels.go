package workload

import (
	"fmt"
	"strings"
)

// Labelled is a million cells under some number of distinct labels with alternatives, drawn from
// some number of compartments. The reader all holds every one. It has no job for clingo.
func Labelled(distinct, compartments int, accumulo bool) Workload {
	names := make([]string, compartments)
	for i := range names {
		names[i] = name("c", i)
	}
	spelling, syntax := "s{%s}", ""
	if accumulo {
		spelling, syntax = "%s", ", syntax: accumulo"
	}
	generate := func(g *generator, scale float64) {
		labels := g.formulas(distinct, names)
		some := func() string { return name("v", g.IntN(5000)) }
		for key := range int(250_000 * scale) {
			label := fmt.Sprintf(spelling, labels[g.IntN(distinct)])
			printf(g.table, "k%d,%s,%s,%s,%s\n", key, some(), some(), some(), label)
		}
	}
	return Workload{
		Name: "labels", Goal: "_[asset(K : A -C-> V)]", generate: generate,
		table: "asset", header: "id,site,owner,task,level",
		scenario: "levels: [s]\ncompartments: [" + strings.Join(names, ", ") + "]\n" +
			"readers: {all: 's{c0." + names[compartments-1] + "}'}\n" +
			"data: [{file: asset.csv, relation: asset, key: id, level: level" + syntax + "}]\n",
	}
}

// formulas returns count different ones, each over four of names.
func (g *generator) formulas(count int, names []string) (formulas []string) {
	shapes := []string{"%s&(%s|%s|%s)", "(%s&%s)|(%s&%s)", "%s|%s|%s|%s", "(%s|%s)&(%s|%s)"}
	taken := map[[4]int]bool{}
	for len(formulas) < count {
		var n [4]int
		for i := range n { // one from each quarter, so that other numbers make another formula
			n[i] = 4*g.IntN(len(names)/4) + i
		}
		if !taken[n] {
			taken[n] = true
			shape := shapes[len(formulas)%len(shapes)]
			formulas = append(formulas, fmt.Sprintf(shape, names[n[0]], names[n[1]], names[n[2]], names[n[3]]))
		}
	}
	return formulas
}
