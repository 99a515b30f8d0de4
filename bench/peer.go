//go:build bench

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// serveNode installs a copy of a folder of bench/ under a name, and runs its server.js in production mode.
func (l *lab) serveNode(name, folder string, args func(port string) []string) (*process, error) {
	dir := filepath.Join(l.dir, name)
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("bench", folder))); err != nil {
		return nil, err
	}
	install := exec.CommandContext(l.ctx, "npm", "install", "--ignore-scripts", "--no-audit", "--no-fund")
	install.Dir = dir
	if _, err := output(install); err != nil {
		return nil, err
	}
	return l.serve(name, func(port int) *exec.Cmd {
		cmd := exec.Command("node", append([]string{filepath.Join(dir, "server.js")}, args(strconv.Itoa(port))...)...)
		cmd.Env = append(os.Environ(), "NODE_ENV=production")
		return cmd
	})
}

// addPeer installs Better Auth and gives it as many users, organisations and sessions as Gatebook.
func (s *suite) addPeer() error {
	database, err := s.newDatabase("peer")
	if err != nil {
		return err
	}
	cookieFile := filepath.Join(s.dir, "peer-cookies")
	peer, err := s.serveNode("peer", "peer", func(port string) []string {
		return []string{database, port, password, cookieFile, strconv.Itoa(baseUsers), strconv.Itoa(orgSize), strconv.Itoa(tokensInUse)}
	})
	if err != nil {
		return err
	}
	written, err := os.ReadFile(cookieFile)
	if err != nil {
		return err
	}
	cookies := strings.Split(string(written), "\n")
	get := func(path, want string) operation {
		return func(c *connection, person int) error {
			_, err := c.call("GET /api/auth/"+path, "Cookie: "+cookies[person], "", want)
			return err
		}
	}
	// It answers 200 null to a bad cookie, so the body is what shows success.
	s.add("peer/me", peer, closedLoop(peer.addr, connections, get("get-session", `"email"`)))
	s.add("peer/members", peer, closedLoop(peer.addr, connections, get("organization/list-members", fmt.Sprintf(`"total":%d`, orgSize))))
	s.add("peer/login", peer, closedLoop(peer.addr, connections, func(c *connection, person int) error {
		_, err := c.call("POST /api/auth/sign-in/email", "", credentials(person*baseUsers/tokensInUse), `"token"`)
		return err
	}))
	return nil
}
