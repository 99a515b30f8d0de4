// Package catalog lists every event type, and turns events into stored bytes and back.
package catalog

import (
	"reflect"
	"slices"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/user"
)

// Events returns an empty event of every type. A type that was released is never removed.
func Events() []domain.Event {
	return []domain.Event{
		&user.Registered{}, &user.ProfileUpdated{}, &user.SessionsEnded{},
		&user.Deactivated{}, &user.Reactivated{}, &user.Erased{},
		&user.VerificationRequested{}, &user.EmailVerified{}, &user.Reclaimed{},
		&user.EmailChangeRequested{}, &user.EmailChanged{}, &user.MagicLinkRequested{},
		&user.PasswordResetRequested{}, &user.PasswordChanged{}, &user.PasswordRehashed{}, &user.PasswordRemoved{},
		&user.GoogleLinked{}, &user.LoginFailed{}, &user.ThrottleCleared{},
		&user.MFASetUp{}, &user.MFAEnabled{}, &user.MFACodeUsed{}, &user.RecoveryCodeUsed{},
		&user.RecoveryCodesReplaced{}, &user.MFADisabled{}, &user.MFAResealed{},

		&org.Created{}, &org.Renamed{}, &org.PlanChanged{}, &org.OwnershipTransferred{},
		&org.Deactivated{}, &org.Reactivated{}, &org.Deleted{},
		&org.MemberAdded{}, &org.MemberRoleChanged{}, &org.MemberUpdated{}, &org.MemberRemoved{},

		&invite.Created{}, &invite.Updated{}, &invite.Resent{}, &invite.Accepted{}, &invite.Revoked{}, &invite.Redacted{},
		&session.Started{}, &session.OrgSwitched{}, &session.Ended{},
		&signup.Requested{}, &signup.Completed{}, &signup.Forgotten{},
		&apikey.Created{}, &apikey.Revoked{},
		&passkey.Added{}, &passkey.Renamed{}, &passkey.Used{}, &passkey.Removed{},
		&system.Restored{}, &system.RestoredV1{}, &system.EventsLost{}, &system.RewriteFound{}, &system.RewriteAcknowledged{}, &system.StreamEmptied{},
		&system.Swept{}, &system.SweptV1{}, &system.KeyRotated{}, &system.MailRetried{},
	}
}

var shapes = func() map[domain.Type]reflect.Type {
	shapes := map[domain.Type]reflect.Type{}
	for _, e := range Events() {
		shapes[e.Type()] = reflect.TypeOf(e).Elem()
	}
	return shapes
}()

// HasType reports whether events of that name exist.
func HasType(name string) bool {
	return slices.ContainsFunc(Events(), func(e domain.Event) bool { return e.Type().Name == name })
}

// MailTypes returns the names of the types that a mail may be owed for.
func MailTypes() []string {
	var names []string
	for _, e := range Events() {
		if _, mailed := e.(domain.MailCarrier); mailed {
			names = append(names, e.Type().Name)
		}
	}
	return names
}
