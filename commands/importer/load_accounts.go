package importer

import (
	"slices"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/annotation"
	"github.com/gatebook/gatebook/domain/identity"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

func (l *loader) usersWithID(ids []domain.ID) (map[domain.ID]*user.User, error) {
	found, err := l.state.UsersWithID(l.ctx, ids)
	byID := make(map[domain.ID]*user.User, len(found))
	for i := range found {
		byID[found[i].ID] = &found[i]
	}
	return byID, err
}

// Claims are the account's values that no other may have.
func (a *Account) Claims() []eventstore.Claim {
	claims := []eventstore.Claim{commands.EmailClaim(a.Email)}
	if a.GoogleSub != "" {
		claims = append(claims, commands.IdentityClaim(identity.Identity{Connection: identity.Google, Subject: a.GoogleSub}))
	}
	for _, p := range a.Passkeys {
		claims = append(claims, commands.PasskeyClaim(p.CredentialID))
	}
	return claims
}

func (l *loader) takenClaims(chunk []Record) (map[eventstore.Claim]bool, error) {
	wanted, taken := map[string][]string{}, map[eventstore.Claim]bool{}
	for _, r := range chunk {
		for _, claim := range r.Account.Claims() {
			wanted[claim.Kind] = append(wanted[claim.Kind], claim.Value)
		}
	}
	for kind, values := range wanted {
		found, err := l.state.Claimed(l.ctx, kind, values)
		if err != nil {
			return nil, err
		}
		for _, value := range found {
			taken[eventstore.Claim{Kind: kind, Value: value}] = true
		}
	}
	return taken, nil
}

func (l *loader) loadAccounts(chunk []Record) error {
	var (
		ids         []domain.ID
		externalIDs []string
	)
	for _, r := range chunk {
		ids, externalIDs = append(ids, r.Account.ID), appendNew(externalIDs, r.Account.ExternalID)
	}
	used, err := l.state.UsedIDs(l.ctx, ids)
	if err != nil {
		return err
	}
	taken, err := l.takenClaims(chunk)
	if err != nil {
		return err
	}
	holders, err := holdersOf(l.ctx, l.state, false, externalIDs)
	if err != nil {
		return err
	}
	existing, err := l.usersWithID(ids)
	if err != nil {
		return err
	}
	for _, r := range chunk {
		a, claims := r.Account, r.Account.Claims()
		clash := slices.IndexFunc(claims, func(claim eventstore.Claim) bool { return taken[claim] })
		switch u := existing[a.ID]; {
		case u != nil && slices.Contains(u.HeldEmails, a.Email):
			l.added.Skipped++
		case u != nil || slices.Contains(used, a.ID):
			l.refuse(r, "id is that of an erased account, of another address or of something else")
		case clash >= 0:
			l.refuse(r, "its %s belongs to another account here", claims[clash].Kind)
		case holders[a.ExternalID] != domain.None:
			l.refuse(r, "external_id is that of another account")
		default:
			if l.added.Users++; l.writes() {
				l.addAccount(a)
			}
		}
	}
	return nil
}

func (l *loader) addAccount(a *Account) {
	// Later imports trust an imported account to be its address's, which one that anyone could register must not become by moving.
	method := user.MethodTransfer
	if a.Imported {
		method = user.MethodImport
	}
	u, profile := &user.User{ID: a.ID}, user.Profile{Name: a.Name, FirstName: a.FirstName, LastName: a.LastName}
	l.Record(u, &user.Registered{
		Method: method, IDP: a.IDP, Verified: a.EmailVerified, Email: a.Email, Profile: profile, PasswordHash: a.PasswordHash, GoogleSub: a.GoogleSub,
	})
	for _, claim := range a.Claims() {
		l.Claim(claim, errImportClash)
	}
	l.Record(u, u.UpdateProfile(profile, a.DefaultOrgID))
	l.Record(u, u.ChangeLocale(a.Locale))
	if a.TOTPSecret != "" {
		l.Record(u, &user.MFASetUp{SealedSecret: l.Secrets.Seal(signin.PurposeTOTP, []byte(a.TOTPSecret))})
		l.Record(u, &user.MFAEnabled{Step: a.TOTPStep, RecoveryHashes: a.RecoveryHashes})
	}
	for _, p := range a.Passkeys {
		l.Record(&passkey.Passkey{ID: commands.NewID(), UserID: u.ID}, &passkey.Added{SignCount: p.SignCount, Credential: p.Credential})
	}
	l.Record(u, u.SetActive(!a.Deactivated))
	l.annotateNew(u.ID, false, annotation.Notes(a.Notes))
}
