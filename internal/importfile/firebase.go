package importfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/gatebook/gatebook/internal/password"
)

var hashParameter = regexp.MustCompile(`(?i)(algorithm|signer_?key|salt_?separator|rounds|mem(?:ory)?_?cost)["']?[ \t]*[:=][ \t]*["']?([\w+/=-]*)`)

// ReadFirebaseParameters reads the hash_config that Firebase's console shows, or the same as JSON.
func ReadFirebaseParameters(r io.Reader) (*password.Firebase, error) {
	d, err := readDocument(r)
	if err != nil {
		return nil, err
	}
	found := map[string]string{}
	for _, match := range hashParameter.FindAllStringSubmatch(string(d.text), -1) {
		name := strings.Replace(simplify(match[1]), "memory", "mem", 1)
		if _, repeated := found[name]; repeated {
			return nil, fmt.Errorf("%s is given twice", match[1])
		}
		found[name] = match[2]
	}
	if algorithm, given := found["algorithm"]; given && !strings.EqualFold(algorithm, "scrypt") {
		return nil, errors.New("the algorithm must be SCRYPT")
	}
	if delete(found, "algorithm"); len(found) != 4 {
		return nil, errors.New("it must give base64_signer_key, base64_salt_separator, rounds and mem_cost")
	}
	f := &password.Firebase{SignerKey: found["signerkey"], SaltSeparator: found["saltseparator"], Rounds: found["rounds"], MemCost: found["memcost"]}
	return f, f.Check()
}

// firebase reads what `firebase auth:export` writes.
type firebase struct {
	parameters         *password.Firebase
	sawHash, lacksBans bool
}

func (*firebase) fits(e *entry) bool { return e.has("localId") }

func (f *firebase) index(e *entry) bool {
	f.sawHash = f.sawHash || !isEmpty(e.peek("passwordHash"))
	return false
}

func (f *firebase) check() error {
	if f.sawHash && f.parameters == nil {
		return errors.New("the passwords need the project's hash parameters: copy them from the console " +
			"(Authentication, Users, Password hash parameters) to a file, and give it as --hash-config")
	}
	return nil
}

// redactedHash is what Firebase gives to someone who may not read hashes.
const redactedHash = "UkVEQUNURUQ="

func (f *firebase) read(e *entry, p *person) string {
	p.id, p.email, p.name = e.cell(colLinkedEntityID, "localId"), e.cell(colEmail, "email"), e.text("displayName")
	p.verified, p.banned = e.flag("emailVerified"), e.flag("disabled")
	providers := e.list("providerUserInfo")
	for _, info := range providers {
		if provider := textAt(info, "providerId"); provider != "password" {
			p.link(provider, provider == "google.com", textAt(info, "rawId"))
		}
	}
	switch hash, salt := e.text("passwordHash"), e.text("salt"); {
	case hash == redactedHash:
		p.lostPassword = errors.New("it was exported without the right to read hashes")
	case hash != "":
		p.hash, p.lostPassword = f.parameters.Import(salt, hash)
	case len(providers) == 0:
		p.note("the export has neither a password nor a provider, so the person needs a mailed link")
	}
	if len(e.list("mfaInfo")) > 0 {
		p.lostFactor = "Firebase does not give it out"
	}
	p.dropRights("customAttributes", e.peek("customAttributes"))
	return ""
}

func (f *firebase) caveats() []string {
	all := []string{"Firebase's export may not say who has a second factor, and none carries over."}
	if f.lacksBans {
		all = append(all, "Some rows end before the column disabled, so disabled people may be able to sign in here. Export as JSON.")
	}
	return all
}

// The CSV has no header. Four cells for each of firebaseProviders stand between these.
var (
	firebaseHead      = []string{"localId", "email", "emailVerified", "passwordHash", "salt", "displayName", "photoUrl"}
	firebaseProviders = []string{"google.com", "facebook.com", "twitter.com", "github.com"}
	firebaseTail      = []string{"createdAt", "lastSignedInAt", "phoneNumber", "disabled", "customAttributes"}

	// bareClaims matches custom claims that are written without quotes, commas and all.
	bareClaims   = regexp.MustCompile(`([,;\t|])(\{(?:"[^"].*)?\})[,;\t|]*\s*$`)
	firebaseTime = regexp.MustCompile(`^\d[\d.,eE+ :/-]*$`)
)

const (
	firebaseTailAt   = 23
	firebaseMinCells = 26
	firebaseCells    = 28
)

func splitFirebaseRow(line, separator string, more func() (string, bool)) ([]string, error) {
	if m := bareClaims.FindStringSubmatchIndex(line); m != nil && line[m[2]:m[3]] == separator {
		row, err := splitRow(line[:m[0]], separator, noMoreLines)
		return append(row, line[m[4]:m[5]]), err
	}
	return splitRow(line, separator, more)
}

func firebaseSeparator(line string) string {
	for _, separator := range separators {
		if cells := strings.Split(line, separator); len(cells) >= firebaseMinCells {
			if _, err := parseBool(strings.Trim(cells[2], "\"' \u00a0")); err == nil {
				return separator
			}
		}
	}
	return ""
}

func (f *firebase) walkCSV(in *lines, visit func(*entry)) error {
	separator, stray := "", 0
	for seen := 0; separator == "" && seen <= maxTitleLines && in.peekNonBlank() != ""; seen++ {
		if separator = firebaseSeparator(in.peeked); separator == "" {
			if line, _ := in.next(); strings.Contains(line, "@") {
				stray = in.number
			}
		}
	}
	if separator == "" {
		return errOtherKind
	}
	if stray > 0 {
		return fmt.Errorf("line %d has an address, but not the cells of a row: export as JSON", stray)
	}
	for in.peekNonBlank() != "" {
		line, _ := in.next()
		e := newEntry(in.number)
		switch row, err := splitFirebaseRow(line, separator, in.next); {
		case err == nil && countFilled(row) == 0:
			continue
		case err != nil || !isFirebaseRow(row):
			e.refuse("the cells are not where Firebase puts them, as after a comma or a quote in a name or a URL: export as JSON")
		default:
			f.lacksBans = f.lacksBans || len(row) < firebaseCells
			putFirebaseCells(e, append(row, "", "")[:firebaseCells])
		}
		visit(e)
	}
	return nil
}

// isFirebaseRow notices a row that has shifted: the exporter quotes only names, and nothing within them.
func isFirebaseRow(row []string) bool {
	if len(row) < firebaseMinCells || !firebaseTime.MatchString(unescape(row[firebaseTailAt], true)) {
		return false
	}
	claims := ""
	if len(row) >= firebaseCells {
		claims = strings.TrimSpace(row[firebaseCells-1])
	}
	return (claims == "" || isNull(claims) || claims[0] == '{') && countFilled(row[min(len(row), firebaseCells):]) == 0
}

func putFirebaseCells(e *entry, row []string) {
	e.putCells(firebaseHead, row[:len(firebaseHead)])
	e.putCells(firebaseTail, row[firebaseTailAt:])
	var providers []any
	for i, provider := range firebaseProviders {
		subject, err := cleanCell(colGoogleSub, strings.TrimSpace(row[len(firebaseHead)+4*i]))
		if err != nil && i == 0 {
			e.refuse("the Google id %v", err)
		} else if err != nil || subject != "" {
			providers = append(providers, map[string]any{"providerId": provider, "rawId": subject})
		}
	}
	e.put("providerUserInfo", providers)
}
