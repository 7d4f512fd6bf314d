package main

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// takesInternal marks a function that no other program can call. It is no promise, and may go.
const takesInternal = " takes an internal type"

// surface is what other programs can reach, a line for each name.
type surface struct {
	lines     []string
	described map[string]bool
}

func isInternal(p *types.Package) bool { return p != nil && strings.Contains(p.Path(), "/internal/") }

// spell leaves out the package of an internal type, which may move.
func spell(t types.Type) string {
	return types.TypeString(t, func(p *types.Package) string {
		if isInternal(p) {
			return ""
		}
		return p.Name()
	})
}

func (s *surface) add(format string, args ...any) {
	s.lines = append(s.lines, fmt.Sprintf(format, args...))
}

func (s *surface) addPackage(p *types.Package) {
	for _, name := range p.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		switch object := p.Scope().Lookup(name).(type) {
		case *types.Const:
			s.add("%s.%s const %s = %s", p.Name(), name, spell(object.Type()), object.Val())
		case *types.Func:
			s.addFunction(p.Name()+"."+name, object.Signature())
		case *types.TypeName:
			s.addType(p.Name()+"."+name, object.Type())
		default:
			s.add("%s.%s var %s", p.Name(), name, spell(object.Type()))
		}
	}
}

func (s *surface) addType(name string, t types.Type) {
	if s.described[name] {
		return
	}
	s.described[name] = true
	fields, isStruct := t.Underlying().(*types.Struct)
	if !isStruct {
		s.add("%s type %s", name, spell(t.Underlying()))
	} else {
		s.add("%s type struct", name)
		s.addFields(name, fields)
	}
	usedByValue := types.NewMethodSet(t).Len() == types.NewMethodSet(types.NewPointer(t)).Len()
	if usedByValue && types.Comparable(t) {
		s.add("%s is comparable", name)
	}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if f, is := method.Obj().(*types.Func); is && f.Exported() {
			s.addFunction(name+"."+f.Name(), f.Signature())
		}
	}
}

func (s *surface) addFields(name string, fields *types.Struct) {
	for field := range fields.Fields() {
		if !field.Exported() {
			continue
		}
		s.add("%s.%s field %s", name, field.Name(), spell(field.Type()))
		// A place is internal, but programs read it in errors, findings and proofs.
		if spell(field.Type()) == "Place" {
			s.addType("Place", field.Type())
		}
	}
}

func (s *surface) addFunction(name string, signature *types.Signature) {
	if needsInternal(signature) {
		s.add("%s%s", name, takesInternal)
		return
	}
	list := func(tuple *types.Tuple) string {
		var spelled []string
		for v := range tuple.Variables() {
			spelled = append(spelled, spell(v.Type()))
		}
		return strings.Join(spelled, ", ")
	}
	params := list(signature.Params())
	if signature.Variadic() {
		params += "..."
	}
	s.add("%s func(%s) (%s)", name, params, list(signature.Results()))
}

// public lists the internal types that public packages give a name to, or hand out.
var public = []string{"Value", "Place"}

// needsInternal reports whether a value of t cannot be written without naming an internal type.
func needsInternal(t types.Type) bool {
	switch t := t.(type) {
	case *types.Alias:
		return (isInternal(t.Obj().Pkg()) || !t.Obj().Exported()) && needsInternal(types.Unalias(t))
	case *types.Named:
		return isInternal(t.Obj().Pkg()) && !slices.Contains(public, t.Obj().Name())
	case *types.Signature:
		for v := range t.Params().Variables() {
			if needsInternal(v.Type()) {
				return true
			}
		}
	case interface{ Elem() types.Type }:
		return needsInternal(t.Elem())
	}
	return false
}
