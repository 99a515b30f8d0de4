package domain

// ErrLedgerContradicted refuses to sign a history that differs from one that was signed or published before.
var ErrLedgerContradicted = refusal(Conflicting, "LEDGER_CONTRADICTED",
	"The log contradicts what was signed or published before. No checkpoint is signed until a restore is recorded, or the operator acknowledges the rewrite.")
