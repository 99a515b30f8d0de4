package nats

import (
	"fmt"
	"log/slog"
)

// serverLog passes on the server's warnings and errors, and keeps a fatal one for Start.
type serverLog struct {
	logger *slog.Logger
	fatal  chan error
}

func (l *serverLog) Tracef(string, ...any)  {}
func (l *serverLog) Debugf(string, ...any)  {}
func (l *serverLog) Noticef(string, ...any) {}

func (l *serverLog) Warnf(format string, args ...any) {
	l.logger.Warn("embedded NATS", "detail", fmt.Sprintf(format, args...))
}

func (l *serverLog) Errorf(format string, args ...any) {
	l.logger.Error("embedded NATS", "detail", fmt.Sprintf(format, args...))
}

func (l *serverLog) Fatalf(format string, args ...any) {
	l.Errorf(format, args...)
	select {
	case l.fatal <- fmt.Errorf(format, args...):
	default:
	}
}
