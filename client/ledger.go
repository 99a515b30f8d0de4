package client

import (
	"context"
	"fmt"
	"io"
	"net/url"
	"strconv"
)

// maxNoteSize is far more than a key or a checkpoint needs.
const maxNoteSize = 64 << 10

// ConsistencyProof shows that a ledger has only grown. Package proof checks it.
type ConsistencyProof struct {
	// Hashes are in base64.
	Hashes []string `json:"hashes"`
}

// InclusionProof shows that an event is in a ledger. Package proof checks it.
type InclusionProof struct {
	// Index is the event's place among the ledger's leaves, from 0.
	Index int64 `json:"index"`
	// Hashes are in base64.
	Hashes []string `json:"hashes"`
}

// LedgerKey returns the key that opens checkpoints. Fetch it once and keep it: a forger would serve their own.
func (c *Client) LedgerKey(ctx context.Context) (string, error) {
	return fetchNote(ctx, c, get("/.well-known/gatebook-ledger-key", nil))
}

// Checkpoint returns the signed size and root of the organisation's ledger.
func (s *Session) Checkpoint(ctx context.Context) (string, error) {
	return fetchNote(ctx, s, get(authPath+"/ledger/checkpoint", nil))
}

// ConsistencyProof takes the sizes of two of the organisation's checkpoints.
func (s *Session) ConsistencyProof(ctx context.Context, from, to int64) (*ConsistencyProof, error) {
	return fetch[ConsistencyProof](ctx, s, consistencyCall(authPath, from, to))
}

// InclusionProof takes an event's position in the log, and the size of one of the organisation's checkpoints.
func (s *Session) InclusionProof(ctx context.Context, position, size int64) (*InclusionProof, error) {
	return fetch[InclusionProof](ctx, s, inclusionCall(authPath, position, size))
}

// Evidence writes the organisation's history and its checkpoint, as a ZIP file that package proof checks.
func (s *Session) Evidence(ctx context.Context, w io.Writer) error {
	return download(ctx, s, w, get(authPath+"/evidence", nil))
}

// Checkpoint returns the signed size and root of the installation's ledger.
func (o *Operator) Checkpoint(ctx context.Context) (string, error) {
	return fetchNote(ctx, o, get(operatorPath+"/ledger/checkpoint", nil))
}

// ConsistencyProof takes the sizes of two of the installation's checkpoints.
func (o *Operator) ConsistencyProof(ctx context.Context, from, to int64) (*ConsistencyProof, error) {
	return fetch[ConsistencyProof](ctx, o, consistencyCall(operatorPath, from, to))
}

// InclusionProof takes an event's position in the log, and the size of one of the installation's checkpoints.
func (o *Operator) InclusionProof(ctx context.Context, position, size int64) (*InclusionProof, error) {
	return fetch[InclusionProof](ctx, o, inclusionCall(operatorPath, position, size))
}

func consistencyCall(prefix string, from, to int64) call {
	return get(prefix+"/ledger/consistency", url.Values{"from": {strconv.FormatInt(from, 10)}, "to": {strconv.FormatInt(to, 10)}})
}

func inclusionCall(prefix string, position, size int64) call {
	return get(prefix+"/ledger/inclusion", url.Values{"position": {strconv.FormatInt(position, 10)}, "size": {strconv.FormatInt(size, 10)}})
}

func fetchNote(ctx context.Context, via sender, c call) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	answer, err := via.send(ctx, c)
	if err != nil {
		return "", err
	}
	defer answer.Body.Close()
	body, err := io.ReadAll(io.LimitReader(answer.Body, maxNoteSize))
	if err != nil {
		return "", fmt.Errorf("gatebook: read the answer to %s %s: %w", c.method, c.path, err)
	}
	return string(body), nil
}
