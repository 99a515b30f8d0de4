package bus

import (
	"cmp"
	"strings"
)

// The names that an installation has unless GATEBOOK_NATS_NAME gives it others.
const (
	defaultName = "gatebook"
	// StreamName is the stream of published events.
	StreamName = "GATEBOOK"
	// Topic is the prefix of every subject. The event's type follows it.
	Topic = defaultName + topicSuffix

	topicSuffix = ".events"
)

// Subject is where events of one type are published under the default name.
func Subject(eventType string) string { return Topic + "." + eventType }

// Name keeps apart the installations that share a NATS account. The zero Name is the default one.
type Name string

func (n Name) String() string { return cmp.Or(string(n), defaultName) }

// Stream is the name of the installation's stream.
func (n Name) Stream() string { return strings.ToUpper(n.String()) }

// Topic is the prefix of the installation's subjects.
func (n Name) Topic() string { return n.String() + topicSuffix }

// AllSubjects matches every event of the installation.
func (n Name) AllSubjects() string { return n.Topic() + ".>" }

func nameOfTopic(topic string) Name { return Name(strings.TrimSuffix(topic, topicSuffix)) }
