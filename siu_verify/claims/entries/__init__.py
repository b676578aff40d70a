"""The claims themselves, grouped by subject. Each is a statement and its check."""
