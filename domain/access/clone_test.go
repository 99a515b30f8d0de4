package access_test

import (
	"reflect"
	"testing"
	"time"

	"github.com/gatebook/gatebook/domain/access"
)

// eachReference visits every slice, map and pointer in a struct, so that a new field is tested too.
func eachReference(v reflect.Value, path string, visit func(path string, v reflect.Value)) {
	switch kind := v.Kind(); {
	case kind == reflect.Slice || kind == reflect.Map || kind == reflect.Pointer:
		visit(path, v)
	case kind == reflect.Struct && v.Type() != reflect.TypeFor[time.Time]():
		for field, value := range v.Fields() {
			eachReference(value, path+"."+field.Name, visit)
		}
	}
}

func TestACloneSharesNoMemoryWithItsPrincipal(t *testing.T) {
	var p access.Principal
	addresses := map[string]uintptr{}
	eachReference(reflect.ValueOf(&p).Elem(), "Principal", func(path string, v reflect.Value) {
		switch v.Kind() {
		case reflect.Slice:
			v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		case reflect.Map:
			v.Set(reflect.MakeMap(v.Type()))
		default:
			v.Set(reflect.New(v.Type().Elem()))
		}
		addresses[path] = v.Pointer()
	})

	clone := p.Clone()

	if !reflect.DeepEqual(clone, &p) {
		t.Errorf("got %+v, want %+v", clone, p)
	}
	eachReference(reflect.ValueOf(clone).Elem(), "Principal", func(path string, v reflect.Value) {
		if v.Pointer() == addresses[path] && path != "Principal.Catalogue" && path != "Principal.Delegation" {
			t.Errorf("Clone does not copy %s", path)
		}
	})
}
