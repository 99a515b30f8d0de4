package httpapi

// mountDocs serves the OpenAPI document and its browser.
func (s *Server) mountDocs() {}
