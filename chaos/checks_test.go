package chaos

import (
	"cmp"
	"fmt"
)

// event is what the checks need of a published event.
type event struct {
	Position int64  `json:"position,string"`
	Hash     string `json:"hash"`
	Epoch    int    `json:"epoch"`
	Type     string `json:"type"`
	Subject  string `json:"subject"`
	Data     struct {
		UserID string `json:"user_id"`
		Role   string `json:"role"`
	} `json:"data"`
}

// receipt is an acknowledged write, named by the event that it must have left:
// its type or the role that it gave, and whom it is about.
type receipt struct{ what, about string }

func checkAcknowledged(log []event, receipts []receipt) error {
	stored := map[receipt]bool{}
	for _, e := range log {
		about := cmp.Or(e.Data.UserID, e.Subject)
		stored[receipt{e.Type, e.Subject}], stored[receipt{e.Type, about}], stored[receipt{e.Data.Role, about}] = true, true, true
	}
	for _, r := range receipts {
		if !stored[r] {
			return fmt.Errorf("an acknowledged write is not in the log: %s of %s", r.what, r.about)
		}
	}
	return nil
}

// checkDelivered demands the whole log, in order once repeats are dropped.
func checkDelivered(log, received []event) (repeats int, err error) {
	var next int64 = 1
	for _, e := range received {
		switch {
		case e.Position < 1 || e.Position > int64(len(log)) || e != log[e.Position-1]:
			return repeats, fmt.Errorf("position %d was delivered, but the log has no such event", e.Position)
		case e.Epoch != 1:
			return repeats, fmt.Errorf("position %d is of epoch %d, though nothing was restored", e.Position, e.Epoch)
		case e.Position > next:
			return repeats, fmt.Errorf("position %d came while %d was missing", e.Position, next)
		case e.Position < next:
			repeats++
		default:
			next++
		}
	}
	if next <= int64(len(log)) {
		return repeats, fmt.Errorf("position %d of %d never came", next, len(log))
	}
	return repeats, nil
}

// letter is a mail that arrived.
type letter struct{ to, messageID string }

// checkMail takes recipients who are each owed one mail. It may come twice, but then as the same message.
func checkMail(owed []string, arrived []letter) (repeats int, err error) {
	ids := map[string]string{}
	for _, l := range arrived {
		if first, again := ids[l.to]; again && first != l.messageID {
			return repeats, fmt.Errorf("%s got two different messages", l.to)
		} else if again {
			repeats++
		}
		ids[l.to] = l.messageID
	}
	for _, to := range owed {
		if _, came := ids[to]; !came {
			return repeats, fmt.Errorf("the mail to %s never came", to)
		}
	}
	return repeats, nil
}
