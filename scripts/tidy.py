"""Runs clang-tidy on the files of a build, skipping those that passed before as they are now.

A pass is remembered outside the checkout, under a hash of the tool, its settings, the compiler
flags and every file that the source includes, so it also serves another clone.
"""

import argparse
import functools
import hashlib
import json
import os
import shlex
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CLANG = "clang++-22"
TIDY = "clang-tidy-22"
ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "skopos" / "tidy"


def compiler_flags(command: str) -> list[str]:
    """Keeps what decides how a file is parsed; GCC's precompiled header is no use to Clang."""
    words = shlex.split(command)
    flags = []
    for before, word in zip(words, words[1:]):
        if word.startswith(("-D", "-I", "-std=", "-isystem")) or before == "-isystem":
            flags.append(word)
    return flags


@functools.cache
def file_hash(path: str) -> bytes:
    return hashlib.sha256(Path(path).read_bytes()).digest()


@functools.cache
def tool_hash() -> bytes:
    version = subprocess.run([TIDY, "--version"], capture_output=True, check=True).stdout
    return version.split(b"\n")[0] + file_hash(str(ROOT / ".clang-tidy")) + file_hash(__file__)


def verdict_file(source: Path, flags: list[str]) -> Path:
    rule = subprocess.run(["g++", *flags, "-M", source], capture_output=True, text=True).stdout
    digest = hashlib.sha256(tool_hash() + file_hash(str(source)))
    digest.update(" ".join(flags).replace(str(ROOT), "").encode())
    for included in shlex.split(rule.replace("\\\n", " "))[1:]:
        digest.update(file_hash(included))
    return CACHE / digest.hexdigest()


class Precompiled:
    """The build's precompiled headers, made again for Clang on first use."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.lock = threading.Lock()

    def flags_for(self, source: Path, flags: list[str]) -> list[str]:
        name = "skopos_test_pch" if source.is_relative_to(ROOT / "tests") else "skopos_pch"
        header = self.folder / f"{name}.pch"
        # A header made with a macro serves only the sources that define it too.
        shared = [flag for flag in flags if not flag.startswith("-D") or flag.startswith("-DEIGEN")]
        if "-DEIGEN_MAX_ALIGN_BYTES=16" not in shared:
            return flags
        with self.lock:
            if not header.exists():
                text = ROOT / "cmake" / "pch" / f"{name}.hpp"
                options = ["-x", "c++-header", "-fpch-instantiate-templates", "-w", "-DNDEBUG"]
                subprocess.run([CLANG, *shared, *options, text, "-o", header], check=True)
        return [*flags, "-DNDEBUG", "-include-pch", str(header)]


def passes(precompiled: Precompiled, source: Path, flags: list[str]) -> bool:
    verdict = verdict_file(source, flags)
    if verdict.exists():
        return True
    command = [TIDY, "--quiet", str(source), "--", *precompiled.flags_for(source, flags)]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
        return False
    CACHE.mkdir(parents=True, exist_ok=True)
    verdict.touch()
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("under", type=Path, nargs="*", default=[ROOT], help="files or folders")
    arguments = parser.parse_args()

    sources = {}
    for entry in json.loads((arguments.build / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        wanted = any(source.is_relative_to(path.resolve()) for path in arguments.under)
        if wanted and not source.is_relative_to(arguments.build.resolve()):
            sources[source] = compiler_flags(entry["command"])
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(arguments.jobs) as pool:
        check = functools.partial(passes, Precompiled(Path(folder)))
        passed = sum(pool.map(check, sources.keys(), sources.values()))
    print(f"clang-tidy: {passed} of {len(sources)} files pass", file=sys.stderr)
    return 0 if sources and passed == len(sources) else 1


if __name__ == "__main__":
    sys.exit(main())
