//go:build linux

package operations

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func TestTheQuickStartInTheReadmeWorks(t *testing.T) {
	t.Parallel()
	readme, err := os.ReadFile("../../README.md")
	must(t, err)
	_, section, _ := strings.Cut(string(readme), "## Quick start")
	section, _, _ = strings.Cut(section, "\n## ")
	blocks := regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(section, -1)
	wantEqual(t, "blocks of commands", len(blocks), 2)

	node, dir := embeddedSite(t).serve(), t.TempDir()
	run := func(script string, variables ...string) string {
		shell := exec.Command("sh", "-ec", strings.ReplaceAll(script, "http://localhost:8080", node.URL))
		shell.Dir, shell.Env = dir, append(variables, "PATH="+os.Getenv("PATH"))
		out, err := shell.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		return string(out)
	}
	wantText(t, run(blocks[0][1]), `"slug":"acme"`, `"email":"bo@example.com"`)

	token := node.process.Await(`Mail to bo@example.com .*/accept-invite\?token=(\S+)\n`)
	setAPI, _, _ := strings.Cut(blocks[0][1], "\n")
	wantText(t, run(setAPI+"\n"+blocks[1][1], "TOKEN="+token), `"access_token"`, `"total":2}`, `"total":1,"position":4}`)
}
