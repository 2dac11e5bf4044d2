package eventspec

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"strconv"
	"strings"
)

// source is what reflection cannot tell.
type source struct {
	// comments are keyed "Struct.Field".
	comments map[string]string
	// constants are the values of each named string type.
	constants map[string][]string
}

func readSource(folder string) (source, error) {
	s := source{comments: map[string]string{}, constants: map[string][]string{}}
	paths, err := filepath.Glob(filepath.Join(folder, "*.go"))
	if err != nil {
		return s, err
	}
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
		if err != nil {
			return s, err
		}
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.TypeSpec:
				s.noteComments(node)
			case *ast.ValueSpec:
				s.noteConstants(node)
			}
		}
	}
	return s, nil
}

func (s source) noteComments(spec *ast.TypeSpec) {
	structure, isStruct := spec.Type.(*ast.StructType)
	if !isStruct {
		return
	}
	for _, field := range structure.Fields.List {
		for _, name := range field.Names {
			s.comments[spec.Name.Name+"."+name.Name] = strings.Join(strings.Fields(field.Doc.Text()), " ")
		}
	}
}

func (s source) noteConstants(spec *ast.ValueSpec) {
	named, isNamed := spec.Type.(*ast.Ident)
	for _, value := range spec.Values {
		if literal, isLiteral := value.(*ast.BasicLit); isNamed && isLiteral {
			if text, err := strconv.Unquote(literal.Value); err == nil {
				s.constants[named.Name] = append(s.constants[named.Name], text)
			}
		}
	}
}
