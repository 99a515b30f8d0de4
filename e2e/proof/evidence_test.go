//go:build linux

package proof

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/gatebook/gatebook/client/proof"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/proctest"
)

func membersIn(report *proof.Report) (members []string) {
	for _, m := range report.Members {
		members = append(members, fmt.Sprint(m.UserID, m.Role, m.Roles, m.Owner, m.Email))
	}
	return slices.Sorted(slices.Values(members))
}

func membersAt(r *apitest.Response) (members []string) {
	var page struct {
		Members []struct {
			ID, Role, Email string
			Roles           []string
			Owner           bool `json:"is_org_owner"`
		}
	}
	r.Want(200).Decode(&page)
	for _, m := range page.Members {
		members = append(members, fmt.Sprint(m.ID, m.Role, m.Roles, m.Owner, m.Email))
	}
	return slices.Sorted(slices.Values(members))
}

func TestABundleGivesTheMembersThatTheAPIGivesAtEveryPosition(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	bo, cy := ana.Add("bo@example.com", "manager"), ana.Add("cy@example.com", "member")
	role := apitest.JSON{"name": "Role", "permissions": []string{"audit:read"}}
	give := func(p *apitest.Person, roles ...string) {
		ana.Call("PATCH", "members/"+p.ID, apitest.JSON{"roles": roles}).Want(200)
	}
	ana.Call("PUT", "roles/own", role)
	asOperator(n, "PUT", "roles/shared", role)
	give(bo, "own", "shared")
	give(cy, "own", "shared")
	ana.Call("DELETE", "members/"+cy.ID, nil).Want(200)
	ana.Call("DELETE", "roles/own", nil).Want(200)
	ana.Call("PUT", "roles/own", role)
	asOperator(n, "DELETE", "roles/shared", nil).Want(200)
	asOperator(n, "PUT", "roles/shared", role)
	give(bo, "shared")
	ana.Call("PATCH", "members/"+bo.ID, apitest.JSON{"role": "admin"}).Want(200)
	ana.Call("POST", "org/transfer-ownership", apitest.JSON{"user_id": bo.ID}).Want(200)

	zipped, key := got(downloadBundle(t, sessionOf(n, ana)))(t), keyOf(t, n)
	for i, event := range publishedBy(n) {
		// The operator's deletion of a role reaches the organisation's ledger one position later, at the same time.
		if strings.Contains(string(event), `"type":"role.deleted"`) {
			continue
		}
		report := got(checkBundle(t, zipped, key, proof.Options{AsOfPosition: int64(i + 1)}))(t)
		same(t, fmt.Sprint("members at ", i+1), membersIn(report), membersAt(ana.Call("GET", fmt.Sprint("members?as_of=", i+1), nil)))
		if at := report.At.Time; !at.IsZero() {
			report = got(checkBundle(t, zipped, key, proof.Options{AsOf: at}))(t)
			same(t, fmt.Sprint("members at ", at), membersIn(report), membersAt(ana.Call("GET", "members?as_of="+at.Format(time.RFC3339Nano), nil)))
		}
	}
}

func inUTF16(text string) (encoded []byte) {
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		encoded = append(encoded, byte(unit), byte(unit>>8))
	}
	return encoded
}

func TestTheEvidenceCommand(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana, other := n.Register("ana@example.com", "Acme"), n.Register("cy@example.com", "Cargo")
	download := func(p *apitest.Person) []byte { return got(downloadBundle(t, sessionOf(n, p)))(t) }
	key := keyOf(t, n).String()
	earlier, kept, then := saved(t, download(ana)), got(sessionOf(n, ana).Checkpoint(t.Context()))(t), n.Now().UTC()
	bo := ana.Add("bo@example.com", "manager")
	rename := func(name string) {
		got(n.Pool.Exec(t.Context(), `UPDATE users SET name = $1 WHERE id = $2`, name, bo.ID))(t)
	}
	var name string
	succeed(t, n.Pool.QueryRow(t.Context(), `SELECT name FROM users WHERE id = $1`, bo.ID).Scan(&name))
	rename("Bö\x1b[2J\u202e\nadmin")
	zipped := download(ana)
	rename(name)
	file := saved(t, zipped)

	// A wrong setting would stop any command that reads them.
	g := proctest.New(t).With("DATABASE_POOL_SIZE=none")
	out := g.Run("evidence", file, "--key", key)
	says(t, out, "whole and signed", ana.OrgID, `"Acme"`, "2 members", "admin, owner", "bo@example.com", "NOT SIGNED", "Without --since", "deactivated", `Bö\x1b[2J\u202e\nadmin`)

	out = g.Run("evidence", file, "--key", saved(t, "\ufeff"+key+"\r\n"), "--since", earlier, "--as-of", then.Format(time.RFC3339Nano), "--org", ana.OrgID)
	if says(t, out, "1 member at", "extends the earlier checkpoint"); strings.Contains(out, bo.ID) {
		t.Errorf("a later member is in:\n%s", out)
	}
	windows := strings.ReplaceAll(kept, "\n", " \r\n")
	says(t, g.Run("evidence", file, "--key", saved(t, inUTF16(key+"\r\n")), "--since", saved(t, inUTF16(windows)), "--as-of", "2999-01-01 00:00:00+01:00"), "after the bundle's last event", "2 members")
	says(t, g.Run("evidence", file, "--key", key, "--since", saved(t, windows), "--as-of", "2001-01-01T00:00:00Z"), "0 members", "did not exist yet")

	for want, args := range map[string][]string{
		"cut off":                   {saved(t, zipped[:len(zipped)/2]), "--key", key},
		"not a ZIP":                 {saved(t, `{"status": 401}`), "--key", key},
		"not a ledger key":          {file, "--key", saved(t, "<html>")},
		"nor is it a file":          {file, "--key", key[:len(key)-4]},
		"not a checkpoint":          {file, "--key", key, "--since", saved(t, "")},
		"no such file":              {file, "--key", key, "--since", file + ".missing"},
		"of the organisation \"":    {file, "--key", key, "--since", saved(t, download(other))},
		"of the whole installation": {file, "--key", key, "--since", saved(t, got(operatorOf(n).Checkpoint(t.Context()))(t))},
		"earlier checkpoint has":    {earlier, "--key", key, "--since", file},
		"not of":                    {file, "--key", key, "--org", other.OrgID},
	} {
		says(t, g.Fail(1, append([]string{"evidence"}, args...)...), want)
	}
	says(t, g.Fail(2, "evidence", file, "--key", key, "--as-of", "2026-03-03"), "with its zone")
}
