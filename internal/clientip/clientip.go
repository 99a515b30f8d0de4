// Package clientip finds the address of the client behind trusted proxies.
package clientip

import (
	"net/netip"
	"slices"
	"strings"
)

// One subscriber gets a whole IPv6 /64, and can use any address in it.
const subscriberBits = 64

// Resolve returns the client's address, given the connection's peer and the
// X-Forwarded-For lines in the order received. Each proxy appends the address
// that it saw, so the list is read from the right, and an entry is believed only
// if a trusted hop wrote it. At an unreadable entry the answer is the hop that
// wrote it, because whatever lies further left may come from the client.
func Resolve(peer netip.Addr, forwardedFor []string, trusted []netip.Prefix) netip.Addr {
	client := canonical(peer)
	for _, line := range slices.Backward(forwardedFor) {
		for line != "" {
			if !isTrusted(client, trusted) {
				return client
			}
			comma := strings.LastIndexByte(line, ',')
			entry := strings.TrimSpace(line[comma+1:])
			line = line[:max(comma, 0)]
			if entry == "" {
				continue // HTTP lists may have empty elements.
			}
			hop, ok := parseHop(entry)
			if !ok {
				return client
			}
			client = hop
		}
	}
	return client
}

// Network returns the key under which an address is rate-limited: an IPv4
// address itself, or the /64 of an IPv6 address.
func Network(addr netip.Addr) string {
	switch addr = canonical(addr); {
	case addr.Is4():
		return addr.String()
	case addr.Is6():
		return netip.PrefixFrom(addr, subscriberBits).Masked().String()
	default:
		return "unknown"
	}
}

func parseHop(entry string) (netip.Addr, bool) {
	if withPort, err := netip.ParseAddrPort(entry); err == nil {
		return canonical(withPort.Addr()), true
	}
	if strings.HasPrefix(entry, "[") && strings.HasSuffix(entry, "]") {
		entry = entry[1 : len(entry)-1]
	}
	addr, err := netip.ParseAddr(entry)
	return canonical(addr), err == nil
}

func isTrusted(addr netip.Addr, trusted []netip.Prefix) bool {
	return slices.ContainsFunc(trusted, func(prefix netip.Prefix) bool {
		if prefix.Addr().Is4In6() && addr.Is4() {
			return prefix.Contains(netip.AddrFrom16(addr.As16()))
		}
		return prefix.Contains(addr)
	})
}

// canonical gives each address one spelling.
func canonical(addr netip.Addr) netip.Addr { return addr.WithZone("").Unmap() }
