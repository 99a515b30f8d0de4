package backup

import (
	"strings"
	"testing"
)

func TestOnlyTheSettingThatTheServerLacksIsLeftOutOfAScript(t *testing.T) {
	const (
		before  = "SET lock_timeout = 0;\n"
		setting = "SET transaction_timeout = 0;\n"
		rows    = "CREATE TABLE notes (text text);\nCOPY notes (text) FROM stdin;\n" + setting + `\.`
	)
	for _, c := range []struct {
		major        int
		script, want string
	}{
		{16, before + setting + rows, before + rows},
		{16, before + rows, before + rows},
		{16, before + "SET cut_sh", before + "SET cut_sh"},
		{17, before + setting + rows, before + setting + rows},
	} {
		var got strings.Builder
		if err := copyScript(&got, strings.NewReader(c.script), c.major); err != nil || got.String() != c.want {
			t.Errorf("%+v: got %q, %v", c, &got, err)
		}
	}
}
