package outbound

import "net/http"

// idleForDeliveries lets many endpoints at one host keep their connections.
const idleForDeliveries = 256

// Deliveries returns transports for a caller that bounds the time, size and number of its calls itself: tenants that
// share a host must not use up each other's calls to it. Neither follows a redirect. The first is guarded as Client is.
func (g *Guard) Deliveries() (ofTenants, ofOperator http.RoundTripper) {
	guarded, trusted := g.guardedTransport(), newTransport(nil)
	trusted.Proxy = http.ProxyFromEnvironment
	for _, t := range []*http.Transport{guarded.secure, guarded.plain, trusted} {
		t.MaxIdleConns, t.MaxIdleConnsPerHost, t.DisableCompression = idleForDeliveries, idleForDeliveries, true
	}
	return guarded, trusted
}
