package app

import (
	"fmt"

	"github.com/gatebook/gatebook/internal/passkeys"
)

func (c *Core) passkeyCeremonies() (*passkeys.Ceremonies, error) {
	ceremonies, err := passkeys.New(c.Config.AppName, c.Config.AppURL, c.Config.Origins(), c.Config.PasskeyOrigins)
	if err != nil {
		return nil, fmt.Errorf("set up passkeys for GATEBOOK_APP_URL: %w", err)
	}
	return ceremonies, nil
}
