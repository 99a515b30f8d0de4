//go:build bench

package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"strconv"

	"github.com/gofiber/fiber/v2"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats-server/v2/server"
)

// helpers are the servers that this program runs as processes of their own. Each takes a port and one more argument.
var helpers = map[string]func(args []string) error{"fiber": serveFiber, "nats": serveNATS}

func (l *lab) serveHelper(name, kind, argument string) (*process, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return l.serve(name, func(port int) *exec.Cmd { return exec.Command(self, kind, strconv.Itoa(port), argument) })
}

type person struct {
	ID    int    `json:"id"`
	Email string `json:"email"`
	Name  string `json:"name"`
}

func serveFiber(args []string) error {
	pool, err := pgxpool.New(context.Background(), args[1]+"&pool_max_conns=16")
	if err != nil {
		return err
	}
	app := fiber.New(fiber.Config{DisableStartupMessage: true})
	app.Get("/bare", func(c *fiber.Ctx) error { return c.JSON(person{ID: 1, Email: "person1@example.com", Name: "Person 1"}) })
	app.Get("/select/:id", func(c *fiber.Ctx) error {
		var p person
		id, err := c.ParamsInt("id")
		if err == nil {
			err = pool.QueryRow(context.Background(), `SELECT id, email, name FROM people WHERE id = $1`, id).Scan(&p.ID, &p.Email, &p.Name)
		}
		if err != nil {
			return err
		}
		return c.JSON(p)
	})
	return app.Listen("127.0.0.1:" + args[0])
}

func serveNATS(args []string) error {
	port, err := strconv.Atoi(args[0])
	if err != nil {
		return err
	}
	nats, err := server.NewServer(&server.Options{Host: "127.0.0.1", Port: port, JetStream: true, StoreDir: args[1]})
	if err != nil {
		return err
	}
	nats.Start()
	nats.WaitForShutdown()
	return errors.New("NATS stopped")
}
