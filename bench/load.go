//go:build bench

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"net"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/valyala/fasthttp"
	"golang.org/x/sync/errgroup"
)

const answerTimeout = 30 * time.Second

// connection is a lean HTTP/1.1 client, because the load shares the cores with what it measures.
type connection struct {
	net.Conn
	reader   *bufio.Reader
	request  []byte
	response fasthttp.Response
}

func dial(addr string) (*connection, error) {
	conn, err := net.Dial("tcp", addr)
	if err != nil {
		return nil, err
	}
	return &connection{Conn: conn, reader: bufio.NewReaderSize(conn, 32<<10)}, nil
}

// send returns the status and the body, which is valid until the next call. The header is lines without
// the last line end, or empty. A body is JSON unless the header begins with another type.
func (c *connection) send(target, header, body string) (int, []byte, error) {
	r := append(append(c.request[:0], target...), " HTTP/1.1\r\nHost: 127.0.0.1\r\n"...)
	if header != "" {
		r = append(append(r, header...), "\r\n"...)
	}
	if body != "" {
		if !strings.HasPrefix(header, "Content-Type:") {
			r = append(r, "Content-Type: application/json\r\n"...)
		}
		r = append(strconv.AppendInt(append(r, "Content-Length: "...), int64(len(body)), 10), "\r\n"...)
	}
	c.request = append(append(r, "\r\n"...), body...)
	if _, err := c.Write(c.request); err != nil {
		return 0, nil, err
	}
	err := c.response.Read(c.reader)
	return c.response.StatusCode(), c.response.Body(), err
}

// call is send that fails unless the answer is a success and holds the wanted text.
func (c *connection) call(target, header, body, want string) ([]byte, error) {
	status, answer, err := c.send(target, header, body)
	if err == nil && (status/100 != 2 || !bytes.Contains(answer, []byte(want))) {
		err = fmt.Errorf("%s: got %d %.300s, want a success with %s", target, status, answer, want)
	}
	return answer, err
}

// operation makes one request as one of the people in use. No two connections share a person.
type operation func(c *connection, person int) error

// closedLoop keeps each connection busy for the length of the run.
func closedLoop(addr string, count int, op operation) func(time.Duration) (sample, error) {
	return func(length time.Duration) (sample, error) {
		started := time.Now()
		latencies, err := onConnections(addr, count, length, func(c *connection, index int) (own []time.Duration, err error) {
			for person, now := index, time.Now(); err == nil && now.Sub(started) < length; {
				err = op(c, person)
				before := now
				now = time.Now()
				own = append(own, now.Sub(before))
				if person += count; person >= tokensInUse {
					person = index
				}
			}
			return own, err
		})
		return sample{rate: float64(len(latencies)) / time.Since(started).Seconds(), p99: p99(latencies)}, err
	}
}

// openLoop sends at a fixed rate, and counts each latency from when its request was due.
func openLoop(addr string, perSecond int, length time.Duration, op operation) (sample, error) {
	started := time.Now()
	latencies, err := paced(addr, perSecond, length, op)
	return sample{rate: float64(len(latencies)) / time.Since(started).Seconds(), p99: p99(latencies)}, err
}

func paced(addr string, perSecond int, length time.Duration, op operation) ([]time.Duration, error) {
	var next atomic.Int64
	started := time.Now()
	return onConnections(addr, connections, length, func(c *connection, _ int) (own []time.Duration, err error) {
		for err == nil {
			n := next.Add(1)
			offset := time.Duration(n) * time.Second / time.Duration(perSecond)
			if offset > length {
				break
			}
			due := started.Add(offset)
			time.Sleep(time.Until(due))
			err = op(c, int(n%tokensInUse))
			own = append(own, time.Since(due))
		}
		return own, err
	})
}

// forEveryone runs an operation once for each person in use.
func forEveryone(addr string, op operation) error {
	const few = 8
	_, err := onConnections(addr, few, 10*time.Minute, func(c *connection, index int) (_ []time.Duration, err error) {
		for person := index; err == nil && person < tokensInUse; person += few {
			err = op(c, person)
		}
		return nil, err
	})
	return err
}

func onConnections(addr string, count int, length time.Duration, work func(*connection, int) ([]time.Duration, error)) ([]time.Duration, error) {
	var group errgroup.Group
	latencies := make([][]time.Duration, count)
	for i := range count {
		group.Go(func() error {
			c, err := dial(addr)
			if err != nil {
				return err
			}
			defer c.Close()
			if err := c.SetDeadline(time.Now().Add(length + answerTimeout)); err != nil {
				return err
			}
			latencies[i], err = work(c, i)
			return err
		})
	}
	err := group.Wait()
	return slices.Concat(latencies...), err
}

// stringField cuts a string out of JSON without the cost of parsing it.
func stringField(body []byte, name string) string {
	_, rest, _ := bytes.Cut(body, []byte(`"`+name+`":"`))
	value, _, _ := bytes.Cut(rest, []byte(`"`))
	return string(value)
}
