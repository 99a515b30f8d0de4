// Package nats runs a NATS server with JetStream inside this process.
//
// Our own connections have full rights and never touch the network. Outside clients come through a
// proxy (gate), and can only read events.
package nats

import (
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

const startTimeout = time.Minute

// Options says where the server stores and listens.
type Options struct {
	// Dir is Gatebook's data folder. NATS keeps to its subfolder "nats".
	Dir string
	// Listen is the host:port for outside clients. Port 0 picks a free one.
	Listen string
	// ListenIsDefault lets Start pick another port if that one is taken.
	ListenIsDefault bool
	// ClientToken is what outside clients must present. Off loopback it is required.
	ClientToken string
	Logger      *slog.Logger
}

// Server is a running NATS server.
type Server struct {
	// server is replaced after a write error.
	server       atomic.Pointer[server.Server]
	stopWatching func()
	gate         *gate
	lock         *flock.Flock
	ownToken     string
	stop         sync.Once
}

// Start returns once the server has recovered its streams and takes clients.
func Start(options Options) (*Server, error) {
	if options.Logger == nil {
		options.Logger = slog.New(slog.DiscardHandler)
	}
	dir := filepath.Join(options.Dir, "nats")
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("prepare the data folder: %w", err)
	}
	s := &Server{lock: flock.New(filepath.Join(dir, "nats.lock")), ownToken: rand.Text()}
	if locked, err := s.lock.TryLock(); err != nil {
		return nil, fmt.Errorf("lock the data folder: %w", err)
	} else if !locked {
		return nil, fmt.Errorf("another Gatebook runs its NATS in %s: stop it, or set GATEBOOK_NATS_URL", dir)
	}
	listener, err := listen(options)
	if err != nil {
		s.Stop()
		return nil, err
	}
	if err := s.run(dir, options); err != nil {
		s.Stop()
		return nil, errors.Join(fmt.Errorf("start embedded NATS: %w", err), listener.Close())
	}
	s.gate = openGate(listener, s, options.Logger)
	s.watch(dir, options)
	if err := os.WriteFile(addressFile(options.Dir), []byte(s.ClientURL()), 0o600); err != nil {
		s.Stop()
		return nil, fmt.Errorf("note the address of embedded NATS: %w", err)
	}
	return s, nil
}

func listen(options Options) (net.Listener, error) {
	address, err := net.ResolveTCPAddr("tcp", options.Listen)
	if err != nil {
		return nil, fmt.Errorf("GATEBOOK_NATS_LISTEN: %w", err)
	}
	if !address.IP.IsLoopback() && options.ClientToken == "" {
		return nil, errors.New("GATEBOOK_NATS_LISTEN is not on loopback, so it needs GATEBOOK_NATS_CLIENT_TOKEN")
	}
	listener, err := net.ListenTCP("tcp", address)
	if err != nil && options.ListenIsDefault {
		listener, err = net.ListenTCP("tcp", &net.TCPAddr{IP: address.IP})
	}
	if err != nil {
		return nil, fmt.Errorf("GATEBOOK_NATS_LISTEN: %w", err)
	}
	return listener, nil
}

func (s *Server) run(dir string, options Options) error {
	inner, err := server.NewServer(&server.Options{
		ServerName: "gatebook", DontListen: true, NoSigs: true, JetStream: true, StoreDir: dir,
		// The stream has its own bound, which must not be refused because the disk has filled since.
		JetStreamMaxStore: 1 << 50, JetStreamMaxMemory: 256 << 20,
		CustomClientAuthentication: authenticator{ownToken: s.ownToken, clientToken: options.ClientToken},
	})
	if err != nil {
		return err
	}
	log := &serverLog{logger: options.Logger, fatal: make(chan error, 1)}
	inner.SetLogger(log, false, false)
	s.server.Store(inner)
	inner.Start()
	select {
	case err := <-log.fatal:
		return err
	default:
	}
	if !inner.ReadyForConnections(startTimeout) {
		return errors.New("it did not become ready")
	}
	return nil
}

// Connect returns a connection with full rights.
func (s *Server) Connect(options ...nats.Option) (*nats.Conn, error) {
	own := []nats.Option{nats.InProcessServer(s), nats.Token(s.ownToken), nats.CustomInboxPrefix(ownInbox)}
	return nats.Connect("", append(own, options...)...)
}

// InProcessConn connects to the server that is running now.
func (s *Server) InProcessConn() (net.Conn, error) { return s.server.Load().InProcessConn() }

// ClientURL is where outside clients on this machine connect. It holds no token.
func (s *Server) ClientURL() string {
	address := s.gate.listener.Addr().(*net.TCPAddr)
	host := address.IP.String()
	if address.IP.IsUnspecified() {
		host = "127.0.0.1"
	}
	return "nats://" + net.JoinHostPort(host, strconv.Itoa(address.Port))
}

// Stop disconnects all clients and writes the streams to disk.
func (s *Server) Stop() {
	s.stop.Do(func() {
		if s.gate != nil {
			s.stopWatching()
			s.gate.close()
		}
		s.shutDown()
		_ = s.lock.Unlock() // at the latest, our exit releases it
	})
}

func (s *Server) shutDown() {
	if inner := s.server.Load(); inner != nil {
		inner.Shutdown()
		inner.WaitForShutdown()
	}
}
