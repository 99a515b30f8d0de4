package core

// Notice is a hosted page that the server words itself, and that needs no script.
type Notice struct {
	Status int
	// Key begins the keys of its messages: KEY.title, KEY.text and, with a Link, KEY.link.
	Key string
	// Detail is for developers, and is not translated.
	Detail string
	// Link is where the button leads, and Host what the button says of it.
	Link, Host string
	// Follow makes the browser go there unasked.
	Follow bool
}
