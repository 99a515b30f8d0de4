package httpapi

import (
	"context"
	"math"
)

const (
	// maxPerTenant is how many of the node's requests in flight one organisation, user or network may have working or waiting.
	maxPerTenant = maxInFlight / 8
	// maxListsPerTenant bounds the memory that one tenant's slow readers hold.
	maxListsPerTenant = 32
)

// shares divides a node's connections, hash workers and memory among its callers.
// Both the user and the organisation count, because either can have many of the other.
type shares struct {
	admitted, ofUser, ofOrg *queues
	// A network's first request goes straight to the hash workers. Its further ones share spareHashing with those of all others.
	hashing, firstHashing, spareHashing *queues
	// crowd counts requests by network once the node is half full, before anyone is identified.
	crowd *queues

	openLists                    *queues
	stepsOfTenant, stepsOfAnyone *queues
}

func newShares(poolSize, hashWorkers int) shares {
	return shares{
		admitted: newQueues(maxPerTenant, maxPerTenant),
		ofUser:   newQueues(poolSize/8, maxPerTenant),
		ofOrg:    newQueues(poolSize/4, maxPerTenant),

		// One more than the workers keeps them busy while a request is at the database.
		hashing:      newQueues(hashWorkers+1, maxPerTenant),
		firstHashing: newQueues(1, 1),
		spareHashing: newQueues(hashWorkers, math.MaxInt),
		crowd:        newQueues(maxInFlight/4, maxInFlight/4),

		openLists:     newQueues(maxListsPerTenant, maxPerTenant),
		stepsOfTenant: newQueues(1, math.MaxInt),
		// Long reads may keep half of the cores busy.
		stepsOfAnyone: newQueues(min(poolSize/4, hashWorkers/2), math.MaxInt),
	}
}

func (s *shares) enterHashing(ctx context.Context, network string) (leave func(), err error) {
	leaveOwn, err := s.hashing.enter(ctx, network)
	if err != nil {
		return nil, err
	}
	leaveTurn, err := s.firstHashing.enter(ctx, network)
	if err != nil {
		leaveTurn, err = s.spareHashing.enter(ctx, "")
	}
	if err != nil {
		leaveOwn()
		return nil, err
	}
	return func() {
		leaveTurn()
		leaveOwn()
	}, nil
}

// tenantKeys names a signed-in caller, or an operator's token, to the queues.
func (r *request) tenantKeys() (user, org string) {
	if r.operator != nil {
		return "token " + r.operator.Name, "operator " + r.operator.Name
	}
	return "user " + string(r.principal.User.ID[:]), "org " + string(r.principal.Org.ID[:])
}

// awaitShare waits until the caller has less than their share of the node at work. It holds until the handler returns.
func (r *request) awaitShare() (err error) {
	var places []place
	switch {
	case r.settings.Unlimited:
		return nil
	case r.operator != nil:
		_, token := r.tenantKeys()
		places = []place{{r.shares.ofOrg, token}}
	case r.principal != nil:
		user, org := r.tenantKeys()
		places = []place{{r.shares.admitted, org}, {r.shares.ofUser, user}, {r.shares.ofOrg, org}}
	case r.route.hashes:
		_, network := r.client()
		r.leaveShare, err = r.shares.enterHashing(r.ctx, network)
		return err
	}
	r.leaveShare, err = enterAll(r.ctx, places...)
	return err
}

// endShare is called early by a handler that goes on in steps.
func (r *request) endShare() {
	if r.leaveShare != nil {
		r.leaveShare()
		r.leaveShare = nil
	}
}

// step runs one short part of a long read. Tenants take turns, however many reads each has open.
func (r *request) step(ctx context.Context, read func(context.Context) error) error {
	user, org := r.tenantKeys()
	leave, err := enterAll(ctx, place{r.shares.stepsOfTenant, user}, place{r.shares.stepsOfTenant, org}, place{r.shares.stepsOfAnyone, ""})
	if err != nil {
		return err
	}
	defer leave()
	// A download may last an hour, but a statement that hangs must not keep its turn that long.
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	return read(ctx)
}
