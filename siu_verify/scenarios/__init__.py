"""A scenario: a problem with the estimator that is to solve it; and its files."""
