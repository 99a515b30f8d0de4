package client_test

import (
	"maps"
	"os"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/appevent"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/httpapi/core/expand"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestImportingTheClientCompilesInOnlyGolangJWT(t *testing.T) {
	listed := must(exec.Command("go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", ".").Output())
	equal(t, strings.Join(strings.Fields(string(listed)), " "), "github.com/golang-jwt/jwt/v5 github.com/gatebook/gatebook/client")
}

func TestEveryEventTypeHasAConstant(t *testing.T) {
	constants, published := map[string]bool{}, map[string]bool{}
	for _, found := range regexp.MustCompile(`(\w+) +EventType = "(.+)"`).FindAllStringSubmatch(string(must(os.ReadFile("events_gen.go"))), -1) {
		constants[found[2]] = true
		equal(t, strings.ToLower(found[1]), "event"+strings.NewReplacer(".", "", "_", "").Replace(found[2]))
	}
	for _, event := range catalog.Events() {
		published[event.Type().Name] = true
	}
	equal(t, sorted(constants), sorted(published))
}

func TestReleasedEventConstantsKeepTheirNamesAndValues(t *testing.T) {
	source := strings.Join(strings.Fields(string(must(os.ReadFile("events_gen.go")))), " ")
	for line := range strings.Lines(string(must(os.ReadFile("testdata/released_events.txt")))) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), " ")
		if !strings.Contains(source, " "+name+` EventType = "`+value+`"`) {
			t.Errorf("%s must stay %q: programs use it", name, value)
		}
	}
}

func TestEventsHaveEveryPublishedField(t *testing.T) {
	inAudit := jsonFields(domain.Facts{})
	maps.Copy(inAudit, jsonFields(appevent.Details{}))
	equal(t, sorted(jsonFields(client.EventData{})), sorted(inAudit))
	equal(t, sorted(jsonFields(client.CloudEvent{})), sorted(jsonFields(expand.Event{})))
}

func TestAnswersHaveEveryDocumentedField(t *testing.T) {
	schemas := must(apitest.Contract()).Components.Schemas
	for name, value := range map[string]any{
		"Policy": client.Policy{}, "Org": client.Org{}, "OwnOrg": client.OwnOrg{}, "OrgDetail": client.OrgDetail{}, "User": client.User{}, "Member": client.Member{},
		"ReviewedMember": client.ReviewedMember{}, "AccountDetail": client.Account{}, "Membership": client.Membership{},
		"Session": client.SessionInfo{}, "MFAEnrolment": client.MFAEnrolment{}, "Ceremony": client.Ceremony{}, "Passkey": client.Passkey{},
		"NewAPIKey": client.APIKey{}, "Invitation": client.Invitation{}, "InvitationPreview": client.InvitationPreview{},
		"AuditEvent": client.AuditEvent{}, "OperatorAuditPage": client.AuditPage{}, "EventList": client.EventPage{},
		"AuditData": client.EventData{}, "Delivery": client.Delivery{}, "Problem": client.Problem{},
		"Overview": client.Overview{}, "Day": client.Day{}, "RelayHealth": client.RelayHealth{}, "MailHealth": client.MailHealth{}, "LedgerHealth": client.LedgerHealth{},
		"Impersonation": client.Impersonation{}, "LoginFailure": client.LoginFailure{}, "EventObjects": client.EventObjects{},
		"CreateUserRequest": client.UserRequest{}, "ActivationRequest": client.UserChange{}, "AddMemberRequest": client.MemberRequest{}, "ProvisionOrgRequest": client.OrgRequest{},
		"CustomRole": client.CustomRole{}, "Permission": client.Permission{}, "NewServiceAccount": client.ServiceAccount{},
		"Directory": client.Directory{}, "DirectoryRequest": client.DirectoryRequest{}, "NewDirectoryToken": client.DirectoryToken{},
		"NewWebhook": client.Webhook{}, "WebhookAttempt": client.WebhookAttempt{}, "WebhookHealth": client.WebhookHealth{},
		"WebhookRequest": client.WebhookRequest{}, "WebhookChange": client.WebhookChange{},
		"Domain": client.Domain{}, "GroupRoles": client.GroupRoles{},
		"Connection": client.Connection{}, "SSOAttempt": client.SSOAttempt{}, "LinkedPerson": client.LinkedPerson{},
		"Provider": client.Provider{}, "ProviderButtonList": client.SignInOptions{},
		"NewClient": client.OAuthClient{}, "ClientRequest": client.OAuthClientRequest{}, "ClientChangeRequest": client.OAuthClientChange{},
		"NewResource": client.Resource{}, "ResourceRequest": client.ResourceRequest{}, "ResourceChangeRequest": client.ResourceChange{}, "Grant": client.Grant{},
		"OrgAccessReview": client.OrgAccess{}, "MemberAccess": client.MemberAccess{}, "APIKeyAccess": client.APIKeyAccess{},
		"ServiceAccountAccess": client.ServiceAccountAccess{}, "AccessTotals": client.AccessTotals{}, "SignOff": client.SignOff{}, "AppEventRequest": client.AppEvent{},
		"FieldError": client.FieldError{}, "SeatedOrg": client.SeatedOrg{}, "LinkPreview": client.LinkPreview{},
	} {
		documented := maps.Clone(schemas[name].Value.Properties)
		if strings.HasSuffix(name, "Member") {
			delete(documented, "org") // It is always null.
		}
		if got, want := sorted(jsonFields(value)), sorted(documented); got != want {
			t.Errorf("%T has %s, want %s", value, got, want)
		}
	}
}

func jsonFields(value any) map[string]bool {
	names := map[string]bool{}
	for _, field := range reflect.VisibleFields(reflect.TypeOf(value)) {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" && name != "-" {
			names[name] = true
		}
	}
	return names
}

func sorted[V any](set map[string]V) string { return strings.Join(slices.Sorted(maps.Keys(set)), " ") }
