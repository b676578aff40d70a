"""A certificate as a theorem that Coq checks."""
