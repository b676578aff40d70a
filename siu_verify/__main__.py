"""`python -m siu_verify` is the `siu-verify` command."""

import sys

from siu_verify.cli import main

if __name__ == "__main__":
    sys.exit(main())
