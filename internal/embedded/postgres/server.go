// Package postgres runs a real Postgres as a child process, with its data in a folder.
//
// Any number of processes can use one folder. The one that holds its owner lock
// runs the server; the others attach, and one of them takes over when it leaves.
package postgres

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	embeddedpostgres "github.com/fergusstrange/embedded-postgres/v2"
	"github.com/gofrs/flock"
)

const (
	pollInterval    = 10 * time.Millisecond
	watchInterval   = 100 * time.Millisecond
	restartInterval = 2 * time.Second
	// briefWait is how long a process waits for another one before it goes on without it.
	briefWait = 3 * time.Second
	// guestWait is how long a finished command keeps its server up for the commands that are attached to it.
	guestWait = time.Hour
)

// ErrInUse means that another process has started with Options.Own on the folder.
var ErrInUse = errors.New("another Gatebook is running on this data folder: stop it, or set another GATEBOOK_DATA_DIR")

// Options says where and how to run the server.
type Options struct {
	// Dir is Gatebook's data folder. Postgres keeps to its subfolder "postgres".
	Dir    string
	Logger *slog.Logger
	// Own is for serve and restore, of which a folder has one at a time. Start
	// waits briefly for a command that runs the server, then attaches to it.
	Own bool
	// Endless marks a command that never finishes by itself, such as following
	// the log. An owner that is done does not wait for it, so it must reconnect.
	Endless bool
	// Throwaway is for tests: nothing is synced to disk, and nothing downloaded.
	Throwaway bool
	// TCPPort is for tests: the server also listens there on loopback, without a password.
	TCPPort int
	// SearchDirs is for tests: the only folders in which to look for Postgres.
	SearchDirs []string

	download embeddedpostgres.BinaryProvider
}

// Server is a Postgres that answers at URL until Stop, whichever process runs it.
type Server struct {
	options Options
	folder  folder
	// interrupted is closed when the caller of Start has been told to quit.
	interrupted <-chan struct{}

	sole, owner, guests *flock.Flock
	postmaster          *process // nil while another process runs the server

	stopWatching context.CancelFunc
	watcher      sync.WaitGroup
	stop         func() error
}

// Start returns once the folder's server answers. Cancelling ctx later leaves it running.
func Start(ctx context.Context, options Options) (*Server, error) {
	if options.Logger == nil {
		options.Logger = slog.New(slog.DiscardHandler)
	}
	folder, err := prepareFolder(options.Dir)
	if err != nil {
		return nil, fmt.Errorf("prepare the data folder: %w", err)
	}
	s := &Server{
		options: options, folder: folder, interrupted: ctx.Done(),
		sole: flock.New(folder.file(soleLock)), owner: flock.New(folder.file(ownerLock)),
		guests: flock.New(folder.file(guestsLock)),
	}
	if err := s.join(ctx); err != nil {
		return nil, errors.Join(err, s.unlock())
	}
	watching, cancel := context.WithCancel(context.WithoutCancel(ctx))
	s.stopWatching, s.stop = cancel, sync.OnceValue(s.leave)
	s.watcher.Go(func() { s.watch(watching) })
	return s, nil
}

// URL is the connection string, for pgx and libpq alike. A takeover does not change it.
func (s *Server) URL() string { return s.folder.url(s.port()) }

// Stop shuts the server down if this process runs it, after the commands that are attached to it.
func (s *Server) Stop() error { return s.stop() }

func (s *Server) port() int {
	if s.options.TCPPort != 0 {
		return s.options.TCPPort
	}
	return 5432 // only names the socket
}

// join runs the server, or waits until that of another process answers.
func (s *Server) join(ctx context.Context) error {
	if s.options.Own {
		if locked, err := s.sole.TryLock(); err != nil {
			return fmt.Errorf("lock the data folder: %w", err)
		} else if !locked {
			return fmt.Errorf("%s: %w", s.options.Dir, ErrInUse)
		}
	}
	// An owner holds this lock while it stops, so we never attach to a server on its way down.
	if !s.options.Own && !s.options.Endless {
		if _, err := s.guests.TryRLockContext(ctx, pollInterval); err != nil {
			return fmt.Errorf("lock the data folder: %w", err)
		}
	}
	began := time.Now()
	for {
		if owned, err := s.takeOver(ctx); owned || err != nil {
			return err
		}
		if (!s.options.Own || time.Since(began) > briefWait) && ping(ctx, s.URL()) == nil {
			return nil
		}
		if time.Since(began) > startTimeout {
			return fmt.Errorf("another process holds %s, but its Postgres does not answer", s.owner.Path())
		}
		if !sleep(ctx, pollInterval) {
			return ctx.Err()
		}
	}
}

// takeOver runs the server unless another process does.
func (s *Server) takeOver(ctx context.Context) (owned bool, err error) {
	if owned, err = s.owner.TryLock(); err != nil || !owned {
		return false, err
	}
	if s.postmaster, err = s.launch(ctx); err != nil {
		return false, errors.Join(err, s.owner.Unlock())
	}
	return true, s.guests.Unlock()
}

// watch brings the server back when it dies or its owner leaves.
func (s *Server) watch(ctx context.Context) {
	for pause := watchInterval; sleep(ctx, pause); {
		if s.postmaster != nil {
			select {
			case <-ctx.Done():
				return
			case <-s.postmaster.exited:
				s.options.Logger.Error("embedded Postgres stopped; starting it again", "log", s.folder.file(logFile))
				s.postmaster = nil
			}
		}
		pause = watchInterval
		if _, err := s.takeOver(ctx); err != nil && ctx.Err() == nil {
			s.options.Logger.Error("cannot start embedded Postgres", "error", err)
			pause = restartInterval
		}
	}
}

func (s *Server) leave() error {
	s.stopWatching()
	s.watcher.Wait()
	if s.postmaster == nil {
		return s.unlock()
	}
	s.awaitGuests()
	err := s.postmaster.shutDown()
	s.folder.removeOutsideSocketDir()
	return errors.Join(err, s.unlock())
}

// awaitGuests waits for attached commands to finish. One that runs longer takes the server over.
func (s *Server) awaitGuests() {
	began, limit := time.Now(), guestWait
	if s.options.Own {
		limit = briefWait
	}
	for told := false; time.Since(began) < limit; time.Sleep(pollInterval) {
		if alone, err := s.guests.TryLock(); alone || err != nil {
			return
		}
		select {
		case <-s.interrupted:
			limit = briefWait
		default:
		}
		if !told && time.Since(began) > time.Second {
			told = true
			s.options.Logger.Info("waiting for another command that uses this data folder")
		}
	}
}

func (s *Server) unlock() error {
	return errors.Join(s.owner.Unlock(), s.guests.Unlock(), s.sole.Unlock())
}

// sleep reports whether the whole pause passed.
func sleep(ctx context.Context, pause time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(pause):
		return true
	}
}
