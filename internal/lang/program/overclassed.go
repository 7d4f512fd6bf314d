package program

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

// EachOverclassed visits the first stated m-atom of each level whose class is above that level.
// Whoever dominates the level has no model.
func (p *Program) EachOverclassed(
	symbols *value.Symbols, labels *Labels, visit func(level value.ID, refusal *diag.Error),
) {
	visited := map[value.ID]bool{}
	p.EachStated(symbols, func(relation string, cells []value.ID, pos diag.Pos) {
		for cell := range slices.Chunk(cells, syntax.CellArity) {
			level, class := cell[syntax.LevelArg], cell[syntax.ClassArg]
			if level == class || labels.Dominates(level, class) || visited[level] {
				continue
			}
			visited[level] = true
			// An empty span quotes nothing of the line, on which a secret may stand too.
			visit(level, diag.In(diag.Span{Pos: pos, End: pos.Offset}, pos, diag.ClassAboveLevel,
				"in %s, the level %s does not dominate the class %s of %s; raise the level or lower the class",
				relation, symbols.Value(level).Plain(), symbols.Value(class).Plain(),
				symbols.Value(cell[syntax.AttributeArg])))
		}
	})
}
