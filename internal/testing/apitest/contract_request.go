package apitest

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"mime"
	"net/url"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
)

// checkRequest first applies the rules that the document gives in words, because
// a schema cannot: text is trimmed, empty is null, and a header's case is free.
func checkRequest(input *openapi3filter.RequestValidationInput, sent []byte) error {
	request := input.Request.Clone(context.Background())
	request.Body = nil
	query := url.Values{}
	for name, values := range request.URL.Query() {
		if values[0] != "" {
			// An unescaped + in a time reads as a space.
			query.Set(name, strings.Replace(values[0], " ", "+", 1))
		}
	}
	request.URL.RawQuery = query.Encode()
	if delivery := request.Header.Get("Token-Delivery"); delivery != "" {
		request.Header.Set("Token-Delivery", strings.ToLower(strings.TrimSpace(delivery)))
	} else {
		request.Header.Del("Token-Delivery")
	}
	err := openapi3filter.ValidateRequest(context.Background(), &openapi3filter.RequestValidationInput{
		Request: request, Route: input.Route, PathParams: input.PathParams,
		Options: &openapi3filter.Options{ExcludeRequestBody: true, SkipSettingDefaults: true, AuthenticationFunc: hasCredential},
	})
	if described := input.Route.Operation.RequestBody; err == nil && described != nil {
		return checkBody(described.Value, request.Header.Get("Content-Type"), bytes.TrimPrefix(sent, []byte("\ufeff")))
	}
	return err
}

func hasCredential(_ context.Context, input *openapi3filter.AuthenticationInput) error {
	scheme, header := input.SecurityScheme, input.RequestValidationInput.Request.Header
	if scheme.In == "cookie" && strings.Contains(strings.Join(header.Values("Cookie"), ";"), strings.TrimPrefix(scheme.Name, "gatebook")+"=") ||
		scheme.Scheme == "bearer" && header.Get("Authorization") != "" {
		return nil
	}
	return errors.New("no " + input.SecuritySchemeName)
}

func checkBody(described *openapi3.RequestBody, contentType string, sent []byte) error {
	if len(sent) == 0 {
		if described.Required {
			return errors.New("the body is required")
		}
		return nil
	}
	mediaType, _, _ := mime.ParseMediaType(contentType)
	content := described.Content[mediaType]
	if content == nil {
		return fmt.Errorf("the route does not take %q", contentType)
	}
	fields, err := decodeFields(mediaType, sent)
	if err != nil {
		return err
	}
	for name, value := range fields {
		if text, ok := value.(string); ok {
			if !strings.Contains(name, "password") {
				text = strings.TrimSpace(text)
			}
			if fields[name] = text; text == "" {
				fields[name] = nil
			}
		}
	}
	return content.Schema.Value.VisitJSON(fields, openapi3.VisitAsRequest(), uuidFormat, brief)
}

func decodeFields(mediaType string, sent []byte) (map[string]any, error) {
	fields := map[string]any{}
	if mediaType == "application/json" {
		decoder := json.NewDecoder(bytes.NewReader(sent))
		decoder.UseNumber()
		return fields, decoder.Decode(&fields)
	}
	form, err := url.ParseQuery(string(sent))
	for name := range form {
		fields[name] = form.Get(name)
	}
	return fields, err
}
