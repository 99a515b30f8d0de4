package nats

import (
	"crypto/subtle"
	"encoding/json"
	"strings"

	"github.com/nats-io/nats-server/v2/server"
)

const (
	stream      = "GATEBOOK"
	ownConsumer = "gatebook-mailer"
	// ownInbox keeps the replies to our connections out of other clients' reach.
	ownInbox = "_GATEBOOK"
)

// consumerSubjects act on one consumer, whose name takes the place of the "%".
var consumerSubjects = []string{
	"$JS.API.CONSUMER.CREATE." + stream + ".%",
	"$JS.API.CONSUMER.CREATE." + stream + ".%.>",
	"$JS.API.CONSUMER.DURABLE.CREATE." + stream + ".%",
	"$JS.API.CONSUMER.DELETE." + stream + ".%",
	"$JS.API.CONSUMER.PAUSE." + stream + ".%",
	"$JS.API.CONSUMER.RESET." + stream + ".%",
	"$JS.API.CONSUMER.UNPIN." + stream + ".%",
	"$JS.API.CONSUMER.MSG.NEXT." + stream + ".%",
	// Acknowledgements and flow control have a second form, with domain and account.
	"$JS.ACK." + stream + ".%.>", "$JS.ACK.*.*." + stream + ".%.>",
	"$JS.FC." + stream + ".%.>", "$JS.FC.*.*." + stream + ".%.>",
}

type authenticator struct{ ownToken, clientToken string }

// Check admits our own connections with full rights, and others as readers.
func (a authenticator) Check(client server.ClientAuthentication) bool {
	presents := func(token string) bool {
		return subtle.ConstantTimeCompare([]byte(client.GetOpts().Token), []byte(token)) == 1
	}
	switch {
	case presents(a.ownToken):
		client.RegisterUser(&server.User{Username: "gatebook"})
	case a.clientToken == "" || presents(a.clientToken):
		client.RegisterUser(&server.User{Username: "reader", Permissions: readerPermissions()})
	default:
		return false
	}
	return true
}

func readerPermissions() *server.Permissions {
	publish := &server.SubjectPermission{Allow: []string{
		"$JS.API.INFO", "$JS.API.STREAM.NAMES", "$JS.API.STREAM.LIST", "$JS.API.STREAM.INFO." + stream,
		"$JS.API.STREAM.MSG.GET." + stream, "$JS.API.DIRECT.GET." + stream, "$JS.API.DIRECT.GET." + stream + ".>",
		"$JS.API.CONSUMER.NAMES." + stream, "$JS.API.CONSUMER.LIST." + stream, "$JS.API.CONSUMER.INFO." + stream + ".*",
		"$JS.API.CONSUMER.CREATE." + stream,
	}}
	for _, subject := range consumerSubjects {
		publish.Allow = append(publish.Allow, strings.Replace(subject, "%", "*", 1))
		publish.Deny = append(publish.Deny, strings.Replace(subject, "%", ownConsumer, 1))
	}
	return &server.Permissions{
		Publish:   publish,
		Subscribe: &server.SubjectPermission{Deny: []string{ownInbox + ".>", "$JS.>", "$SYS.>", "_R_.>"}},
	}
}

// harmless checks what NATS permissions cannot: where a request makes the server
// publish, and which consumer its body names.
func (p publication) harmless() bool {
	if isReserved(p.reply) {
		return false
	}
	if !strings.HasPrefix(p.subject, "$JS.API.CONSUMER.CREATE.") && !strings.HasPrefix(p.subject, "$JS.API.CONSUMER.DURABLE.") {
		return true
	}
	var request server.CreateConsumerRequest
	if json.Unmarshal(p.payload, &request) != nil || isReserved(request.Config.DeliverSubject) {
		return false
	}
	// A consumer is a folder, and some file systems ignore case.
	for _, name := range append(strings.Split(p.subject, "."), request.Config.Name, request.Config.Durable) {
		if strings.EqualFold(name, ownConsumer) {
			return false
		}
	}
	return true
}

// isReserved reports whether a subject is ours or the server's, and so no place for a reader's replies.
func isReserved(subject string) bool {
	first, _, _ := strings.Cut(subject, ".")
	switch first {
	case "gatebook", ownInbox, "_R_", "_GR_", "*", ">":
		return true
	}
	return strings.HasPrefix(first, "$")
}
