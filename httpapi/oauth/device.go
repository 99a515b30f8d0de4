package oauth

import (
	"context"
	"crypto/rand"
	"net/url"
	"time"

	"github.com/zitadel/oidc/v3/pkg/oidc"
	"github.com/zitadel/oidc/v3/pkg/op"

	oauthcmd "github.com/gatebook/gatebook/commands/oauth"
	"github.com/gatebook/gatebook/domain/oauth"
)

const (
	pollInterval = 5 * time.Second
	// tooSoon leaves room for jitter. Only the last gap counts, so an early poll costs a device nothing later.
	tooSoon = pollInterval / 2
)

// DeviceAuthorization implements op.Server.
func (s server) DeviceAuthorization(ctx context.Context, r *op.ClientRequest[oidc.DeviceAuthorizationRequest]) (*op.Response, error) {
	x := exchangeOf(ctx)
	return x.answer(s.startDevice(x, r.Form))
}

func (s server) startDevice(x *exchange, form url.Values) (*oidc.DeviceAuthorizationResponse, error) {
	if !x.by.client.Has(oauth.DeviceGrant) {
		return nil, refuse("unauthorized_client", "The client does not have the device grant.")
	}
	resource, err := resourceNamed(x.Request, form.Get("resource"))
	if err != nil {
		return nil, err
	}
	ask := oauthcmd.Ask{Client: x.by.client, Resource: resource, Conditions: oauthcmd.Conditions{Scopes: knownScopes(form.Get("scope"), resource)}}
	answer := &oidc.DeviceAuthorizationResponse{
		DeviceCode: rand.Text() + rand.Text(), VerificationURI: s.Issuer + "/device",
		ExpiresIn: int(oauthcmd.DeviceTTL.Seconds()), Interval: int(pollInterval.Seconds()),
	}
	for stored := false; !stored && err == nil; {
		form := op.UserCodeBase20
		if answer.UserCode, err = op.NewUserCode([]rune(form.CharSet), form.CharAmount, form.DashInterval); err == nil {
			stored, err = s.Commands.StartDevice(x.Ctx, ask, answer.DeviceCode, answer.UserCode)
		}
	}
	answer.VerificationURIComplete = answer.VerificationURI + "?user_code=" + answer.UserCode
	return answer, err
}

// DeviceToken implements op.Server.
func (s server) DeviceToken(ctx context.Context, r *op.ClientRequest[oidc.DeviceAccessTokenRequest]) (*op.Response, error) {
	x := exchangeOf(ctx)
	return x.answer(s.pollDevice(x, r.Data.DeviceCode))
}

func (s server) pollDevice(x *exchange, deviceCode string) (*tokensJSON, error) {
	d, err := s.Commands.PollDevice(x.Ctx, x.by.client, deviceCode)
	switch {
	case err != nil:
		return nil, err
	case d.State == "":
		return nil, errInvalidGrant
	case !x.Now.Before(d.ExpiresAt):
		return nil, oidc.ErrExpiredDeviceCode().WithDescription("The device code has expired.")
	case d.State == oauthcmd.Denied:
		return nil, oidc.ErrAccessDenied()
	case d.State != oauthcmd.Approved && x.Now.Sub(d.PolledAt) < tooSoon:
		return nil, oidc.ErrSlowDown()
	case d.State != oauthcmd.Approved:
		return nil, oidc.ErrAuthorizationPending()
	}
	p, err := x.liveGrant(d.ID)
	if err != nil {
		return nil, err
	}
	refresh, err := s.Commands.Redeem(x.Ctx, &p.Delegation.Grant)
	if err != nil {
		return nil, asInvalidGrant(err)
	}
	return s.issue(x, p, refresh, "")
}
