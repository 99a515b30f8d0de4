package httpapi

import (
	"github.com/gatebook/gatebook/httpapi/pages"
)

// mountPages serves the hosted pages.
func (s *Server) mountPages() {
	site := pages.Site{
		AppName: s.settings.AppName, PublicURL: s.settings.PublicURL, AppURL: s.settings.AppURL,
		Origins: s.settings.Origins, Registration: s.settings.Registration,
	}
	if len(s.settings.GoogleClientIDs) > 0 {
		site.GoogleClientID = s.settings.GoogleClientIDs[0]
	}
	// What an empty password lacks is all that the policy asks for.
	if lacks := s.deps.Commands.CheckPassword(""); lacks != nil {
		site.PasswordHint = "It " + lacks.Error() + "."
	}
	pages.Mount(s.app, site)
}
