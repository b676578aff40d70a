"""`simulate`, `certify` and `design`, and what they return."""
