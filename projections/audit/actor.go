package audit

import (
	"strings"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
)

// viaOf says what kind of caller caused an event. Only keys, clients and the like are stored: the rest follows from the event.
func viaOf(e *eventstore.Event, known names) domain.Via {
	switch _, isPerson := known[named{"users", e.ActorID}]; {
	case domain.IsAppType(e.Type) && isPerson:
		// The application, under the name of its token, says that this person acted.
		return domain.Via{Type: domain.ActorUser, ID: e.Operator}
	case domain.IsAppType(e.Type) && e.ActorID != domain.None:
		return domain.Via{Type: domain.ActorServiceAccount, ID: e.ActorID.String()}
	case e.Via != "":
		return domain.ParseVia(e.Via)
	case e.Operator != "":
		return domain.Via{Type: domain.ActorOperator}
	case e.ActorID != domain.None || isByVisitor(e.Type):
		return domain.Via{Type: domain.ActorUser}
	}
	return domain.Via{Type: domain.ActorSystem}
}

// isByVisitor picks what someone can do without signing in: ask for a mail, or fail to sign in.
func isByVisitor(eventType string) bool {
	return strings.HasSuffix(eventType, "requested") || eventType == "user.login_failed"
}

// keyOf returns the API key, service account or client that acted, which has no id if none did.
func keyOf(via domain.Via) named {
	id, _ := uuid.Parse(via.ID) // What is no id finds no name.
	switch via.Type {
	case domain.ActorAPIKey, domain.ActorServiceAccount:
		return named{"api_keys", id}
	case domain.ActorClient:
		return named{"oauth_clients", id}
	}
	return named{table: "api_keys"}
}
