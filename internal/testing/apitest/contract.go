package apitest

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"github.com/gatebook/gatebook/httpapi"
)

// Contract returns the OpenAPI document. The published one lets answers gain
// fields; in this one an answer may have only those that are written down.
var Contract = sync.OnceValues(func() (*openapi3.T, error) {
	openapi3filter.RegisterBodyDecoder("application/x-ndjson", decodeLines)
	document, err := openapi3.NewLoader().LoadFromData([]byte(httpapi.OpenAPI()))
	if err != nil {
		return nil, err
	}
	for name, schema := range document.Components.Schemas {
		if len(schema.Value.Properties) > 0 && !strings.HasSuffix(name, "Request") {
			schema.Value.AdditionalProperties.Has = new(false)
		}
	}
	return document, nil
})

var (
	uuidFormat = openapi3.WithStringFormatValidator("uuid", matching(`^(?i)[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$`))
	utcFormat  = openapi3.WithStringFormatValidator("date-time", matching(`^[1-9]\d{3}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$`))
	brief      = openapi3.DisableSchemaErrorDetails()
)

func matching(pattern string) openapi3.StringFormatValidator {
	compiled := regexp.MustCompile(pattern)
	return openapi3.NewCallbackValidator(func(text string) error {
		if !compiled.MatchString(text) {
			return fmt.Errorf("%q does not match %s", text, pattern)
		}
		return nil
	})
}

// CheckExchange returns an error if the answer to a documented route, or a
// request to one that succeeded, departs from the OpenAPI document.
func CheckExchange(request *http.Request, sent []byte, answer *Response) error {
	document, err := Contract()
	if err != nil {
		return err
	}
	route, pathParams := findRoute(document, request)
	if route == nil || request.Method == http.MethodOptions {
		return nil
	}
	input := &openapi3filter.RequestValidationInput{Request: request, Route: route, PathParams: pathParams}
	if err := checkAnswer(input, answer); err != nil {
		return fmt.Errorf("the answer %d %.500s departs from httpapi/openapi.yaml: %w", answer.Status, answer.Body, err)
	}
	if answer.Status < http.StatusMultipleChoices {
		if err := checkRequest(input, sent); err != nil {
			return fmt.Errorf("the request succeeded, but departs from httpapi/openapi.yaml: %w", err)
		}
	}
	return nil
}

func checkAnswer(input *openapi3filter.RequestValidationInput, answer *Response) error {
	if input.Request.Method == http.MethodHead {
		return nil
	}
	if answer.Status >= http.StatusBadRequest && answer.Text("status") != strconv.Itoa(answer.Status) {
		return errors.New("the problem's status is not the answer's")
	}
	return openapi3filter.ValidateResponse(context.Background(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: input, Status: answer.Status, Header: answer.Header, Body: io.NopCloser(bytes.NewReader(answer.Body)),
		Options: &openapi3filter.Options{
			IncludeResponseStatus: true, SchemaValidationOptions: []openapi3.SchemaValidationOption{uuidFormat, utcFormat, brief},
		},
	})
}

// findRoute matches as the server does: without trailing slashes, HEAD as GET, and /verify by any method.
func findRoute(document *openapi3.T, request *http.Request) (*routers.Route, map[string]string) {
	path, method := strings.TrimRight(request.URL.EscapedPath(), "/"), request.Method
	if method == http.MethodHead || path == "/api/v1/auth/verify" {
		method = http.MethodGet
	}
	segments := strings.Split(path, "/")
	for template, item := range document.Paths.Map() {
		if operation := item.Operations()[method]; operation != nil {
			if params, ok := matchPath(strings.Split(template, "/"), segments); ok {
				return &routers.Route{Spec: document, Path: template, PathItem: item, Method: method, Operation: operation}, params
			}
		}
	}
	return nil, nil
}

func matchPath(template, segments []string) (map[string]string, bool) {
	if len(template) != len(segments) {
		return nil, false
	}
	params := map[string]string{}
	for i, part := range template {
		if strings.HasPrefix(part, "{") && segments[i] != "" {
			params[strings.Trim(part, "{}")] = segments[i]
		} else if part != segments[i] {
			return nil, false
		}
	}
	return params, true
}

func decodeLines(body io.Reader, _ http.Header, _ *openapi3.SchemaRef, _ openapi3filter.EncodingFn) (any, error) {
	lines := []any{}
	for decoder := json.NewDecoder(body); decoder.More(); {
		var line any
		if err := decoder.Decode(&line); err != nil {
			return nil, err
		}
		lines = append(lines, line)
	}
	return lines, nil
}
