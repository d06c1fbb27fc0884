"""The blockshop command. The program takes this process's place, and so gets its signals itself."""

import os
import sys
from pathlib import Path

from blockshop import _core

EXIT_MACHINE_FAILURE = 3


def main() -> None:
    program = Path(_core.__file__).with_name("bin") / "blockshop"
    if not program.exists():
        print(
            "error: this package was built without the command, which needs CLI11 and Boost.Serialization "
            "(libcli11-dev and libboost-serialization-dev). Install them, and then the package again.",
            file=sys.stderr,
        )
        sys.exit(EXIT_MACHINE_FAILURE)
    os.execv(program, ["blockshop", *sys.argv[1:]])


if __name__ == "__main__":
    main()
