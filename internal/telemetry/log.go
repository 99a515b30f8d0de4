// Package telemetry sets up logs, metrics and traces.
package telemetry

import (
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
