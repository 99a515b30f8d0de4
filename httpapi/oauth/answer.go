package oauth

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"html/template"
	"net/url"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/httpapi/core"
)

const (
	modeFragment = "fragment"
	modeFormPost = "form_post"
	postScript   = "document.forms[0].submit()"
	answerTTL    = 2 * time.Minute
)

var responseModes = []string{"query", modeFragment, modeFormPost}

func failure(p *core.Problem) url.Values {
	e := errorOf(*p)
	return url.Values{"error": {e.Error}, "error_description": {e.Description}}
}

// withQuery leaves the query that the URI was registered with as it is.
func withQuery(uri string, added url.Values) string {
	switch {
	case len(added) == 0:
		return uri
	case strings.Contains(uri, "?"):
		return uri + "&" + added.Encode()
	}
	return uri + "?" + added.Encode()
}

// formAnswer is an answer that the browser is to post.
type formAnswer struct {
	URI       string     `json:"uri"`
	Fields    url.Values `json:"fields"`
	ExpiresAt time.Time  `json:"exp"`
}

// answerAt returns the address that takes an answer to the application.
func (h Handlers) answerAt(r *core.Request, q *request, answer url.Values) (string, error) {
	if answer.Set("iss", h.Issuer); q.State != "" {
		answer.Set("state", q.State)
	}
	switch q.Mode {
	case modeFragment:
		return q.RedirectURI + "#" + answer.Encode(), nil
	case modeFormPost:
		sealed, err := h.Commands.Seal("answer", formAnswer{URI: q.RedirectURI, Fields: answer, ExpiresAt: r.Now.Add(answerTTL)})
		return withQuery(h.Issuer+authorizePath, url.Values{"answer": {sealed}}), err
	}
	return withQuery(q.RedirectURI, answer), nil
}

func (h Handlers) sendBack(r *core.Request, q *request, answer url.Values) error {
	address, err := h.answerAt(r, q, answer)
	if err != nil {
		return err
	}
	return redirect(r, address)
}

func (h Handlers) postAnswer(r *core.Request, sealed string) error {
	var answer formAnswer
	if !h.Commands.Open("answer", sealed, &answer) || !r.Now.Before(answer.ExpiresAt) {
		return domain.ErrInvalidAuthorization
	}
	page, err := template.New("").Parse(`<!DOCTYPE html><meta charset="utf-8"><title>…</title><form method="post" action="{{.URI}}">
{{- range $name, $values := .Fields}}<input type="hidden" name="{{$name}}" value="{{index $values 0}}">{{end -}}
<noscript><button>OK</button></noscript></form><script>` + postScript + `</script>`)
	var html bytes.Buffer
	if err == nil {
		err = page.Execute(&html, answer)
	}
	if err != nil {
		return err
	}
	hash := sha256.Sum256([]byte(postScript))
	r.HTTP.Set(fiber.HeaderContentSecurityPolicy, "default-src 'none'; frame-ancestors 'none'; script-src 'sha256-"+base64.StdEncoding.EncodeToString(hash[:])+"'")
	r.HTTP.Set(fiber.HeaderReferrerPolicy, "strict-origin")
	return r.HTTP.Type("html", "utf-8").Send(html.Bytes())
}
