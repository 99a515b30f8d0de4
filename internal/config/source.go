package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"reflect"
	"strings"
	"unicode/utf8"
)

// FromEnv resolves the settings that lookup knows, by the names of their environment variables.
func FromEnv(lookup func(name string) (string, bool)) (Config, error) {
	var settings Settings
	for field, value := range reflect.ValueOf(&settings).Elem().Fields() {
		for name := range strings.SplitSeq(field.Tag.Get("env"), ",") {
			if text, set := lookup(name); set && value.String() == "" {
				value.SetString(text)
			}
		}
	}
	return settings.Resolve()
}

// resolver collects the faults of all settings, so that one start shows them all.
type resolver struct {
	Settings
	names  map[*string]string
	failed map[*string]bool
	faults []error
}

// newResolver fills in the defaults and the secrets that come from files.
func newResolver(settings Settings) *resolver {
	r := &resolver{Settings: settings, names: map[*string]string{}, failed: map[*string]bool{}}
	all := reflect.ValueOf(&r.Settings).Elem()
	for field, value := range all.Fields() {
		text := value.Addr().Interface().(*string)
		r.names[text], _, _ = strings.Cut(field.Tag.Get("env"), ",")
		if file := all.FieldByName(field.Name + "File"); file.IsValid() && file.String() != "" {
			r.readSecret(text, file.String())
		}
		*text = cmp.Or(*text, field.Tag.Get("default"))
		r.require(text, utf8.ValidString(*text) && !strings.Contains(*text, "\x00"), "must be UTF-8 text")
	}
	return r
}

func (r *resolver) readSecret(setting *string, path string) {
	name := r.names[setting]
	r.require(setting, *setting == "", "is set, and so is "+name+"_FILE: keep one")
	r.names[setting] = name + "_FILE"
	content, err := readFile(path)
	r.fail(setting, err)
	*setting = strings.TrimRight(content, "\r\n")
	r.require(setting, *setting != "", "names an empty file")
}

// fail records the first fault of a setting. No message quotes a value, since a secret can be put in the wrong place.
func (r *resolver) fail(setting *string, err error) {
	if err != nil && !r.failed[setting] {
		r.failed[setting] = true
		r.faults = append(r.faults, fmt.Errorf("%s %w", r.names[setting], err))
	}
}

func (r *resolver) require(setting *string, holds bool, otherwise string) {
	if !holds {
		r.fail(setting, errors.New(otherwise))
	}
}

// read parses a setting, unless it is empty.
func read[T any](r *resolver, setting *string, parse func(string) (T, error)) (value T) {
	if *setting != "" {
		var err error
		value, err = parse(*setting)
		r.fail(setting, err)
	}
	return value
}

func readFile(path string) (string, error) {
	content, err := os.ReadFile(path)
	if withPath, is := errors.AsType[*fs.PathError](err); is {
		err = withPath.Err
	}
	if err != nil {
		return "", fmt.Errorf("names a file that cannot be read: %w", err)
	}
	return strings.TrimPrefix(string(content), "\ufeff"), nil
}
