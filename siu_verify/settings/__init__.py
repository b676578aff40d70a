"""The parts of a scenario, validated."""
