package ratelimit_test

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/ratelimit"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

const ana, bo domain.Email = "ana@example.com", "bo@example.com"

func TestMain(m *testing.M) { testenv.Main(m) }

// fixture is two nodes on one database and one clock.
type fixture struct {
	*ratelimit.Limiter
	other   *ratelimit.Limiter
	t       *testing.T
	pool    *pgxpool.Pool
	elapsed atomic.Int64
}

func newFixture(t *testing.T, options ratelimit.Options) *fixture {
	f := &fixture{t: t, pool: testenv.MigratedPool(t)}
	start := time.Date(2026, 3, 3, 12, 0, 0, 0, time.UTC)
	options.Key = []byte("a key for tests")
	options.Now = func() time.Time { return start.Add(time.Duration(f.elapsed.Load())) }
	f.Limiter, f.other = ratelimit.New(f.pool, options), ratelimit.New(f.pool, options)
	return f
}

func (f *fixture) pass(d time.Duration) { f.elapsed.Add(int64(d)) }

// wantAllowed makes all attempts at once, on both nodes.
func (f *fixture) wantAllowed(want, attempts int, attempt func(l *ratelimit.Limiter, i int) error) {
	f.t.Helper()
	var (
		all     sync.WaitGroup
		allowed atomic.Int32
	)
	for i := range attempts {
		all.Go(func() {
			if err := attempt([]*ratelimit.Limiter{f.Limiter, f.other}[i%2], i); err == nil {
				allowed.Add(1)
			} else if !errors.Is(err, domain.RateLimited(0)) {
				f.t.Error(err)
			}
		})
	}
	all.Wait()
	if got := int(allowed.Load()); got != want {
		f.t.Errorf("%d of %d attempts were allowed, want %d", got, attempts, want)
	}
}

func (f *fixture) wantRetryAfter(want time.Duration, err error) {
	f.t.Helper()
	if refusal, ok := errors.AsType[*domain.Error](err); !ok || refusal.RetryAfter != want {
		f.t.Errorf("got %#v, want a retry after %v", err, want)
	}
}

func (f *fixture) must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

func (f *fixture) wantRows(want int, where string) {
	f.t.Helper()
	var got int
	f.must(f.pool.QueryRow(f.t.Context(), `SELECT count(*) FROM (SELECT key, owner FROM counters UNION ALL SELECT key, owner FROM known_networks) stored
		WHERE `+where).Scan(&got))
	if got != want {
		f.t.Errorf("%d rows where %s, want %d", got, where, want)
	}
}

func (f *fixture) wantCount(want int, name string, owner domain.Email) {
	f.t.Helper()
	if got, err := f.Count(f.t.Context(), name, owner, time.Minute); err != nil || got != want {
		f.t.Errorf("%s of %s is %d (%v), want %d", name, owner, got, err, want)
	}
}

func TestEachRouteAndSubjectHasItsOwnLimitOnAllNodes(t *testing.T) {
	f := newFixture(t, ratelimit.Options{PerMinute: map[string]int{"register": 33}})
	for route, limit := range map[string]int{"login": 10, "forgot-password": 5, "refresh": 20, "register": 33} {
		f.wantAllowed(3*limit, 150, func(l *ratelimit.Limiter, i int) error { return l.Allow(t.Context(), route, fmt.Sprint(i%3)) })
	}
}

func TestALimitThatOperatorsCouldNotSetIsAnError(t *testing.T) {
	f := newFixture(t, ratelimit.Options{Off: true})
	if err := f.Allow(t.Context(), "log-in", "192.0.2.1"); err == nil {
		t.Error("a limit with an unknown name allowed a request")
	}
}

func TestRefusedRequestsDoNotExtendTheMinute(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	login := func(l *ratelimit.Limiter, _ int) error { return l.Allow(t.Context(), "login", "192.0.2.1") }
	f.wantAllowed(10, 11, login)
	f.pass(44500 * time.Millisecond)
	f.wantRetryAfter(16*time.Second, login(f.Limiter, 0))
	f.pass(15500 * time.Millisecond)
	f.wantAllowed(10, 11, login)
}

