package backup

import (
	"bufio"
	"errors"
	"io"
	"strings"
)

// transactionTimeoutSince is the first Postgres with that setting. Its pg_restore sets it for any server.
const transactionTimeoutSince = 17

// copyScript passes on what pg_restore prints, less the setting that an older server would
// refuse. It reads only the settings at the top, so that no row can be mistaken for one.
func copyScript(to io.Writer, from io.Reader, serverMajor int) error {
	script := bufio.NewReader(from)
	for inSettings := serverMajor < transactionTimeoutSince; inSettings; {
		line, err := script.ReadString('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		inSettings = err == nil && !strings.HasPrefix(line, "CREATE ") && !strings.HasPrefix(line, "COPY ")
		if strings.TrimSpace(line) == "SET transaction_timeout = 0;" {
			continue
		}
		if _, err := io.WriteString(to, line); err != nil {
			return err
		}
	}
	_, err := io.Copy(to, script)
	return err
}
