package clientip_test

import (
	"net/netip"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/clientip"
)

var trusted = []netip.Prefix{
	netip.MustParsePrefix("10.0.0.0/8"),
	netip.MustParsePrefix("fe80::/10"),
	netip.MustParsePrefix("::ffff:172.16.0.0/108"),
}

// In header, a newline separates header lines.
var cases = []struct{ name, peer, header, want string }{
	{"an untrusted peer's header is ignored", "192.0.2.1", "1.2.3.4", "192.0.2.1"},
	{"no header", "10.0.0.1", "", "10.0.0.1"},
	{"what the client wrote is ignored", "10.0.0.1", "1.2.3.4, 192.0.2.1", "192.0.2.1"},
	{"a client cannot pose as a proxy", "10.0.0.1", "1.2.3.4, 10.0.0.9, 192.0.2.1", "192.0.2.1"},
	{"several proxies", "10.0.0.1", "192.0.2.1,10.0.0.3,\t10.0.0.2", "192.0.2.1"},
	{"several lines", "10.0.0.1", "1.2.3.4\n192.0.2.1, 10.0.0.3\n10.0.0.2", "192.0.2.1"},
	{"only trusted hops", "10.0.0.1", "10.0.0.3, 10.0.0.2", "10.0.0.3"},
	{"empty elements", "10.0.0.1", ",192.0.2.1, ,\n", "192.0.2.1"},
	{"a port", "10.0.0.1", "192.0.2.1:4711", "192.0.2.1"},
	{"bare IPv6", "10.0.0.1", "2001:DB8::1:80", "2001:db8::1:80"},
	{"brackets", "10.0.0.1", "[2001:db8::1]", "2001:db8::1"},
	{"brackets and a port", "10.0.0.1", "[2001:db8::1]:443", "2001:db8::1"},
	{"zones", "fe80::1%eth0", "2001:db8::1%<b>, [fe80::2%eth0]:80", "2001:db8::1"},
	{"IPv4-mapped addresses", "::ffff:10.0.0.1", "::ffff:192.0.2.1", "192.0.2.1"},
	{"an IPv4-mapped range", "172.16.0.1", "192.0.2.1", "192.0.2.1"},
	{"junk ends the walk", "10.0.0.1", "1.2.3.4, unknown, 10.0.0.2", "10.0.0.2"},
	{"a lone bracket", "10.0.0.1", "[", "10.0.0.1"},
}

func TestResolveBelievesOnlyTrustedHops(t *testing.T) {
	for _, c := range cases {
		got := clientip.Resolve(netip.MustParseAddr(c.peer), strings.Split(c.header, "\n"), trusted)
		if got.String() != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestNetworkGroupsIPv6By64(t *testing.T) {
	for addr, want := range map[netip.Addr]string{
		netip.MustParseAddr("192.0.2.1"):            "192.0.2.1",
		netip.MustParseAddr("::ffff:192.0.2.1"):     "192.0.2.1",
		netip.MustParseAddr("2001:db8:1:2:3:4:5:6"): "2001:db8:1:2::/64",
		netip.MustParseAddr("fe80::1%eth0"):         "fe80::/64",
		{}:                                          "unknown",
	} {
		if got := clientip.Network(addr); got != want {
			t.Errorf("Network(%s) = %s, want %s", addr, got, want)
		}
	}
}

func FuzzAClientCannotChooseItsAddress(f *testing.F) {
	for _, c := range cases {
		f.Add(c.header)
	}
	proxy, client := netip.MustParseAddr("10.0.0.1"), netip.MustParseAddr("198.51.100.7")
	f.Fuzz(func(t *testing.T, header string) {
		lines := strings.Split(header, "\n")
		for route, got := range map[string]netip.Addr{
			"directly":           clientip.Resolve(client, lines, trusted),
			"appended to a line": clientip.Resolve(proxy, []string{header + ", " + client.String()}, trusted),
			"on a line after":    clientip.Resolve(proxy, []string{header, client.String()}, trusted),
		} {
			if got != client {
				t.Errorf("%s: got %s", route, got)
			}
		}
		if got := clientip.Resolve(proxy, lines, trusted); !got.IsValid() || got.Zone() != "" || got.Is4In6() {
			t.Errorf("%s is not canonical", got)
		}
	})
}
