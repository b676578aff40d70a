"""Networks, gains, thresholds, attacks and scenarios: no printing, plotting or files."""
