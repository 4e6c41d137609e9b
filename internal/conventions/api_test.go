package conventions

import (
	"fmt"
	"go/constant"
	"go/types"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/walshc-project/walshc/internal/snapshot"
)

// Every exported name is a promise for good, so the list only grows.
func TestExportedSurfaceIsKept(t *testing.T) {
	config := &packages.Config{Context: t.Context(), Dir: "../..", Mode: packages.NeedName | packages.NeedTypes}
	loaded, err := packages.Load(config, "./...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("the packages do not load: %v", err)
	}
	var promises []string
	for _, pkg := range loaded {
		if pkg.Name == "main" || strings.Contains(pkg.PkgPath, "/internal/") {
			continue
		}
		for _, name := range pkg.Types.Scope().Names() {
			for _, promise := range promisesOf(pkg.Types.Scope().Lookup(name)) {
				if strings.Contains(promise, "/internal/") {
					t.Errorf("%s shows a type that users cannot import: %s", pkg.PkgPath, promise)
				}
				promises = append(promises, strings.TrimPrefix(pkg.PkgPath, module)+": "+promise)
			}
		}
	}
	snapshot.Growing(t, "testdata/api.txt", promises)
}

func promisesOf(object types.Object) []string {
	if !object.Exported() {
		return nil
	}
	name, typ := object.Name(), object.Type()
	switch object := object.(type) {
	case *types.Const:
		// Strings reach files and JSON; the numbers of an enumeration do not.
		if object.Val().Kind() == constant.String {
			return []string{fmt.Sprintf("const %s %s = %s", name, spell(typ), object.Val())}
		}
		return []string{fmt.Sprintf("const %s %s", name, spell(typ))}
	case *types.Func:
		return []string{"func " + name + strings.TrimPrefix(spell(typ), "func")}
	case *types.TypeName:
		return append(shapeOf(name, typ), methodsOf(name, typ)...)
	}
	return []string{fmt.Sprintf("var %s %s", name, spell(typ))}
}

// shapeOf gives a struct a line for each field, since it may gain more. An interface may not.
func shapeOf(name string, typ types.Type) []string {
	fields, isStruct := typ.Underlying().(*types.Struct)
	if !isStruct {
		return []string{fmt.Sprintf("type %s %s", name, spell(typ.Underlying()))}
	}
	promises := []string{"type " + name + " struct"}
	for i := range fields.NumFields() {
		if field := fields.Field(i); field.Exported() {
			promise := fmt.Sprintf("field %s.%s %s", name, field.Name(), spell(field.Type()))
			if key, _, _ := strings.Cut(reflect.StructTag(fields.Tag(i)).Get("json"), ","); key != "" {
				promise += " json:" + key
			}
			promises = append(promises, promise)
		}
	}
	return promises
}

func methodsOf(name string, typ types.Type) (promises []string) {
	onValue := types.NewMethodSet(typ)
	for method := range types.NewMethodSet(types.NewPointer(typ)).Methods() {
		if !method.Obj().Exported() {
			continue
		}
		receiver := name
		if onValue.Lookup(nil, method.Obj().Name()) == nil {
			receiver = "*" + name
		}
		promises = append(promises, fmt.Sprintf("method (%s) %s%s", receiver, method.Obj().Name(), strings.TrimPrefix(spell(method.Type()), "func")))
	}
	return promises
}

// spell leaves out the names of parameters, which callers cannot depend on.
func spell(typ types.Type) string {
	if f, isFunc := typ.(*types.Signature); isFunc {
		typ = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(typ, func(pkg *types.Package) string { return strings.TrimPrefix(pkg.Path(), module) })
}

func unnamed(tuple *types.Tuple) *types.Tuple {
	var bare []*types.Var
	for v := range tuple.Variables() {
		bare = append(bare, types.NewParam(v.Pos(), v.Pkg(), "", v.Type()))
	}
	return types.NewTuple(bare...)
}
