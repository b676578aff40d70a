"""Reading networks from users' files."""

from siu_verify.files.networks.reader import read_network

__all__ = ["read_network"]
