"""Every released command, flag, flag value, environment variable and exit status."""

import shlex
import signal
import subprocess

import pytest
from released_command import BINARY, output, results, run

LANGUAGES = "text latex sympy singular macaulay2 maple mathematica c glsl rust json"
PREDICTORS = "auto curve resultant simplex box"
SAMPLINGS = "annulus unit-complex roots-of-unity integers coprime chebyshev"
ANGLES = "exponential half-angle"
SCALINGS = "equilibrated raw"
ARRAYS = (
    "support products samples points row_samples row_parts row_scaling column_scaling"
    " matrix singular_values kernel coefficients"
)
SMALL_PLOT = "--size 320x320 --resolution 16"
SMALL_STUDY = "stability CUBIC --trials 1"

CHOICES = {
    "equation CUBIC --method": "auto modular svd sylvester bezout mu-basis groebner",
    "equation CUBIC --predictor": PREDICTORS,
    "equation CUBIC --certify": "probable proof",
    "equation CUBIC --format": LANGUAGES,
    "equation CUBIC --float --format": LANGUAGES,
    "equation CUBIC --sampling": SAMPLINGS,
    "equation CIRCLE --angles": ANGLES,
    "equation CUBIC --scaling": SCALINGS,
    "equation CUBIC --columns": "terms predicted",
    "support CUBIC --predictor": PREDICTORS,
    "support CIRCLE --angles": ANGLES,
    "support CUBIC --format": "text json",
    "kernel CUBIC --predictor": PREDICTORS,
    "kernel CUBIC --support kernel-support.csv --support-as": "auto points vertices",
    "kernel CUBIC --sampling": SAMPLINGS,
    "kernel CIRCLE --angles": ANGLES,
    "kernel CUBIC --scaling": SCALINGS,
    "kernel CUBIC --columns": "terms predicted products",
    "kernel CUBIC --format": "text json npz mtx matrix-market csv",
    "kernel CUBIC --columns products --format mtx --array": ARRAYS,
    "kernel CUBIC --columns products --format csv --array": ARRAYS,
    f"{SMALL_STUDY} --sampling": f"{SAMPLINGS} annulus,integers",
    f"{SMALL_STUDY} --angles": f"{ANGLES} exponential,half-angle",
    f"{SMALL_STUDY} --scaling": f"{SCALINGS} equilibrated,raw",
    f"{SMALL_STUDY} --columns": "terms predicted terms,predicted",
    f"{SMALL_STUDY} --predictor": f"{PREDICTORS} curve,box",
    f"{SMALL_STUDY} --format": "text json csv svg",
    "approx PARABOLA --domain 0..1 --degree 2 --method": "gradient dokken",
    "approx PARABOLA --domain 0..1 --degree 2 --basis": "monomial bernstein",
    "approx PARABOLA --domain 0..1 --degree 2 --format": LANGUAGES,
    "patches inputs/arch.svg --format": "text json",
    "locate PARABOLA 1,1 --format": "text json csv",
    "intersect PARABOLA LINE --format": "text json",
    f"plot CUBIC {SMALL_PLOT} --view": "zero-set parametric newton",
    f"plot approx-curve.json {SMALL_PLOT} --view": "error",
    f"plot CUBIC {SMALL_PLOT} --format": "svg png",
    f"plot SADDLE {SMALL_PLOT} --format": "png obj stl",
    "plot CUBIC --view newton --predictor": PREDICTORS,
    "analyze CUBIC --format": "text json",
    "envelope FAMILY --format": LANGUAGES,
    "groebner SYSTEM --order": "grevlex lex",
    "groebner SYSTEM --certify": "probable proof",
    "groebner SYSTEM --format": LANGUAGES,
    "completions": "bash elvish fish powershell zsh",
    "equation CUBIC --max-memory": "500000000 500000k 500M 8G 1T 500MB 8GiB",
    "equation CUBIC --timeout": "60 60.5 60000ms 60s 10m 10min 1h",
}
"""The start of a command line, and the words that may end it."""

SYMBOLS = "--params u --set a=2"

