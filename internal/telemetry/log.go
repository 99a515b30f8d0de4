// Package telemetry sets up logs, metrics and traces.
package telemetry

import (
	"context"
	"io"
	"log/slog"
)

// NewLogger writes lines in the format text or json.
func NewLogger(w io.Writer, level slog.Level, format string) *slog.Logger {
	options := &slog.HandlerOptions{Level: level}
	if format == "json" {
		return slog.New(slog.NewJSONHandler(w, options))
	}
	return slog.New(slog.NewTextHandler(w, options))
}

// AsDebug returns a logger whose every line goes to another at the level debug. It is for libraries that write to
// the default logger, where a client's mistake would show as our warning.
func AsDebug(logger *slog.Logger) *slog.Logger { return slog.New(asDebug{logger.Handler()}) }

type asDebug struct{ slog.Handler }

func (h asDebug) Enabled(ctx context.Context, _ slog.Level) bool {
	return h.Handler.Enabled(ctx, slog.LevelDebug)
}

func (h asDebug) Handle(ctx context.Context, r slog.Record) error {
	r.Level = slog.LevelDebug
	return h.Handler.Handle(ctx, r)
}
