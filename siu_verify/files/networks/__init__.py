"""Reading networks from users' files."""

from siu_verify.files.network_options import READER_OPTIONS
from siu_verify.files.networks.reader import read_network

__all__ = ["READER_OPTIONS", "read_network"]
