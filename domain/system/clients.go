package system

// ClientLoss is what lost events did to one OAuth client or resource.
type ClientLoss struct{ Deleted, Rotated, Narrowed bool }

func (r *Revocations) addOfClient(e LostEvent) {
	loss := r.Clients[e.Subject]
	switch {
	case e.Type == "client.deleted":
		loss.Deleted = true
	case e.Type == "client.secret_rotated":
		loss.Rotated = true
	case e.Type == "client.updated" && e.Reason == "narrowed", e.Type == "client.suspended":
		loss.Narrowed = true
	default:
		return
	}
	r.Clients[e.Subject] = loss
}
