package core

import (
	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/httpapi/core/input"
)

// Doc is a route's entry in the OpenAPI document. Package openapi adds what follows from the
// rest of the Route: who may call it, the ids in its path, and the standard errors.
type Doc struct {
	// ID is the operation id. Generated clients use it, so it never changes once released.
	ID, Tag              string
	Summary, Description string
	Params               []input.Param
	// Body is a value of the type that the handler passes to input.Body.
	Body    any
	Answers []Answer
	// Errors are the handler's own.
	Errors []*domain.Error
	// Credentials lists the alternatives that the handler of a public route looks for itself.
	Credentials []Credential
}

// Tag is a group of routes in the OpenAPI document.
type Tag struct{ Name, Doc string }

// Credential is the name of an OpenAPI security scheme.
type Credential string

// The credentials of members. NoCredential makes the others optional.
const (
	NoCredential    Credential = ""
	ByBearer        Credential = "bearer"
	ByAccessCookie  Credential = "accessCookie"
	ByRefreshCookie Credential = "refreshCookie"
)

// TokenErrors are the reasons for which a member's token or API key is answered with 401.
var TokenErrors = []*domain.Error{
	domain.ErrAuthenticationFailed, domain.ErrTokenOrgDeleted, domain.ErrOrgDeactivated, domain.ErrAccountDeactivated,
}

// Answer describes a successful response.
type Answer struct {
	Status int
	// Body is a value of the JSON body's type, a OneOf or an Object. It is nil if there is no body.
	Body any
	// Doc defaults to the description of the body's type.
	Doc     string
	Headers []input.Param
	// File is the media type of a body that is no JSON.
	File string
	// CSV and Lines are other formats that the route offers. Lines is a value of the type of one NDJSON line.
	CSV   bool
	Lines any
}

// OneOf describes a body that has one of several types.
type OneOf []any

// Object describes a body that has no Go type, because it is put together at run time.
type Object struct {
	Name, Doc string
	Members   []Member
}

// Member is a required member of an Object, with a value of its type.
type Member struct {
	Name  string
	Value any
}

// OK describes a route that answers 200 with a body of this type.
func OK(body any) []Answer { return []Answer{{Status: fiber.StatusOK, Body: body}} }

// Created describes a route that answers 201 with a body of this type.
func Created(body any) []Answer { return []Answer{{Status: fiber.StatusCreated, Body: body}} }