FLAGS = [
    "CUBIC",
    "--seed 1 -q CUBIC",
    "--seed=1 equation CUBIC",
    f"equation SCALED {SYMBOLS}",
    "equation 'x = a*s; y = b*t; z = s*t' --params s,t --set a=2 --set b=1/3",
    "equation inputs/arch.svg --piece 1",
    "equation TWISTED --max-degree 2",
    "equation CUBIC --rows 2.5 --refine 10",
    f"support SCALED {SYMBOLS}",
    "support inputs/arch.svg --piece 1 --peel 1",
    "support CUBIC --no-count",
    "support CUBIC --symbolic --points",
    f"kernel SCALED {SYMBOLS}",
    "kernel inputs/arch.svg --piece 1 --rows 2.5 --vectors 2",
    "kernel CUBIC --support support-points.json --samples kernel-samples.csv",
    f"stability SCALED {SYMBOLS} --trials 1",
    "stability CUBIC PARABOLA --trials 1 --rows 1,2.5 --refine 0,1 --max-columns 100",
    "stability PARABOLA --trials 1 --sampling annulus --full",
    f"approx SCALED {SYMBOLS} --domain -1..1 --degree 2",
    "approx SADDLE --domain s=0..1 --domain t=-1..1 --degree 2",
    "approx PARABOLA --domain 0..1 --tolerance 1e-3 --max-degree 3 --max-parts 8",
    "approx CUBIC --domain 0..1 --peel 0",
    "approx inputs/cylinder.g2 --degree 2 --pieces 0-1,3 --joint",
    f"locate SCALED 1,2 0.5,1/2 {SYMBOLS}",
    "locate PARABOLA inputs/ellipse.csv",
    "locate PARABOLA --points inputs/ellipse.csv",
    "locate PARABOLA --point -1,1 --point 2,4 --domain -2..2 --tolerance 1e-6",
    "locate SADDLE 1,1,1 --domain s=0..2 --domain t=0..2",
    "locate inputs/arch.svg 1,1 --piece 0",
    f"intersect SCALED --ray -1,1:1,0 {SYMBOLS}",
    "intersect PARABOLA LINE --domain -3..3 --tolerance 1e-3",
    "intersect PARABOLA LINE --domain-a -3..3 --domain-b -2..0",
    "intersect inputs/arch.svg inputs/arch.svg --piece-a 0 --piece-b 1",
    f"plot SCALED {SYMBOLS} {SMALL_PLOT} --domain -1..1 --bounds -2..2 --title Parabola",
    f"plot SADDLE {SMALL_PLOT} --domain s=0..1 --domain t=0..1 --camera -30,20",
    f"plot PARABOLA {SMALL_PLOT} --bounds x=-1..1 --bounds y=0..1",
    f"plot inputs/arch.svg {SMALL_PLOT} --piece 1",
    f"analyze SCALED {SYMBOLS} --complete",
    "analyze inputs/arch.svg --piece 1",
    f"envelope 'y = a*u*x - u^2' {SYMBOLS}",
    f"groebner 'x = cos(u); y = a*sin(u)' {SYMBOLS}",
    "groebner 'x = s; y = t; z = s*t' --eliminate s,t",
    "man",
    "help",
    "-h",
    "--help",
    "-V",
    "--version",
]
"""Command lines that use the other flags, each in its released forms."""

COMMANDS = {
    "equation": "CUBIC",
    "support": "CUBIC",
    "kernel": "CUBIC",
    "stability": "CUBIC --trials 1",
    "approx": "PARABOLA --domain 0..1 --degree 2",
    "patches": "inputs/arch.svg",
    "locate": "PARABOLA 1,1",
    "intersect": "PARABOLA LINE",
    "plot": f"CUBIC {SMALL_PLOT} --format svg",
    "analyze": "CUBIC",
    "envelope": "FAMILY",
    "groebner": "SYSTEM",
    "completions": "bash",
    "man": "",
}
"""Every command, with the arguments of one short run."""


@pytest.mark.parametrize(
    "line", [f"{start} {word}" for start, words in CHOICES.items() for word in words.split()]
)
def test_a_value_is_accepted(line):
    assert output(line)


