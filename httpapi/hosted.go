package httpapi

// mountPages serves the hosted pages.
func (s *Server) mountPages() {}
