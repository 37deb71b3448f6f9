"""The ways to build a benchmark and its twins, and the tables that list the benchmarks."""

import csv
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

RUNTIME = Path(__file__).resolve().parent.parent / "hope-rt"
ROUTES = ["crate", "build"]


def read_table(path: Path) -> list[dict[str, str]]:
    with open(path, newline="") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def seconds_for(command: Sequence[str | Path]) -> float:
    """CPU seconds of a command, with all that it starts."""
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(map(str, command))}: failed")
    return usage.ru_utime + usage.ru_stime


class Builder:
    """Builds in a scratch folder, where the runtime of each route is compiled beforehand."""

    def __init__(self, hope2rs: str, scratch: Path, routes: Sequence[str], flags: Sequence[str] = ()):
        self.hope2rs, self.crate, self.flags = hope2rs, scratch / "crate", flags
        os.environ["HOPE2RS_CACHE"] = str(scratch / "cache")
        (self.crate / "src").mkdir(parents=True)
        (self.crate / "Cargo.toml").write_text(
            '[package]\nname = "timed"\nversion = "0.0.0"\nedition = "2024"\n'
            f"[dependencies]\nhope-rt.path = '{RUNTIME}'\n[workspace]\n")
        (scratch / "first.hop").write_text("write [1];")
        for route in routes:
            self.build(route, scratch / "first.hop", scratch / "first")

    def build(self, route: str, source: Path, executable: Path) -> float:
        """Returns the CPU seconds. A crate has Cargo's own release profile, and no flags."""
        if route == "build":
            return seconds_for([self.hope2rs, "build", *self.flags, source, "-o", executable])
        seconds = seconds_for([self.hope2rs, *self.flags, source, "-o", self.crate / "src/main.rs"])
        seconds += seconds_for(["cargo", "build", "--quiet", "--release", "--manifest-path",
                                self.crate / "Cargo.toml", "--target-dir", self.crate / "target"])
        shutil.copy(self.crate / "target/release/timed", executable)
        return seconds


def build_twin(source: Path, executable: Path) -> float:
    """Builds a twin in Haskell or in Rust, and returns the CPU seconds."""
    if source.suffix == ".rs":
        return seconds_for(["rustc", "-Copt-level=3", "--edition=2024", source, "-o", executable])
    return seconds_for(["ghc", "-O2", "-v0", "-outputdir", f"{executable}.d", source, "-o", executable])