@pytest.mark.parametrize("line", FLAGS)
def test_flags_are_accepted(line):
    assert output(line)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_has_help(command):
    for line in (f"{command} -h", f"{command} --help", f"help {command}", f"man {command}"):
        assert command.encode() in output(line)


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    "flags",
    [
        "--seed 7 --threads 1 --max-memory 1G --timeout 100 --quiet --output",
        "--verbose --output",
        "-q -o",
        "-v -o",
    ],
)
def test_a_command_takes_the_common_flags(command, flags, tmp_path):
    path = tmp_path / "result"
    assert output(f"{command} {COMMANDS[command]} {flags} {shlex.quote(str(path))}") == b""
    assert path.read_bytes()


@pytest.mark.parametrize(
    ("line", "extension", "start"),
    [
        ("kernel CUBIC", "json", b"{"),
        ("kernel CUBIC", "npz", b"PK"),
        ("kernel CUBIC", "mtx", b"%%MatrixMarket matrix array real general"),
        ("kernel CUBIC", "csv", b"array,row,column,row_name,column_name,real,imag"),
        (SMALL_STUDY, "json", b"{"),
        (SMALL_STUDY, "csv", b"input,"),
        (SMALL_STUDY, "svg", b"<"),
        (f"plot CUBIC {SMALL_PLOT}", "svg", b"<"),
        (f"plot CUBIC {SMALL_PLOT}", "png", b"\x89PNG"),
    ],
)
def test_the_extension_chooses_the_format(line, extension, start, tmp_path):
    path = tmp_path / f"result.{extension}"
    output(f"{line} --output {shlex.quote(str(path))}")
    assert path.read_bytes().startswith(start)


def test_a_dash_is_standard_input_or_output():
    assert output("equation - --output -", stdin=b"x = t; y = t^2") == b"x^2 - y\n"
    assert output("locate PARABOLA --points -", stdin=b"1,1\n2,4\n").count(b"\n") == 2


def test_symbols_are_read_as_the_flags_say():
    (result,) = results("equation 'x = t; y = a*t^2 + b' --params t --set a=2")
    assert result["parameters"] == ["t"]
    assert result["variables"] == ["x", "y", "b"]
    assert result["polynomials"][0]["text"] == "2*x^2 - y + b"


@pytest.mark.parametrize("instructions", ["avx2", "portable"])
def test_the_choice_of_simd_leaves_the_result(instructions):
    environment = {"IMPLICITIZE_SIMD": instructions}
    assert output("CIRCLE", environment=environment) == b"x^2 + y^2 - 1\n"


@pytest.mark.parametrize(
    ("status", "line"),
    [
        (1, "equation missing.txt"),
        (1, "equation CUBIC --output missing/result.txt"),
        (2, "equation 'x = t; y = (t'"),
        (2, "equation CUBIC --no-such-flag"),
        (2, "equation CUBIC --method no-such-method"),
        (3, "equation 'x = s; y = t' --params s,t"),
        (3, "envelope 'y - 2 = t*(x - 1)'"),
        (3, "kernel 'x = t^30 + t; y = t^29 + 1' --max-memory 1k"),
    ],
)
def test_a_failure_has_its_exit_status(status, line):
    process = run(line)
    assert process.returncode == status
    assert process.stdout == b""
    assert process.stderr


def test_a_timeout_has_exit_status_3():
    # Standard input stays open, so the command cannot finish in time.
    with subprocess.Popen([BINARY, "-", "--timeout", "10ms"], stdin=subprocess.PIPE) as process:
        assert process.wait(timeout=60) == 3


def test_an_interrupt_has_exit_status_130_and_keeps_the_output(tmp_path):
    path = tmp_path / "result"
    path.write_text("earlier")
    with subprocess.Popen([BINARY, "-", "--output", path], stdin=subprocess.PIPE) as process:
        # This is more than a pipe holds, so the write ends only once the command is reading.
        process.stdin.write(b"\n" * 2**21)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        # A shell reports death by the signal as 130 too.
        assert process.wait(timeout=60) in (130, -signal.SIGINT)
    assert path.read_text() == "earlier"
