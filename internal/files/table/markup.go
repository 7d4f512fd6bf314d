package table

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The library searches a cell's row and all merged cells whenever it is asked about one cell, and
// compares merged cells pairwise. What it does not give in bulk is therefore read here, in one pass.

// traits is what a worksheet says of a cell besides its value.
type traits struct {
	kind    string // as the attribute t gives it
	style   int
	formula bool
}

type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

func partOf(book *excelize.File, name string) *xml.Decoder {
	part, _ := book.Pkg.Load(name)
	content, _ := part.([]byte) // empty if it is missing
	decoder := xml.NewDecoder(bytes.NewReader(content))
	decoder.CharsetReader = book.CharsetReader
	return decoder
}

// related returns the name of the part that another refers to.
func related(book *excelize.File, from string, wanted func(relationship) bool) (string, error) {
	var listed struct{ Relationship []relationship }
	folder, base := path.Split(from)
	if err := partOf(book, folder+"_rels/"+base+".rels").Decode(&listed); err != nil {
		return "", err
	}
	at := slices.IndexFunc(listed.Relationship, wanted)
	if at < 0 {
		return "", errors.New("a part is missing")
	}
	target := strings.ReplaceAll(listed.Relationship[at].Target, `\`, "/")
	if absolute, is := strings.CutPrefix(target, "/"); is {
		return absolute, nil
	}
	return path.Join(folder, target), nil
}

func (s *sheet) markup() (*xml.Decoder, error) {
	workbook, err := related(s.book, "", func(r relationship) bool { return path.Base(r.Type) == "officeDocument" })
	if err != nil {
		return nil, err
	}
	id := s.book.WorkBook.Sheets.Sheet[slices.Index(s.book.GetSheetList(), s.name)].ID
	name, err := related(s.book, workbook, func(r relationship) bool { return r.ID == id })
	if _, exists := s.book.Pkg.Load(name); err == nil && !exists {
		err = fmt.Errorf("%s is missing", name)
	}
	return partOf(s.book, name), err
}

func attributeOf(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// readTraits fills in s.traits and s.merges.
func (s *sheet) readTraits() error {
	decoder, err := s.markup()
	if err != nil {
		return err
	}
	s.traits = make([][]traits, len(s.raw))
	for y, row := range s.raw {
		s.traits[y] = make([]traits, len(row))
	}
	column, row := 0, 0 // a row or cell that gives no place follows the last
	current := &traits{}
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		element, _ := token.(xml.StartElement)
		switch element.Name.Local {
		case "row":
			column, row = 0, row+1
			if given, err := strconv.Atoi(attributeOf(element, "r")); err == nil && given > 0 {
				row = given
			}
		case "c":
			column++
			if given, _, err := excelize.CellNameToCoordinates(attributeOf(element, "r")); err == nil {
				column = given
			}
			current = s.traitsAt(column-1, row-1)
			current.kind = attributeOf(element, "t")
			current.style, _ = strconv.Atoi(attributeOf(element, "s")) // 0 is the plain style
		case "f":
			current.formula = true
		case "mergeCell":
			s.addMerge(attributeOf(element, "ref"))
		case "extLst": // whose formulas belong to no cell
			current = &traits{}
		}
	}
}

func (s *sheet) traitsAt(x, y int) *traits {
	if y < 0 || y >= len(s.traits) || x >= len(s.traits[y]) {
		return &traits{} // of an empty cell
	}
	return &s.traits[y][x]
}
