package signup

import "github.com/gatebook/gatebook/domain"

// Complete spends the link, once.
func (q *Request) Complete(userID domain.ID) (*Completed, error) {
	if q.CompletedBy != domain.None {
		return nil, domain.ErrInvalidEmailToken
	}
	return &Completed{UserID: userID}, nil
}
