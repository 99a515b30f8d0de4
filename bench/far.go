//go:build bench

package main

import (
	"errors"
	"io"
	"net"
	"strings"
	"time"
)

const addedRoundTrip = 2 * time.Millisecond

// addFar is another node on the base database, whose every answer from Postgres arrives late.
func (s *suite) addFar() error {
	if s.base == nil {
		return errors.New("it needs the part base")
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	s.closers = append(s.closers, listener.Close)
	go func() {
		for {
			node, err := listener.Accept()
			if err != nil {
				return
			}
			go carryLate(node, s.postgres.Host)
		}
	}()
	settings := s.base.settings
	near := settings["GATEBOOK_DATABASE_URL"]
	settings["GATEBOOK_DATABASE_URL"] = strings.Replace(near, s.postgres.Host, listener.Addr().String(), 1)
	node, err := s.base.startNode("far", "off", "--only", "api")
	settings["GATEBOOK_DATABASE_URL"] = near
	if err == nil {
		s.add("far/update", node, s.base.settled(closedLoop(node.addr, connections, s.base.update)))
		s.add("far/invite", node, s.base.invitations(node))
	}
	return err
}

// carryLate delays each read by the same time, however many are under way, as distance does.
func carryLate(node net.Conn, postgres string) {
	defer node.Close()
	server, err := net.Dial("tcp", postgres)
	if err != nil {
		return
	}
	go func() {
		defer server.Close()
		_, _ = io.Copy(server, node) // Either end notices a broken connection.
	}()
	type packet struct {
		data []byte
		due  time.Time
	}
	underWay := make(chan packet, 1024)
	go func() {
		defer close(underWay)
		for buffer := make([]byte, 64<<10); ; {
			n, err := server.Read(buffer)
			if err != nil {
				return
			}
			underWay <- packet{append([]byte(nil), buffer[:n]...), time.Now().Add(addedRoundTrip)}
		}
	}()
	for p := range underWay {
		time.Sleep(time.Until(p.due))
		_, _ = node.Write(p.data) // The copy above ends the connection.
	}
}
