package eventstore

// Waiting is the number of appends that the writer has not picked up.
func (s *Store) Waiting() int { return len(s.queue) }

// Rehash does what someone who rewrites history would.
var Rehash = chainHash

// MaxWaiting is the length of the queue.
const MaxWaiting = maxWaiting
