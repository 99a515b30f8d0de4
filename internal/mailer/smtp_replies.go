package mailer

import (
	"errors"
	"net/textproto"
	"regexp"
	"slices"
)

// The enhanced status codes (RFC 3463, RFC 7505) that blame the recipient.
var (
	badAddress = []string{"5.1.1", "5.1.2", "5.1.3", "5.1.4", "5.1.6", "5.1.10"}
	// After the message, a submission server such as Exchange means the sender's mailbox by these.
	badMailbox = []string{"5.2.1", "5.2.2"}
)

var (
	enhancedCode = regexp.MustCompile(`^\d\.\d{1,3}\.\d{1,3}\b`)
	// vagueCodes are enhanced codes that tell as little as none. The reply code and the text then decide.
	vagueCodes = []string{"", "5.0.0", "5.1.0", "5.5.0"}
	// mailboxReplies are RFC 5321's refusals of an address.
	mailboxReplies = []int{501, 550, 551, 552, 553, 556}
	// Many servers keep their objections to the client and the sender until RCPT, and use those codes for them too.
	aboutTheSender = regexp.MustCompile(`(?i)sender|\bfrom\b|relay|auth|log ?in|helo|ehlo|verif|denied|spam|block|listed|policy|limit|quota`)
)

// refusesRecipient reports whether the reply to RCPT is a permanent fault of that address. In doubt it
// reports false: a needless retry costs little, while blaming recipients for our own misconfiguration
// would lose all mail.
func refusesRecipient(err error) bool {
	reply, code := permanentReply(err)
	if reply != nil && slices.Contains(vagueCodes, code) {
		return slices.Contains(mailboxReplies, reply.Code) && !aboutTheSender.MatchString(addressLike.ReplaceAllString(reply.Msg, ""))
	}
	return slices.Contains(badAddress, code) || slices.Contains(badMailbox, code)
}

// refusesRecipientLate is the same for the answers to DATA and the message, which are mostly about the sender.
func refusesRecipientLate(err error) bool {
	_, code := permanentReply(err)
	return slices.Contains(badAddress, code)
}

// permanentReply returns a 5xx reply, or nil. Servers send enhanced codes without announcing them.
func permanentReply(err error) (reply *textproto.Error, enhanced string) {
	reply, ok := errors.AsType[*textproto.Error](err)
	if !ok || reply.Code < 500 {
		return nil, ""
	}
	return reply, enhancedCode.FindString(reply.Msg)
}
