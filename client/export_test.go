package client

// PathInOrg is where a session from [Operator.InOrg] sends a call.
var PathInOrg = pathInOrg
