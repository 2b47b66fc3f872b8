"""Passes if the scenario's expectations are met. Run it with `python3 -m unittest`, or pytest."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SKOPOS = shutil.which("skopos") or r"""@PREFIX@/bin/skopos"""


class ScenarioTest(unittest.TestCase):
    def test_meets_its_expectations(self) -> None:
        scenario = Path(__file__).with_name("my-stage.yaml")
        with tempfile.TemporaryDirectory() as folder:
            run = subprocess.run([SKOPOS, "run", scenario, "--out", folder])
        self.assertEqual(run.returncode, 0)
