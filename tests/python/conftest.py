"""These tests use the package in the build folder. tests/packages covers what pip installs."""

import os
import sys
from pathlib import Path

BUILD = Path(__file__).resolve().parents[2] / os.environ.get("BLOCKSHOP_BUILD", "build")
sys.path.insert(0, str(BUILD / "python"))
