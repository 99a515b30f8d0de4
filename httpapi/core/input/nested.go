package input

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
)

// List is a required field that holds objects. Item is a struct of Fields, as a body is.
type List[Item any] struct{ Field }

// ItemType is for the OpenAPI document.
func (List[Item]) ItemType() reflect.Type { return reflect.TypeFor[Item]() }

// Items reads one to most objects. Their fields are named as in events[0].action.
func Items[Item any](in *Reader, list List[Item], most int) []Item {
	var objects []map[string]json.RawMessage
	if json.Unmarshal(list.Raw, &objects) != nil || len(objects) == 0 || len(objects) > most {
		in.Reject(list.Field, fmt.Sprintf("must be a list of 1 to %d objects", most))
		return nil
	}
	items := make([]Item, len(objects))
	for i, members := range objects {
		prefix := fmt.Sprintf("%s[%d].", list.Name, i)
		items[i] = fill[Item](func(name string) Field {
			raw, present := members[name]
			return Field{Name: prefix + name, Present: present, Raw: raw}
		})
	}
	return items
}

// Object reads a JSON object of any content, without its spaces. It returns nil for a field that is absent or null.
func (in *Reader) Object(f Field, maxBytes int) json.RawMessage {
	if !f.isNull() && !bytes.HasPrefix(f.Raw, []byte("{")) {
		in.Reject(f, "must be an object")
	}
	return in.compact(f, maxBytes)
}

// StringOrObject is Object for a field that may also be a string.
func (in *Reader) StringOrObject(f Field, maxBytes int) json.RawMessage {
	if !f.isNull() && !bytes.HasPrefix(f.Raw, []byte("{")) && !bytes.HasPrefix(f.Raw, []byte(`"`)) {
		in.Reject(f, "must be a string or an object")
	}
	return in.compact(f, maxBytes)
}

func (in *Reader) compact(f Field, maxBytes int) json.RawMessage {
	if f.isNull() {
		return nil
	}
	var compacted bytes.Buffer
	if json.Compact(&compacted, f.Raw) != nil || compacted.Len() > maxBytes {
		in.Reject(f, fmt.Sprintf("must have at most %d bytes of JSON", maxBytes))
	}
	return compacted.Bytes()
}
