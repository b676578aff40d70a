"""The means of checking: exact proof steps, high-precision runs and adversarial search."""
