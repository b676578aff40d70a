"""The ledger: every claim of the paper, and how far each is established."""
