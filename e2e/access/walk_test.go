package access

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

var (
	walkSeed  = flag.Uint64("walk.seed", 1, "the seed of the random walk")
	walkSteps = flag.Int("walk.steps", 250, "the least length of the random walk")
)

// keptPasses bounds the cost of a step, since each pass is tried after it.
const keptPasses = 24

// stepsPerAudit is how often the walk looks back, since a deleted team can no longer be asked at the end.
const stepsPerAudit = 20

// walk sends random commands to a node and to the model.
type walk struct {
	model
	t         *testing.T
	node      *apitest.Node
	random    *rand.Rand
	addresses []string
	liar      liar
	// known is everyone who has ever signed in.
	known []*account
	// moments has the model after each command. giverHolds is what the one who gave the last command held before it.
	moments    []moment
	giverHolds []string
}

func TestRandomCommandsKeepTheServerAndTheModelAlike(t *testing.T) {
	t.Parallel()
	w := &walk{
		model: newModel(), t: t, random: rand.New(rand.NewPCG(*walkSeed, 0)),
		node:      apitest.Start(t, fmt.Sprint("PLANS=trial=", seats), fmt.Sprint("INVITE_TTL=", inviteTTL), reachesProviders),
		addresses: []string{"ana@example.com", "bo@example.com", "cy@example.com", "di@example.com", "ed@example.com", "flo@example.com"},
	}
	var weighted []int
	for i, step := range steps {
		weighted = append(weighted, slices.Repeat([]int{i}, step.weight)...)
	}
	checkMirror := w.startMirror()
	w.moments = []moment{w.now()}
	w.foundLiar()
	w.register()
	w.noteMoment()
	var history []string
	audited := 0
	succeeded := map[string]int{}
	defer func() { t.Logf("seed %d: %s", *walkSeed, strings.Join(history, ", ")) }()
	// The walk says nothing of a command that never succeeded, so it goes on until each has.
	for i := 0; i < *walkSteps || len(succeeded) < len(steps); i++ {
		if i > *walkSteps+1000 {
			t.Fatalf("only these commands ever succeed: %v", succeeded)
		}
		// Dealt like cards, so that even a short walk tries the rare commands.
		if i%len(weighted) == 0 {
			w.random.Shuffle(len(weighted), reflect.Swapper(weighted))
		}
		step := steps[weighted[i%len(weighted)]]
		history = append(history, step.name)
		before, tick := w.moments[len(w.moments)-1], w.tick
		if step.run(w) {
			succeeded[step.name]++
		}
		if t.Failed() {
			return
		}
		w.appointAuditors()
		if after := w.noteMoment(); after.position != before.position || w.tick != tick {
			w.checkTeams()
			w.checkPasses()
			w.checkHolders(before, after, true)
		}
		if i%stepsPerAudit == 0 {
			w.checkPast(w.moments[audited:])
			checkMirror()
			audited = len(w.moments) - 1
		}
		if t.Failed() {
			return
		}
	}
	w.checkPast(w.moments)
	checkMirror()
	t.Logf("%d steps, of which succeeded: %v", len(history), succeeded)
}

func (w *walk) checkPast(moments []moment) {
	w.node.CheckLog()
	for i := range len(moments) - 1 {
		w.checkHolders(moments[i], moments[i+1], false)
	}
}

func (w *walk) lastPass() *pass { return w.passes[len(w.passes)-1] }

func pick[T any](w *walk, from []T) T { return from[w.random.IntN(len(from))] }

// prefer mostly picks what is likely to be accepted, so that the walk gets somewhere.
func prefer[T any](w *walk, from []T, likely func(T) bool) T {
	if good := where(from, likely); len(good) > 0 && w.random.IntN(6) > 0 {
		return pick(w, good)
	}
	return pick(w, from)
}

func (w *walk) passFor(route string) *pass {
	return prefer(w, w.passes, func(p *pass) bool { return w.refusal(p, rules[route]) == "" })
}

func (w *walk) passAndColleague(route string) (*pass, *account) {
	p := prefer(w, w.passes, func(p *pass) bool { return w.refusal(p, rules[route]) == "" && len(p.team.roles) > 1 })
	return p, prefer(w, w.passes, func(other *pass) bool { return other.account != p.account && p.team.has(other.account) }).account
}

// public expects the first of the outcomes that is not empty, and reports whether that was a success.
func (w *walk) public(path string, body JSON, outcomes ...outcome) (*apitest.Response, bool) {
	want := cmp.Or(outcomes...)
	r := expect(w.t, w.node, path, want, request{node: w.node, method: "POST", path: path, body: body}.send)
	return r, !want.refuses() && !w.t.Failed()
}

