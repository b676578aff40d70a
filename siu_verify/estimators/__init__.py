"""Each estimator as one object, and the table that lists them."""
