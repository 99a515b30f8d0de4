package importfile_test

import (
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/importfile"
)

const anaObject = `{"email":"ana@example.com","name":"Ana","org_name":"Acme"`

func anaWith(columns, values string) string {
	return "email,name,org_name," + columns + "\nana@example.com,Ana,Acme," + values
}

func TestAColumnThatBearsOnAccessIsNeverDropped(t *testing.T) {
	const barred, unprotected = "set is_active to false", "give totp_secret"
	for file, advice := range map[string]string{
		anaWith("blocked", "true"):                                     barred,
		anaWith("is_active,blocked", "true,true"):                      barred,
		anaWith("inactive", "1"):                                       barred,
		anaWith("isSuspended", "yes"):                                  barred,
		anaWith("LOCKED_OUT", "x"):                                     barred,
		anaWith("deletedat", "2020-01-01"):                             barred,
		anaWith("banned_until", "2124-01-01 00:00:00+00"):              barred,
		anaWith("banned_until", "infinity"):                            barred,
		anaWith("LockoutEnd", "2124-01-01T00:00:00Z"):                  barred,
		anaWith("accountEnabled", "False"):                             barred,
		anaWith("accountNonLocked", "false"):                           barred,
		anaWith("can_login", "no"):                                     barred,
		anaWith("status", "3"):                                         barred,
		anaWith("is_active,status", "true,DEPROVISIONED"):              barred,
		anaWith("state", "ldap_blocked"):                               barred,
		anaWith("account_expires", "2124-01-01"):                       barred,
		anaWith("valid_until", "2020-01-01"):                           barred,
		anaWith("metadata", `"{""banned"": true}"`):                    barred,
		anaObject + `,"disabled":true}`:                                barred,
		anaObject + `,"app_metadata":{"flags":[{"blocked":true}]}}`:    barred,
		anaObject + `,"profile":{"is_active":false}}`:                  barred,
		anaWith("mfa_enabled", "true"):                                 unprotected,
		anaWith("TwoFactorEnabled,totp_secret", "1,"):                  unprotected,
		anaObject + `,"mfa_factors":[{"phone":{"value":"+155501"}}]}`:  unprotected,
		anaWith("mfa_enabled,totp_secret", "false,"+totpSecret):        "leave totp_secret empty",
		anaWith("totp_digits,totp_secret", "8,"+totpSecret):            "6 digits",
		anaWith("must_change_password,password_hash", "t,"+bcryptHash): "leave password_hash empty",
	} {
		rows, err := importfile.Read(strings.NewReader(file))
		if len(rows) > 0 || err == nil || !strings.Contains(err.Error(), advice) || strings.Contains(err.Error(), "rename it to is_active") {
			t.Errorf("%q: %d rows, %v", file, len(rows), err)
		}
	}
}

func TestAColumnThatAgreesWithTheRowOrIsAboutSomethingElsePasses(t *testing.T) {
	for _, file := range []string{
		anaWith("blocked,deleted_at,locked_at,enabled,status", "false,NULL,0001-01-01T00:00:00Z,true,Active"),
		anaWith("is_active,blocked,status", "false,true,banned"),
		anaWith("is_active,status", "true,Full-time"),
		anaWith("banned_until,LockoutEnabled,expires_at", "2020-01-01 00:00:00+00,true,never"),
		anaWith("skip_blocked,skip_mfa", "true,true"),
		anaWith("state,marital_status,last_active,from_facebook", "Ohio,single,0,true"),
		anaWith("newsletter_enabled,notifications_disabled,trial_expires_at", "false,true,2020-01-01"),
		anaWith("mfa_enabled,must_change_password,email_unverified", "false,true,true"),
		anaWith("mfa_enabled,totp_secret,totp_digits", "true,,6\nana@example.com,Ana,Zenith,true,"+totpSecret+",6"),
		anaObject + `,"mfa":{"enabled":false},"settings":{"dark_mode":{"enabled":false}},"skip_old":{"blocked":true}}`,
	} {
		if rows, err := importfile.Read(strings.NewReader(file)); err != nil || len(rows) == 0 {
			t.Errorf("%q: %v", file, err)
		}
	}
}
