package config

import (
	"fmt"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/ratelimit"
)

func TestEverySettingIsAFlagAndIsDocumented(t *testing.T) {
	content, err := os.ReadFile("../../docs/operators/settings.md")
	if err != nil {
		t.Fatal(err)
	}
	page := string(content)
	defaults := map[string]string{}
	for _, row := range regexp.MustCompile("(?m)^\\| `([A-Z_]+)` \\| ([^|]*) \\|").FindAllStringSubmatch(page, -1) {
		defaults[row[1]] = row[2]
	}
	for field := range reflect.TypeFor[Settings]().Fields() {
		variable, _, _ := strings.Cut(field.Tag.Get("env"), ",")
		name, prefixed := strings.CutPrefix(variable, "GATEBOOK_")
		if flag := strings.ReplaceAll(strings.ToLower(name), "_", "-"); !prefixed || field.Tag.Get("name") != flag || field.Tag.Get("help") == "" {
			t.Errorf("%s needs a prefixed variable, the flag --%s and a help text", field.Name, flag)
		}
		documented, hasRow := defaults[name]
		delete(defaults, name)
		switch actual := field.Tag.Get("default"); {
		case strings.HasSuffix(name, "_FILE") && strings.Contains(page, "`"+name+"`"):
		case !hasRow:
			t.Errorf("%s is not documented", name)
		case actual != "" && documented != "`"+actual+"`":
			t.Errorf("%s has the default %s, but the page says %s", name, actual, documented)
		}
	}
	for name := range defaults {
		t.Errorf("%s is documented but does not exist", name)
	}
	for route, count := range ratelimit.DefaultPerMinute() {
		if !regexp.MustCompile(fmt.Sprintf("(?m)^\\| %d \\|.*`%s`", count, route)).MatchString(page) {
			t.Errorf("the limit of %d for %s is not documented", count, route)
		}
	}
}
