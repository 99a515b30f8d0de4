package domain

// Errors of the management API and the console.
var (
	ErrExternalIDExists         = refusal(Conflicting, "EXTERNAL_ID_EXISTS", "Another has this external_id.")
	ErrImpersonationNotAllowed  = refusal(Forbidden, "IMPERSONATION_NOT_ALLOWED", "The organisation does not allow impersonation.")
	ErrImpersonationOff         = ErrImpersonationNotAllowed.WithDetail("Impersonation is off. GATEBOOK_IMPERSONATION=on allows it.")
	ErrInvalidImpersonationLink = refusal(Rejected, "INVALID_IMPERSONATION_LINK", "The link has been used, or has expired.")
	ErrImpersonating            = ErrSessionConfined.WithDetail("An operator who impersonates cannot give, take or invite to access.")
)

// The kinds of private record of the management API.
const (
	KindAnnotation          Kind = "annotation"
	KindImpersonationReason Kind = "impersonation_reason"
)
