package diag

// The codes of refusals, and of warnings.
const (
	Syntax             = "syntax"
	Scenario           = "scenario"
	Data               = "data"
	Limit              = "limit"
	Usage              = "usage"
	Unsafe             = "unsafe"
	Inconsistent       = "inconsistent"
	LevelCycle         = "level-cycle"
	UnknownLabel       = "unknown-label"
	UnknownMode        = "unknown-mode"
	ClassAboveLevel    = "class-above-level"
	DynamicHierarchy   = "dynamic-hierarchy"
	BadWithdrawal      = "bad-withdrawal"
	BadReintroduction  = "bad-reintroduction"
	IsACycle           = "isa-cycle"
	FunctionalConflict = "functional-conflict"
	ForeignUpdate      = "foreign-update"
	Unsupported        = "unsupported"
	Interrupted        = "interrupted"

	Undefined  = "undefined"
	Arithmetic = "arithmetic"
)

// Refusals lists the codes that a scenario can be refused with.
func Refusals() []string {
	return []string{
		Syntax, Scenario, Data, Limit, Usage, Unsafe, Inconsistent,
		LevelCycle, UnknownLabel, UnknownMode, ClassAboveLevel,
		DynamicHierarchy, BadWithdrawal, BadReintroduction, IsACycle, FunctionalConflict, ForeignUpdate,
	}
}

// The codes of findings that are no refusals.
const (
	Constraint          = "constraint"
	EntityIntegrity     = "entity-integrity"
	NullIntegrity       = "null-integrity"
	Polyinstantiation   = "polyinstantiation-integrity"
	SurpriseStory       = "surprise-story"
	WriteDown           = "write-down"
	Inference           = "inference"
	AmbiguousBelief     = "ambiguous-belief"
	InheritanceConflict = "inheritance-conflict"
	IllTyped            = "ill-typed"
)

// Findings lists those codes, in the order in which findings are shown.
func Findings() []string {
	return []string{
		Constraint, EntityIntegrity, NullIntegrity, Polyinstantiation, SurpriseStory, WriteDown, Inference,
		AmbiguousBelief, InheritanceConflict, IllTyped,
	}
}
