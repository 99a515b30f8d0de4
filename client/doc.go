// Package client calls Gatebook, and protects net/http handlers with its tokens.
// It needs only the standard library and golang-jwt.
//
// There are three kinds of caller:
//
//   - A [Client] makes the calls that need no credential, such as [Client.Login].
//   - A [Session] acts as one member, with tokens that it refreshes itself or with an API key.
//   - An [Operator] uses the operator's API.
//
// A [Verifier] checks the tokens that reach your own service, and [Verifier.Require]
// and [Verifier.RequirePermission] are its middleware. A [ResourceServer] does the same for
// the tokens that OAuth clients get for your API. [CloudEvent] is what Gatebook publishes.
//
// A refusal by the server is a [*Problem]. A sign-in that still needs a code is a
// [*Challenge]. Both are errors. In answers, null reads as the zero value. In
// changes, a nil field stays as it is and a pointer to the zero value clears it.
//
// Structs may gain fields, so write their literals with field names. Every type
// that has methods is safe for concurrent use.
package client
