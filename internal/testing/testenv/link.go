package testenv

import (
	"fmt"
	"net"
	"sync"
	"testing"
)

// Link is a network path to a loopback port, which the test can break or point elsewhere.
type Link struct {
	// Port is where clients connect.
	Port int

	mu     sync.Mutex
	thawed *sync.Cond
	target int
	frozen bool
	open   map[net.Conn]bool
}

// NewLink returns a working link.
func NewLink(t testing.TB, target int) *Link {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	l := &Link{Port: listener.Addr().(*net.TCPAddr).Port, target: target, open: map[net.Conn]bool{}}
	l.thawed = sync.NewCond(&l.mu)
	t.Cleanup(func() {
		_ = listener.Close()
		l.Cut()
	})
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go l.carry(client)
		}
	}()
	return l
}

// Cut closes every connection, and refuses new ones until PointAt.
func (l *Link) Cut() { l.PointAt(0) }

// PointAt closes every connection, and leads new ones to another port.
func (l *Link) PointAt(target int) {
	l.mu.Lock()
	for conn := range l.open {
		_ = conn.Close()
	}
	l.target = target
	l.mu.Unlock()
	l.Freeze(false)
}

// Freeze holds back all bytes and tells neither side, as a partition does.
func (l *Link) Freeze(frozen bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.frozen = frozen
	l.thawed.Broadcast()
}

// pass waits out a freeze and returns the target.
func (l *Link) pass() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	for l.frozen {
		l.thawed.Wait()
	}
	return l.target
}

func (l *Link) carry(client net.Conn) {
	defer client.Close()
	l.mu.Lock()
	l.open[client] = true
	l.mu.Unlock()
	defer func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		delete(l.open, client)
	}()
	target := l.pass()
	if target == 0 {
		return
	}
	server, err := net.Dial("tcp", fmt.Sprint("127.0.0.1:", target))
	if err != nil {
		return
	}
	go l.pump(client, server)
	l.pump(server, client)
}

func (l *Link) pump(from, to net.Conn) {
	defer to.Close()
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		l.pass()
		if _, writeErr := to.Write(buffer[:n]); err != nil || writeErr != nil {
			return
		}
	}
}
