package httpapi

// limit counts the request against its route's limit.
func (r *request) limit() error {
	return r.deps.Limiter.Allow(r.ctx, r.route.limit, r.limitSubject())
}

func (r *request) limitSubject() string {
	switch {
	case r.route.per != nil:
		return r.route.per(r)
	case r.principal != nil:
		return r.principal.User.ID.String()
	case r.operator != nil:
		return r.operator.Name
	}
	_, network := r.client()
	return r.route.path + " " + network
}

// perSession is for revoking, so that a thief who uses up the owner's limits can still be thrown out.
func perSession(r *request) string { return r.principal.Session.ID.String() }

// perRefreshToken counts by session, and by network if the token is not genuine.
func perRefreshToken(r *request) string {
	if token, genuine := r.refreshToken(bind[refreshBody](r.body).RefreshToken); genuine {
		return token.SessionID.String()
	}
	_, network := r.client()
	return network
}

// perEitherToken picks the session as logout does.
func perEitherToken(r *request) string {
	if p, _, err := r.identify(); err == nil && p.SessionIsLive(r.now) {
		return p.Session.ID.String()
	}
	return perRefreshToken(r)
}
