// Package properties holds seeded tests that set the product against naive evaluators written
// straight from the definitions, and against itself. CREDENCE_SEEDS multiplies how many seeds run.
package properties
