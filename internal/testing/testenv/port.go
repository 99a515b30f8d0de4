package testenv

import (
	"math/rand/v2"
	"net"
	"strconv"
	"syscall"
	"testing"
)

// FreePort returns a loopback port that stays the test's own, also while its server is down.
// It lies below the ports that the system hands out, and a UDP socket keeps other tests off it.
func FreePort(t testing.TB) int {
	t.Helper()
	const first, count = 20_000, 12_000
	for range 100 {
		port := first + rand.IntN(count)
		reservation, err := net.ListenPacket("udp", loopback(port))
		if err != nil {
			continue
		}
		t.Cleanup(func() { _ = reservation.Close() })
		if canBind(port) {
			return port
		}
	}
	t.Fatal("found no free port")
	return 0
}

// FreeAddress is FreePort as host and port.
func FreeAddress(t testing.TB) string {
	t.Helper()
	return loopback(FreePort(t))
}

func loopback(port int) string { return "127.0.0.1:" + strconv.Itoa(port) }

// waitUntilClosed outlasts the copy of a closed listener that a child process holds until it runs its program.
func waitUntilClosed(t testing.TB, port int) {
	t.Helper()
	Eventually(t, "the port to close", func() bool { return canBind(port) })
}

// canBind tries the port as a server would. Unlike net.Listen, it lets no child process copy the socket.
func canBind(port int) bool {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	socket, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_STREAM, 0)
	if err != nil {
		return false
	}
	defer func() { _ = syscall.Close(socket) }()
	return syscall.SetsockoptInt(socket, syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1) == nil &&
		syscall.Bind(socket, &syscall.SockaddrInet4{Addr: [4]byte{127, 0, 0, 1}, Port: port}) == nil
}
