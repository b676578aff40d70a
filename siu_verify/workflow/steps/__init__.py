"""The jobs of the Snakefiles. Each is a function of its settings, inputs and outputs."""

from typing import Any

Settings = dict[str, Any]

DIGITS = 6
"""Significant digits in the workflow's tables: few enough to be the same on other processors."""
