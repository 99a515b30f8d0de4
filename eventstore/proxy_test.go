package eventstore_test

import (
	"bytes"
	"encoding/binary"
	"net"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/eventstore"
)

// fault is what the proxy does to the batch that inserts and commits a marked event.
type fault int

const (
	loseRequest fault = iota
	loseAnswer
	loseAnswerAndStayAway
	freezeMidway
)

const marker = "cut the line here"

func marked() eventstore.Append {
	a := fresh()
	a.Events[0].Payload = []byte(marker)
	return a
}

type proxy struct {
	listener net.Listener
	fault    fault
	struck   atomic.Bool
}

// throughProxy returns a pool on the same database, behind a proxy on loopback that fails once.
func throughProxy(t *testing.T, direct *pgxpool.Pool, f fault) (*pgxpool.Pool, *proxy) {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	p := &proxy{listener: listener, fault: f}
	config := direct.Config()
	network, address := pgconn.NetworkAddress(config.ConnConfig.Host, config.ConnConfig.Port)
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			server, err := new(net.Dialer).DialContext(t.Context(), network, address)
			if err != nil {
				_ = client.Close()
				continue
			}
			go p.relay(client, server)
		}
	}()
	config.ConnConfig.Host, config.ConnConfig.Port = "127.0.0.1", uint16(listener.Addr().(*net.TCPAddr).Port)
	config.ConnConfig.TLSConfig, config.ConnConfig.Fallbacks = nil, nil
	pool, err := pgxpool.NewWithConfig(t.Context(), config)
	must(t, err)
	t.Cleanup(pool.Close)
	return pool, p
}

func (p *proxy) relay(client, server net.Conn) {
	var cutAtAnswer atomic.Bool
	go pump(server, client, func(answer []byte) ([]byte, bool) { return answer, !cutAtAnswer.Load() })
	frozen := false
	pump(client, server, func(request []byte) ([]byte, bool) {
		if frozen {
			return nil, true
		}
		if !bytes.Contains(request, []byte(marker)) || p.struck.Swap(true) {
			return request, true
		}
		switch p.fault {
		case loseRequest:
			return nil, false
		case freezeMidway:
			frozen = true
			firstMessage := 1 + binary.BigEndian.Uint32(request[1:])
			return request[:firstMessage], true
		case loseAnswerAndStayAway:
			_ = p.listener.Close()
		case loseAnswer:
		}
		cutAtAnswer.Store(true)
		return request, true
	})
}

// pump copies what filter lets through, and closes both ends once it says no.
func pump(from, to net.Conn, filter func([]byte) ([]byte, bool)) {
	defer from.Close()
	defer to.Close()
	buffer := make([]byte, 64<<10)
	for {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		data, ok := filter(buffer[:n])
		if !ok {
			return
		}
		if _, err := to.Write(data); err != nil {
			return
		}
	}
}
