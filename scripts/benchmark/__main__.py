"""Install the peers, build, measure, compare the answers, and rewrite docs/performance.md."""

import argparse
import importlib
import os
import sys
import tempfile
from pathlib import Path

from .harness import Bench, BenchmarkError, setup


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m scripts.benchmark", description=__doc__)
    add = parser.add_argument
    add("--only", action="append", choices=setup.topics(), help="one topic; may be repeated")
    add("--rows", action="append", metavar="GLOB", help="only these rows; implies --dry-run")
    add("--cases", type=Path, metavar="FOLDER", help="more inputs, in subfolders")
    add("--model", type=Path, metavar="FILE", help="the .bpt model of the cad topic")
    add("--models", type=Path, metavar="FOLDER", help="STEP and IGES files for the faces topic")
    add("--limit", type=float, metavar="SECONDS", help="one time limit for every run of a peer")
    add("--bin", type=Path, metavar="PATH", help="measure this binary and do not build it")
    add("--no-install", action="store_true", help="use this Python and the installed peers")
    add("--dry-run", action="store_true", help="print the tables and change no file")
    arguments = parser.parse_args()
    for folder in arguments.cases, arguments.models:
        if folder and not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    if arguments.model and not arguments.model.is_file():
        parser.error(f"{arguments.model} is not a file")
    if arguments.bin and not arguments.bin.is_file():
        parser.error(f"{arguments.bin} is not a file")
    if arguments.limit is not None and not arguments.limit > 0:
        parser.error("--limit takes a positive number")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    topics = arguments.only or setup.topics()
    if not arguments.no_install:
        python = setup.install(topics)
        os.execv(python, [str(python), "-m", str(__package__), *sys.argv[1:], "--no-install"])
    # These would hold a peer, or us, below its best.
    for name in "OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE", "IMPLICITIZE_SIMD", "RAYON_NUM_THREADS":
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(
            binary=(arguments.bin or setup.build("implicitize-cli", "implicitize")).resolve(),
            scratch=Path(scratch),
            cases=arguments.cases and arguments.cases.resolve(),
            model=arguments.model and arguments.model.resolve(),
            models=arguments.models and arguments.models.resolve(),
            rows=arguments.rows or ["*"],
            peer_limit=arguments.limit,
            writes=not (arguments.dry_run or arguments.rows),
        )
        bench.publish("machine", setup.describe_machine())
        for topic in topics:
            bench.log(f"== {topic}")
            importlib.import_module(f".{topic}", __package__).run(bench)


if __name__ == "__main__":
    try:
        main()
    except BenchmarkError as error:
        sys.exit(f"error: {error}")
