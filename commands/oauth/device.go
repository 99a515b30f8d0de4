package oauth

import (
	"context"
	"strings"
	"time"
	"unicode"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/eventstore"
)

// DeviceTTL is how long a person has to answer a device.
const DeviceTTL = 10 * time.Minute

// DeviceState is what has become of a device's request.
type DeviceState string

// The states.
const (
	Pending DeviceState = "pending"
	// Approving keeps a denial from being accepted while the grant is stored.
	Approving DeviceState = "approving"
	Approved  DeviceState = "approved"
	Denied    DeviceState = "denied"
)

// Device is a device's request. Its id becomes the grant's. One that is not found is zero.
type Device struct {
	ID, ClientID, ResourceID domain.ID
	Scope                    string
	State                    DeviceState
	// PolledAt is the time of the poll before this one.
	PolledAt, ExpiresAt time.Time
}

// Devices keeps the requests, under the hashes of their codes.
type Devices interface {
	// Add reports false if the user code is taken.
	Add(ctx context.Context, d Device, deviceHash, userHash string) (bool, error)
	ByUserCode(ctx context.Context, userHash string) (Device, error)
	Poll(ctx context.Context, deviceHash string, clientID domain.ID, now time.Time) (Device, error)
	// Move leaves a request alone that is in another state.
	Move(id domain.ID, from, to DeviceState) eventstore.Statement
}

// hashUserCode ignores case, dashes and spaces, as people do.
func hashUserCode(typed string) string {
	return oauth.HashSecret(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsPunct(r) {
			return -1
		}
		return unicode.ToUpper(r)
	}, typed))
}

// StartDevice stores a request, and reports false if another has that user code.
func (s *Service) StartDevice(ctx context.Context, ask Ask, deviceCode, userCode string) (bool, error) {
	return s.Devices.Add(ctx, Device{
		ID: commands.NewID(), ClientID: ask.Client.ID, ResourceID: ask.Resource.ID, Scope: strings.Join(ask.Scopes, " "), ExpiresAt: s.Now().Add(DeviceTTL),
	}, oauth.HashSecret(deviceCode), hashUserCode(userCode))
}

// PollDevice returns the client's request with that device code.
func (s *Service) PollDevice(ctx context.Context, client *oauth.Client, deviceCode string) (Device, error) {
	return s.Devices.Poll(ctx, oauth.HashSecret(deviceCode), client.ID, s.Now())
}

// FindDevice returns the pending request with the code that a person typed. The caller counts the guess.
func (s *Service) FindDevice(ctx context.Context, userCode string) (d Device, ask Ask, err error) {
	if d, err = s.Devices.ByUserCode(ctx, hashUserCode(userCode)); err != nil {
		return d, ask, err
	}
	if ask.Client, err = s.Read().OAuthClient(ctx, d.ClientID); err != nil {
		return d, ask, err
	}
	ask.Scopes = strings.Fields(d.Scope)
	if ask.Resource, err = s.Read().OAuthClient(ctx, d.ResourceID); err != nil {
		return d, ask, err
	}
	if d.State != Pending || !s.Now().Before(d.ExpiresAt) || !ask.Client.Has(oauth.DeviceGrant) || ask.Resource.ID != d.ResourceID {
		return d, ask, domain.ErrInvalidUserCode
	}
	return d, ask, nil
}

// ApproveDevice lets the application in. Its next poll gets the tokens.
func (s *Service) ApproveDevice(ctx context.Context, by commands.Caller, d Device, ask Ask, r Review) error {
	if err := s.moveDevice(ctx, d, Pending, Approving); err != nil {
		return err
	}
	err := s.grant(ctx, by, ask, r, d.ID, "device", func(c *commands.Change) error {
		c.Exec(s.Devices.Move(d.ID, Approving, Approved))
		return c.Spend(d.ID, d.ExpiresAt, domain.ErrInvalidUserCode)
	})
	if err != nil {
		_ = s.moveDevice(context.WithoutCancel(ctx), d, Approving, Pending) // If this fails too, the request expires.
	}
	return err
}

// DenyDevice makes the next poll fail.
func (s *Service) DenyDevice(ctx context.Context, d Device) error {
	return s.moveDevice(ctx, d, Pending, Denied)
}

func (s *Service) moveDevice(ctx context.Context, d Device, from, to DeviceState) error {
	move := s.Devices.Move(d.ID, from, to)
	moved, err := s.DB.Exec(ctx, move.SQL, move.Args...)
	if err == nil && moved.RowsAffected() == 0 {
		return domain.ErrInvalidUserCode
	}
	return err
}
