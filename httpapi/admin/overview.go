package admin

import (
	"time"

	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections/eventlog"
)

const overviewDays = 30

// Health is how far the workers have come. It asks Postgres alone.
type Health struct {
	Position int64         `json:"position" doc:"The head of the log."`
	Relay    RelayHealth   `json:"relay"`
	Mail     MailHealth    `json:"mail"`
	Ledger   LedgerHealth  `json:"ledger"`
	Webhooks WebhookHealth `json:"webhooks"`
}

// RelayHealth is a part of Health.
type RelayHealth struct {
	_ struct{} `name:"RelayHealth" doc:"The events that NATS has not acknowledged."`

	Lag           int64      `json:"lag"`
	OldestWaiting *time.Time `json:"oldest_waiting"`
	Stopped       *string    `json:"stopped" doc:"Why the relay waits for an operator."`
}

// MailHealth is a part of Health.
type MailHealth struct {
	_ struct{} `name:"MailHealth" doc:"The mail that has not been sent."`

	Pending       int        `json:"pending"`
	Failed        int        `json:"failed"`
	OldestPending *time.Time `json:"oldest_pending"`
}

// LedgerHealth is a part of Health.
type LedgerHealth struct {
	_ struct{} `name:"LedgerHealth" doc:"The last checkpoint that anyone fetched of the installation's ledger."`

	SignedSize int64      `json:"signed_size"`
	SignedAt   *time.Time `json:"signed_at"`
	Stopped    bool       `json:"stopped" doc:"History was rewritten, and nothing is signed until an operator acts."`
}

// WebhookHealth is a part of Health.
type WebhookHealth struct {
	_ struct{} `name:"WebhookHealth" doc:"The webhooks of the operator and of all organisations. The lag leaves out the paused ones."`

	Endpoints     int        `json:"endpoints"`
	Failing       int        `json:"failing"`
	Paused        int        `json:"paused"`
	MaxLag        int64      `json:"max_lag"`
	OldestWaiting *time.Time `json:"oldest_waiting"`
}

type dayJSON struct {
	_ struct{} `name:"Day" doc:"What happened on one day, in UTC."`

	Date     string `json:"date" schema:"format=date"`
	SignUps  int64  `json:"sign_ups" doc:"New accounts, also imported and provisioned ones."`
	SignIns  int64  `json:"sign_ins"`
	Failures int64  `json:"failures" doc:"Bursts of wrong passwords or codes, for accounts that exist."`
}

type overviewJSON struct {
	_ struct{} `name:"Overview" doc:"The last 30 days, oldest first, and the state of the workers."`

	Days []dayJSON `json:"days"`
	Health
}

func (h Handlers) overviewRoutes() []core.Route {
	return []core.Route{{
		Method: "GET", Path: core.Admin + "/overview", Handle: h.overview, Needs: access.ReadInstallation,
		Doc: core.Doc{ID: "operatorGetOverview", Tag: "Operator", Summary: "See how the installation is doing", Answers: core.OK(overviewJSON{})},
	}}
}

func (h Handlers) overview(r *core.Request) error {
	days, err := h.Log.Days(r.Ctx, r.Now, overviewDays)
	if err != nil {
		return err
	}
	health, err := h.Health(r.Ctx)
	if err != nil {
		return err
	}
	return r.OK(overviewJSON{Health: health, Days: objects.Each(days, func(d *eventlog.Day) dayJSON {
		return dayJSON{Date: d.Start.Format(time.DateOnly), SignUps: d.SignUps, SignIns: d.SignIns, Failures: d.Failures}
	})})
}