func TestNodesThatCountTheSameSubjectsDoNotDeadlock(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	for range 5 {
		f.wantAllowed(100*20, 3000, func(l *ratelimit.Limiter, i int) error {
			if i%500 == 0 {
				if err := l.Sweep(t.Context()); err != nil {
					return err
				}
			}
			return l.Allow(t.Context(), "refresh", fmt.Sprint(i/2%100))
		})
		f.pass(time.Minute)
	}
}

func TestFiveMailsPerRecipientKindAndHour(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	mail := func(kind string, to domain.Email) func(*ratelimit.Limiter, int) error {
		return func(l *ratelimit.Limiter, _ int) error {
			if ok, err := l.AllowMail(t.Context(), kind, to, "anywhere"); ok || err != nil {
				return err
			}
			return domain.RateLimited(0)
		}
	}
	f.wantAllowed(5, 12, mail("reset", ana))
	f.wantAllowed(5, 12, mail("signup", ana))
	f.wantAllowed(5, 12, mail("reset", bo))
	f.pass(59 * time.Minute)
	f.wantAllowed(0, 1, mail("reset", ana))
	f.pass(time.Minute)
	f.wantAllowed(5, 12, mail("reset", ana))
}

func TestForgetAndSweepRemoveOnlyTheirOwnEvenWhenOff(t *testing.T) {
	f := newFixture(t, ratelimit.Options{Off: true})
	f.wantCount(1, "challenge", ana)
	f.wantCount(2, "challenge", ana)
	f.wantCount(1, "another", ana)
	f.wantCount(1, "challenge", bo)
	f.must(f.Forget(t.Context(), ana))
	f.wantRows(1, "true")
	f.wantCount(2, "challenge", bo)

	f.pass(time.Minute)
	f.wantCount(1, "challenge", bo)
	_, err := f.pool.Exec(t.Context(), `INSERT INTO counters SELECT int4send(n), NULL, 1, 'epoch' FROM generate_series(1, 6000) n`)
	f.must(err)
	f.must(f.Sweep(t.Context()))
	f.wantRows(1, "true")
	f.wantCount(2, "challenge", bo)
}

func useEverything(t *testing.T, l *ratelimit.Limiter) []error {
	ctx := t.Context()
	mailed, mailErr := l.AllowMail(ctx, "reset", ana, "anywhere")
	if !mailed && mailErr == nil {
		t.Error("the first mail was refused")
	}
	return []error{
		mailErr, l.Allow(ctx, "login", "192.0.2.1"), l.ClearPasswords(ctx, ana), l.BeginCode(ctx, ana), l.CodeRight(ctx, ana),
		l.BeginPassword(ctx, ana, "192.0.2.1"), l.PasswordRight(ctx, ana, "192.0.2.1"), l.PasswordUnchecked(ctx, ana, "192.0.2.1"),
	}
}

func TestRowsNameNobodyAndGoWithTheirOwner(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	f.must(errors.Join(useEverything(t, f.Limiter)...))
	f.wantRows(7, "true")
	f.wantRows(0, `encode(key || coalesce(owner, ''), 'escape') ~ 'example|192\.0'`)
	f.must(f.Forget(t.Context(), ana))
	f.wantRows(0, "owner IS NOT NULL")

	f.must(ratelimit.New(f.pool, ratelimit.Options{Key: []byte("another key")}).Allow(t.Context(), "login", "192.0.2.1"))
	f.wantRows(2, "true")
}

func TestOffNeedsNoDatabase(t *testing.T) {
	if err := errors.Join(useEverything(t, ratelimit.New(nil, ratelimit.Options{Off: true}))...); err != nil {
		t.Error(err)
	}
}

func TestOutageNeitherAllowsNorPassesForALimit(t *testing.T) {
	f := newFixture(t, ratelimit.Options{})
	f.pool.Close()
	for i, err := range useEverything(t, f.Limiter) {
		if err == nil || errors.Is(err, domain.RateLimited(0)) {
			t.Errorf("call %d: %v", i, err)
		}
	}
}

func BenchmarkAllow(b *testing.B) {
	limiter := ratelimit.New(testenv.MigratedPool(b), ratelimit.Options{PerMinute: map[string]int{"refresh": 1 << 30}})
	var next atomic.Int64
	b.SetParallelism(32)
	b.ResetTimer()
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			if err := limiter.Allow(b.Context(), "refresh", fmt.Sprint(next.Add(1)%10_000)); err != nil {
				b.Error(err)
			}
		}
	})
}
