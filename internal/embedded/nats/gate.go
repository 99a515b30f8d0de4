package nats

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

const (
	// maxRequest is ample for a reader, who sends only requests and acknowledgements.
	maxRequest = 64 << 10
	// refusedPrefix is a subject that no reader may publish under, so that
	// the server reports a refusal in its own way, as a permissions violation.
	refusedPrefix = "refused."
	// lastWordsTimeout ends the final write to a client that has stopped reading.
	lastWordsTimeout = 10 * time.Second
)

var errProtocol = errors.New("not the NATS client protocol")

// gate is a proxy between outside clients and the server. Permissions alone would let a client name an
// event subject as its reply subject, and the stream would store the server's answer.
type gate struct {
	listener net.Listener
	cancel   context.CancelFunc
	running  sync.WaitGroup
}

func openGate(listener net.Listener, inner nats.InProcessConnProvider, logger *slog.Logger) *gate {
	ctx, cancel := context.WithCancel(context.Background())
	g := &gate{listener: listener, cancel: cancel}
	g.running.Go(func() {
		for {
			client, err := listener.Accept()
			switch {
			case errors.Is(err, net.ErrClosed):
				return
			case err != nil:
				logger.Warn("embedded NATS cannot accept a client", "error", err)
				time.Sleep(100 * time.Millisecond)
			default:
				g.running.Go(func() { g.serve(ctx, client, inner) })
			}
		}
	})
	return g
}

func (g *gate) close() {
	g.cancel()
	_ = g.listener.Close()
	g.running.Wait()
}

// serve ends when either side hangs up or breaks the protocol.
func (g *gate) serve(ctx context.Context, client net.Conn, inner nats.InProcessConnProvider) {
	defer client.Close()
	upstream, err := inner.InProcessConn()
	if err != nil {
		return
	}
	defer upstream.Close()
	defer context.AfterFunc(ctx, func() { _, _ = client.Close(), upstream.Close() })()
	g.running.Go(func() {
		forwardCommands(client, upstream)
		// The client's connection stays open for the server's final message, such as why it was refused.
		_, _ = upstream.Close(), client.SetWriteDeadline(time.Now().Add(lastWordsTimeout))
	})
	_, _ = io.Copy(client, upstream)
}

func forwardCommands(client io.Reader, upstream io.Writer) {
	for commands := bufio.NewReaderSize(client, server.MAX_CONTROL_LINE_SIZE); ; {
		command, err := nextCommand(commands)
		if err != nil {
			return
		}
		if _, err := upstream.Write(command); err != nil {
			return
		}
	}
}

// nextCommand parses one command and serialises it again, so the server cannot parse it differently.
func nextCommand(client *bufio.Reader) ([]byte, error) {
	raw, err := client.ReadSlice('\n')
	if err != nil {
		return nil, err
	}
	line := strings.TrimRight(string(raw), "\r\n")
	words := strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' })
	if len(words) == 0 || strings.Contains(line, "\r") {
		return nil, errProtocol
	}
	switch verb := strings.ToUpper(words[0]); verb {
	case "PING", "PONG":
		return []byte(verb + "\r\n"), nil
	case "CONNECT", "SUB", "UNSUB":
		_, arguments, _ := strings.Cut(line, words[0])
		return []byte(verb + arguments + "\r\n"), nil
	case "PUB", "HPUB":
		p, err := readPublication(client, words[1:], verb == "HPUB")
		if err != nil {
			return nil, err
		}
		if !p.harmless() {
			p = publication{subject: refusedPrefix + p.subject}
		}
		return fmt.Appendf(nil, "PUB %s %d\r\n%s\r\n", strings.TrimSuffix(p.subject+" "+p.reply, " "), len(p.payload), p.payload), nil
	}
	return nil, errProtocol
}

// publication has no headers: a reader needs none, and some make the server publish.
type publication struct {
	subject, reply string
	payload        []byte
}

// readPublication takes the arguments: subject, [reply], [header size], total size.
func readPublication(client io.Reader, arguments []string, hasHeader bool) (publication, error) {
	takeSize := func() int {
		if len(arguments) == 0 {
			return -1
		}
		size, err := strconv.Atoi(arguments[len(arguments)-1])
		if arguments = arguments[:len(arguments)-1]; err != nil {
			return -1
		}
		return size
	}
	total, header := takeSize(), 0
	if hasHeader {
		header = takeSize()
	}
	if header < 0 || total < header || total > maxRequest || len(arguments) < 1 || len(arguments) > 2 {
		return publication{}, errProtocol
	}
	body := make([]byte, total+2)
	if _, err := io.ReadFull(client, body); err != nil {
		return publication{}, err
	}
	if string(body[total:]) != "\r\n" {
		return publication{}, errProtocol
	}
	p := publication{subject: arguments[0], payload: body[header:total]}
	if len(arguments) == 2 {
		p.reply = arguments[1]
	}
	return p, nil
}
