package httpapi

import (
	"bytes"
	"context"
	"io"
	"strconv"
	"time"

	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/members"
	"github.com/gatebook/gatebook/projections/readmodels"
)

type reviewedJSON struct {
	userJSON
	OrgName    *string    `json:"org_name"`
	MFAEnabled bool       `json:"mfa_enabled"`
	LastLogin  *time.Time `json:"last_login"`
}

type reviewJSON struct {
	Members  []reviewedJSON `json:"members"`
	Total    int64          `json:"total"`
	Position int64          `json:"position"`
}

func reviewedOf(m *members.Member) reviewedJSON {
	return reviewedJSON{userJSON: listedMember(m), OrgName: nullable(&m.OrgName), MFAEnabled: m.MFAEnabled, LastLogin: nullable(&m.LastLogin)}
}

func reviewAccess(r *request) error {
	orgID, asOf, page := optional(r.query("org_id"), r.id), r.query("as_of"), r.page()
	format := r.oneOf(r.query("format"), "json", "csv")
	position, err := r.positionAsOf(asOf)
	if err != nil {
		return err
	}
	var (
		found []members.Member
		total int64
		past  = members.Past{OrgID: orgID, Position: position, WithDeactivated: true}
	)
	switch {
	case format == "csv":
		return r.download(mimeCSV, "members.csv", func(ctx context.Context, w io.Writer) error { return r.writeReviewCSV(ctx, w, past) })
	case asOf.present:
		found, total, err = r.pastMembers(past, page)
	default:
		position, err = readmodels.All.Snapshot(r.ctx, r.deps.Pool, func(db projections.DB) (err error) {
			found, total, err = members.NewQueries(db).AccessReview(r.ctx, orgID, page)
			return err
		})
	}
	if err != nil {
		return err
	}
	return r.ok(reviewJSON{Members: each(found, reviewedOf), Total: total, Position: position})
}

func (r *request) writeReviewCSV(ctx context.Context, w io.Writer, past members.Past) error {
	header := []string{
		"org_id", "org_name", "id", "email", "name", "role", "is_org_owner", "is_active",
		"department", "linked_entity_id", "mfa_enabled", "last_login",
	}
	var part bytes.Buffer
	flush := func() error {
		_, err := part.WriteTo(w)
		return err
	}
	err := writeCSV(&part, header, func(add func(...string) error) error {
		return r.eachMember(ctx, r.deps.Members.MembersAsOf(past, projections.Page{}), func(m *members.Member) error {
			u := listedMember(m)
			return add(csvID(m.OrgID), m.OrgName, csvID(u.ID), string(u.Email), u.Name, string(u.Role), strconv.FormatBool(u.IsOrgOwner),
				strconv.FormatBool(u.IsActive), m.Department, m.LinkedEntityID, strconv.FormatBool(m.MFAEnabled), csvTime(m.LastLogin))
		}, flush)
	})
	if err != nil {
		return err
	}
	return flush()
}
