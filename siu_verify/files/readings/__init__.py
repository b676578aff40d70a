"""Reading users' logs of readings, with the parts that read networks' tables."""
