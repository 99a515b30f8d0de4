// Package chaos is the fault suite: three nodes, a NATS cluster, Postgres and an
// SMTP server are made to fail while clients record every answer, and the record
// is then checked against what Gatebook promises.
//
// The run needs the build tag chaos: see `task chaos`. The checkers' own tests always run.
package chaos
