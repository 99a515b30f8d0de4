package oauth

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/gofiber/fiber/v2"
	"github.com/zitadel/oidc/v3/pkg/oidc"
	"github.com/zitadel/oidc/v3/pkg/op"

	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core"
)

// server is the library's op.Server for the token, revocation and device endpoints. The library
// decodes their requests, checks the grant type and the required parameters, and writes the answers.
type server struct {
	op.UnimplementedServer
	Handlers
}

// exchange is one request on its way through the library, and the op.Client that made it.
type exchange struct {
	// Client is nil: of a client, these endpoints ask only what the methods below answer.
	op.Client
	*core.Request
	by caller
	// failure is one that the server words itself, such as an outage.
	failure error
	header  http.Header
}

type exchangeKey struct{}

// noRedirectURI stands in for one that the library demands and OAuth 2.1 does not. No request can have a NUL.
const noRedirectURI = "\x00"

func (h Handlers) viaLibrary() func(*core.Request) error {
	handler := sync.OnceValue(func() http.Handler {
		endpoints := op.Endpoints{Token: op.NewEndpoint(tokenPath), Revocation: op.NewEndpoint(revokePath), DeviceAuthorization: op.NewEndpoint(devicePath)}
		return op.RegisterServer(server{Handlers: h}, endpoints, op.WithServerCORSOptions(nil))
	})
	return func(r *core.Request) (err error) {
		x := &exchange{Request: r, header: http.Header{}}
		if x.by, err = authenticate(r); err != nil {
			return err
		}
		form := r.In.Form()
		form.Set("client_id", x.by.id())
		switch grantType := oidc.GrantType(form.Get("grant_type")); {
		case r.HTTP.Route().Path != tokenPath:
			form.Del("grant_type")
		case grantType != "" && !slices.Contains(grantTypes, grantType):
			// The library knows more of them, and would repeat the text in its answer and its log.
			return refuse("unsupported_grant_type", "This grant_type is not supported.")
		case form.Get("redirect_uri") == "":
			form.Set("redirect_uri", noRedirectURI)
		}
		request := &http.Request{Method: http.MethodPost, URL: &url.URL{Path: r.HTTP.Route().Path}, Form: form, PostForm: form}
		r.HTTP.Set(fiber.HeaderPragma, "no-cache")
		handler().ServeHTTP(x, request.WithContext(context.WithValue(r.Ctx, exchangeKey{}, x)))
		return x.failure
	}
}

// VerifyClient implements op.Server. The client has already proved itself, as it does at the endpoints that the library does not serve.
func (server) VerifyClient(ctx context.Context, _ *op.Request[op.ClientCredentials]) (op.Client, error) {
	return exchangeOf(ctx), nil
}

func exchangeOf(ctx context.Context) *exchange {
	x, _ := ctx.Value(exchangeKey{}).(*exchange)
	return x
}

// answer hands a result to the library.
func (x *exchange) answer(body any, err error) (*op.Response, error) {
	if _, ofLibrary := errors.AsType[*oidc.Error](err); err == nil || ofLibrary {
		return op.NewResponse(body), err
	}
	x.failure = err
	return op.NewResponse(struct{}{}), nil
}

func (x *exchange) GetID() string { return x.by.id() }

func (x *exchange) AuthMethod() oidc.AuthMethod {
	if x.by.client.Public {
		return oauth.AuthNone
	}
	return oauth.AuthBasic
}

func (x *exchange) GrantTypes() (types []oidc.GrantType) {
	if x.by.account != nil {
		return []oidc.GrantType{oidc.GrantTypeClientCredentials}
	}
	for _, name := range x.by.client.GrantTypes {
		types = append(types, oidc.GrantType(name))
	}
	return types
}

// Header, WriteHeader and Write make an exchange the library's http.ResponseWriter. All that it writes is JSON.
func (x *exchange) Header() http.Header { return x.header }

func (x *exchange) WriteHeader(status int) { x.HTTP.Status(status) }

func (x *exchange) Write(body []byte) (int, error) {
	x.HTTP.Response().Header.SetContentType(fiber.MIMEApplicationJSON)
	return x.HTTP.Write(body)
}

// scopesOf reads a scope parameter as a set, in the order given.
func scopesOf(parameter string) (scopes []string) {
	seen := map[string]bool{}
	for name := range strings.FieldsSeq(parameter) {
		if !seen[name] {
			seen[name], scopes = true, append(scopes, name)
		}
	}
	return scopes
}
