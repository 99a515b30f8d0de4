package export

import (
	"context"
	"encoding/json"
	"io"

	"github.com/gatebook/gatebook/httpapi/core"
)

func writeValue(ctx context.Context, w io.Writer, value any) error {
	if stream, ok := value.(core.Stream); ok {
		return writeList(ctx, w, stream)
	}
	encoded, err := json.Marshal(value)
	if err == nil {
		_, err = w.Write(encoded)
	}
	return err
}

func writeList(ctx context.Context, w io.Writer, stream core.Stream) error {
	if _, err := io.WriteString(w, "["); err != nil {
		return err
	}
	separator, items := "", json.NewEncoder(w)
	err := stream(ctx, func(item any) error {
		if _, err := io.WriteString(w, separator); err != nil {
			return err
		}
		separator = ","
		return items.Encode(item)
	})
	if err == nil {
		_, err = io.WriteString(w, "]")
	}
	return err
}
