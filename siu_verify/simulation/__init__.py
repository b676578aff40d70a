"""Running a problem."""
