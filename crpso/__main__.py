import sys

from crpso.cli import main

if __name__ == "__main__":
    sys.exit(main())