// call expects the pass's own refusal before those given, and success after them.
func (w *walk) call(p *pass, route, id string, body any, refusals ...outcome) (*apitest.Response, bool) {
	w.giverHolds = w.authorityOf(p).permissions
	success := ok
	if rules[route].want == created {
		success = created
	}
	want := cmp.Or(w.refusal(p, rules[route]), cmp.Or(refusals...), success)
	method, path, _ := strings.Cut(pathParameter.ReplaceAllLiteralString(route, id), " ")
	r := expect(w.t, w.node, route+" by "+p.account.email, want, request{node: w.node, method: method, path: path, token: p.token, body: body}.send)
	return r, !want.refuses() && !w.t.Failed()
}

func (w *walk) signedIn(r *apitest.Response, a *account) bool {
	r.WantFields("user.id", a.id)
	i := slices.IndexFunc(w.teams, func(t *team) bool { return t.id == r.Text("org.id") && t.has(a) })
	if i < 0 {
		w.t.Fatalf("%s was signed in to an org that is not theirs: %s", a.email, r.Body)
	}
	w.passes = append(w.passes, &pass{
		token: r.Text("access_token"), account: a, team: w.teams[i], grant: &grant{startedAt: w.tick}, expiresAt: w.tick + w.teams[i].lifetime(),
	})
	if !slices.Contains(w.known, a) {
		w.known = append(w.known, a)
	}
	return true
}

type reviewedMember struct {
	ID, Role string
	OrgID    string `json:"org_id"`
	Owner    bool   `json:"is_org_owner"`
}

func (w *walk) checkTeams() {
	var review struct{ Members []reviewedMember }
	w.node.Call("GET", "/api/v1/admin/members?page[limit]=200", nil, apitest.Bearer(apitest.OperatorRead)).Want(200).Decode(&review)
	got, want := map[reviewedMember]bool{}, map[reviewedMember]bool{}
	for _, m := range review.Members {
		got[m] = true
	}
	for _, t := range where(w.teams, func(t *team) bool { return !t.deleted }) {
		for a, role := range t.roles {
			want[reviewedMember{a.id, role, t.id, a == t.owner}] = true
		}
		members := where(review.Members, func(m reviewedMember) bool { return m.OrgID == t.id })
		if owners := where(members, func(m reviewedMember) bool { return m.Owner }); len(owners) != 1 || owners[0].Role != "admin" {
			w.t.Errorf("org %s has the owners %v", t.id, owners)
		}
		pending := int(must(w.node.Queries.CountPendingInvitations(w.t.Context(), uuid.MustParse(t.id), w.node.Now())))
		if len(members)+pending > seats || pending != len(w.pendingIn(t)) {
			w.t.Errorf("org %s has %d members and %d invitations; the model has %d invitations", t.id, len(members), pending, len(w.pendingIn(t)))
		}
	}
	if !maps.Equal(got, want) {
		w.t.Errorf("the members are %v, want %v", got, want)
	}
}

// checkPasses reads with every pass, and now and then writes with one that must not work.
func (w *walk) checkPasses() {
	w.passes = w.passes[max(0, len(w.passes)-keptPasses):]
	for _, p := range w.passes {
		if r, works := w.call(p, "GET me", "", nil); works {
			has, custom := w.authorityOf(p), p.team.given[p.account]
			if p.isScoped {
				custom = nil
			}
			r.WantFields("id", p.account.id, "org_id", p.team.id, "role", has.role, "roles", asJSON(slugsOf(custom)), "permissions", asJSON(has.permissions))
			if w.random.IntN(8) == 0 {
				w.checkVerify(p, pick(w, allPermissions))
			}
		} else if !w.t.Failed() && w.random.IntN(4) == 0 {
			w.call(p, "POST invitations", "", JSON{"email": "intruder@example.com"})
		}
	}
}

func (w *walk) checkVerify(p *pass, name string) {
	r := w.node.Call("GET", "verify?org=any&permission="+name, nil, apitest.Bearer(p.token))
	if holds := slices.Contains(w.authorityOf(p).permissions, name); holds != (r.Status == 200) || r.Status >= 500 {
		w.t.Errorf("/verify answers %s for %s of %s, and the model says %v", outcomeOf(r), name, p.account.email, holds)
	}
}

func asJSON(names []string) string { return string(must(json.Marshal(append([]string{}, names...)))) }
