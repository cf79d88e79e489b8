"""``python -m tapian`` is the ``tapian`` command."""

import sys

from tapian.cli import main

if __name__ == "__main__":
    sys.exit(main())
