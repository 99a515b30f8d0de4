package backup

import (
	"errors"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// passedOn are the settings that pgx's parsed form no longer shows, with libpq's variable for each.
var passedOn = map[string]string{
	"sslmode": "PGSSLMODE", "sslcert": "PGSSLCERT", "sslkey": "PGSSLKEY", "sslrootcert": "PGSSLROOTCERT", "sslsni": "PGSSLSNI",
	"sslnegotiation": "PGSSLNEGOTIATION", "channel_binding": "PGCHANNELBINDING", "require_auth": "PGREQUIREAUTH",
	"krbsrvname": "PGKRBSRVNAME", "options": "PGOPTIONS",
	"connect_timeout": "PGCONNECT_TIMEOUT", "service": "PGSERVICE", "servicefile": "PGSERVICEFILE",
}

var (
	keywordValue = regexp.MustCompile(`(\w+)\s*=\s*(?:'((?:\\.|[^'\\])*)'|((?:\\.|\S)*))`)
	escaped      = regexp.MustCompile(`\\(.)`)
)

// environment gives libpq the connection through variables. Any user can read a
// command line, and libpq refuses a connection string with settings that only pgx knows.
func environment(connection string) ([]string, error) {
	config, err := pgconn.ParseConfig(connection)
	if err != nil {
		// The parser's message can quote the password.
		return nil, errors.New("GATEBOOK_DATABASE_URL is not a Postgres connection string")
	}
	hosts, ports := []string{config.Host}, []string{strconv.Itoa(int(config.Port))}
	for _, other := range config.Fallbacks {
		// A server comes twice where TLS is optional.
		if port := strconv.Itoa(int(other.Port)); other.Host != hosts[len(hosts)-1] || port != ports[len(ports)-1] {
			hosts, ports = append(hosts, other.Host), append(ports, port)
		}
	}
	env := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "GATEBOOK_") })
	env = append(env, "PGHOST="+strings.Join(hosts, ","), "PGPORT="+strings.Join(ports, ","), "PGUSER="+config.User,
		"PGDATABASE="+config.Database, "PGPASSWORD="+config.Password, "PGCONNECT_TIMEOUT=10")
	if len(hosts) > 1 {
		// A standby would give a backup that lacks the latest writes, so it is used only if it is named alone.
		env = append(env, "PGTARGETSESSIONATTRS=primary")
	}
	for name, values := range settingsOf(connection) {
		if variable, known := passedOn[name]; known {
			env = append(env, variable+"="+values[0])
		}
	}
	return env, nil
}

// settingsOf reads either form of a connection string that pgx has accepted.
func settingsOf(connection string) url.Values {
	if strings.HasPrefix(connection, "postgres://") || strings.HasPrefix(connection, "postgresql://") {
		_, query, _ := strings.Cut(connection, "?")
		settings, _ := url.ParseQuery(query)
		return settings
	}
	settings := url.Values{}
	for _, found := range keywordValue.FindAllStringSubmatch(connection, -1) {
		settings.Set(found[1], escaped.ReplaceAllString(found[2]+found[3], "$1"))
	}
	return settings
}
