package domain

// Errors of applications and their grants.
var (
	ErrClientNotFound        = refusal(Missing, "CLIENT_NOT_FOUND", "There is no such client.")
	ErrResourceNotFound      = refusal(Missing, "RESOURCE_NOT_FOUND", "There is no such resource.")
	ErrResourceExists        = refusal(Conflicting, "RESOURCE_EXISTS", "Tokens with this audience already have a meaning.")
	ErrGrantNotFound         = refusal(Missing, "GRANT_NOT_FOUND", "There is no such grant.")
	ErrApplicationNotAllowed = refusal(Forbidden, "APPLICATION_NOT_ALLOWED", "The application is not open to this organisation.")
	ErrInvalidAuthorization  = refusal(Rejected, "INVALID_AUTHORIZATION", "The application's request is over. Start again from the application.")
	ErrInvalidUserCode       = refusal(Rejected, "INVALID_USER_CODE", "The code is wrong, expired or already used.")
	ErrAccountChanged        = refusal(Conflicting, "ACCOUNT_CHANGED", "This browser is now signed in to another account.")
	ErrApplicationsForbidden = ErrAPIKeyNotAllowed.WithDetail("The organisation allows no third-party applications.")
)

// The kinds of private record of clients and resources.
const (
	KindOAuthClient Kind = "oauth_client"
	KindOAuthSecret Kind = "oauth_client_secret"
)
