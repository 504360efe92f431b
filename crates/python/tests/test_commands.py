"""The functions give what the commands print, and fail with the same messages."""

import pickle
import re

import pytest

import implicitize as im

FOLIUM, VASE, CYLINDER = "data/folium.txt", "data/cad/vase.bpt", "data/cad/cylinder.g2"
CARDIOID, SYSTEM = "data/cardioid.txt", "x = t^2; y = t^3 + s; s = t"

# The words of a command, and the same call in Python.
CALLS = [
    (f"equation|{FOLIUM}", lambda: im.equation(FOLIUM)),
    (
        f"equation|{FOLIUM}|--method=sylvester|--certify=proof|--set=a=2",
        lambda: im.equation(FOLIUM, method="sylvester", certify="proof", set={"a": 2}),
    ),
    (
        f"equation|{FOLIUM}|--sampling=chebyshev|--rows=3|--refine=5|--seed=4",
        lambda: im.equation(FOLIUM, sampling="chebyshev", rows=3, refine=5, seed=4),
    ),
    ("equation|(t,t^2,t^5)|--max-degree=2", lambda: im.equation("(t,t^2,t^5)", max_degree=2)),
    ("equation|(t,t^2,t^5)|--minimal", lambda: im.equation("(t,t^2,t^5)", minimal=True)),
    (f"equation|{FOLIUM}|--modulus=5", lambda: im.equation(FOLIUM, modulus=5)),
    (f"groebner|{SYSTEM}|--modulus=2", lambda: im.groebner(SYSTEM, modulus=2)),
    (f"equation|{FOLIUM}|--float", lambda: im.numerical_equation(FOLIUM)),
    (f"equation|{CYLINDER}", lambda: im.equations(CYLINDER)),
    (
        f"support|{FOLIUM}|--points|--predictor=simplex|--peel=1",
        lambda: im.support(FOLIUM, predictor="simplex", peel=1),
    ),
    (f"support|{FOLIUM}|--symbolic", lambda: im.support(FOLIUM, symbolic=True, points=False)),
    (
        f"kernel|{CARDIOID}|--angles=half-angle|--scaling=raw|--vectors=2",
        lambda: im.kernel(CARDIOID, angles="half-angle", scaling="raw", vectors=2),
    ),
    (
        f"approx|{VASE}|--pieces=4,5|--joint|--degree=2|--method=dokken",
        lambda: im.approx(VASE, pieces=[4, 5], joint=True, degree=2, method="dokken"),
    ),
    (
        "approx|(t,sin t)|--domain=0..3|--tolerance=1e-3|--max-degree=2",
        lambda: im.approx("(t,sin t)", domain=(0, 3), tolerance=1e-3, max_degree=2),
    ),
    (
        f"locate|{FOLIUM}|3/2, 3/2|0, 0|1, 0.25|--set=a=1|--domain=0..2",
        lambda: im.locate(FOLIUM, [["3/2", "3/2"], [0, 0], [1, 0.25]], set={"a": 1}, domain=(0, 2)),
    ),
    (
        "locate|data/circle.txt|data/cad/ellipse.csv|--tolerance=0.5",
        lambda: im.locate("data/circle.txt", "data/cad/ellipse.csv", tolerance=0.5),
    ),
    (
        f"intersect|{FOLIUM}|data/circle.txt|--set=a=1|--domain-b=0..2",
        lambda: im.intersect(FOLIUM, "data/circle.txt", set={"a": 1}, domain_b=(0, 2)),
    ),
    (
        f"intersect|{CYLINDER}|--ray=0,0,0.5:1,2,0",
        lambda: im.intersect(CYLINDER, ray=([0, 0, 0.5], [1, 2, 0])),
    ),
    (f"analyze|{FOLIUM}|--complete", lambda: im.analyze(FOLIUM, complete=True)),
    ("envelope|y = 2q x - q^2|--params=q", lambda: im.envelope("y = 2q x - q^2", params="q")),
    (
        f"groebner|{SYSTEM}|--order=lex|--eliminate=t",
        lambda: im.groebner(SYSTEM, order="lex", eliminate="t"),
    ),
]


@pytest.mark.parametrize(("words", "call"), CALLS, ids=[words for words, _ in CALLS])
def test_the_same_output(command, words, call):
    def printed(form):
        return command(*words.split("|"), f"--format={form}").stdout.decode()

    result = call()
    assert f"{result}\n" == printed("text")
    assert f"{result.to_json()}\n" == printed("json")
    if hasattr(result, "export"):
        other = "singular" if "--modulus" in words else "c"
        for form in ["csv", "mtx"] if words.startswith("kernel") else ["latex", other]:
            assert result.export(form) == printed(form)


def test_the_same_pieces(command):
    model = im.patches("data/cad/shell.igs")
    assert (model.units, model.objects, model.unused["line (type 110)"]) == ("inch", 2, 1)
    printed = command("patches", "data/cad/shell.igs", "--format=json").stdout.decode()
    assert f"{model.to_json()}\n" == printed
    assert im.equation(CYLINDER, piece=1) == im.equations(CYLINDER)[1]
    assert str(im.equation(im.patches(CYLINDER)[1])) == str(im.equations(CYLINDER)[1])


def test_the_same_study(command):
    def timeless(text):
        return re.sub(r'"seconds":[^,}]+', "", text)

    words = ["--sampling=coprime,annulus", "--scaling=raw", "--rows=1,2", "--trials=2", "--seed=3"]
    report = im.stability(
        FOLIUM, sampling=["coprime", "annulus"], scaling="raw", rows=[1, 2], trials=2, seed=3
    )
    printed = command("stability", FOLIUM, *words, "--format=json").stdout.decode()
    assert timeless(report.export("json")) == timeless(printed)


def test_the_same_pictures(command, tmp_path):
    words = ["--set=a=1", "--bounds=x=-3..3", "--size=400x320", "--title=Leaf"]
    options = {"set": {"a": 1}, "bounds": {"x": (-3, 3)}, "size": (400, 320), "title": "Leaf"}
    assert im.plot(FOLIUM, **options).data == command("plot", FOLIUM, *words).stdout
    mesh = im.plot(CYLINDER, piece=0, format="obj", resolution=8)
    mesh.save(tmp_path / "mesh.obj")
    printed = command("plot", CYLINDER, "--piece=0", "--format=obj", "--resolution=8").stdout
    assert (tmp_path / "mesh.obj").read_bytes() == printed
    with pytest.raises(im.InputError, match="no name for obj"):
        mesh.save(tmp_path / "mesh.png")


def test_every_command_has_a_function(command):
    listing = command("--help").stdout.decode().split("Commands:")[1].split("\n\n")[0]
    commands = set(re.findall(r"^  (\w+)", listing, re.MULTILINE))
    assert commands - set(im.__all__) == {"completions", "man", "help"}


@pytest.mark.parametrize(
    ("text", "options", "kind", "builtin"),
    [
        ("no-such-file.txt", {}, im.FileError, OSError),
        ("x = t\ny = 1/2t", {}, im.InputError, ValueError),
        ("x = s; y = t; params: s, t", {}, im.NoAnswerError, Exception),
        ("data/bicubic.txt", {"max_memory": 1000}, im.LimitError, Exception),
    ],
)
def test_the_same_errors(command, text, options, kind, builtin):
    with pytest.raises(kind) as caught:
        im.equation(text, **options)
    error, words = caught.value, [f"--{k.replace('_', '-')}={v}" for k, v in options.items()]
    assert isinstance(error, builtin)
    cause, _, advice = str(error).partition("help:")
    assert command(text, *words).stderr.decode().startswith(f"error: {cause}")
    assert "--" not in advice
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), vars(copy)) == (kind, str(error), vars(error))
    assert (error.location or [None])[0] == (2 if kind is im.InputError else None)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "guess"}, "unknown method `guess`"),
        ({"seed": -1}, "`seed`"),
        ({"threads": 0}, "`threads`"),
        ({"timeout": -2}, "`timeout`"),
        ({"max_degree": "two"}, "`max_degree`"),
        ({"method": "bezout", "rows": 3}, "method svd"),
        ({"piece": 0}, "no pieces"),
    ],
    ids=str,
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(im.InputError, match=cause):
        im.equation(FOLIUM, **options)


def test_a_misspelt_option_is_no_silent_default():
    with pytest.raises(TypeError, match="metod"):
        im.equation(FOLIUM, metod="svd")
    with pytest.raises(TypeError, match="tolerence"):
        im.approx(VASE, tolerence=1e-3)


def test_a_model_with_several_pieces_points_to_equations():
    with pytest.raises(im.InputError, match="`equations`"):
        im.equation(CYLINDER)


def test_pieces_that_fail_do_not_lose_the_others():
    line, cubic = im.bezier([[0, 0], [1, 1]]), im.bezier([[0, 0], [1, 2], [2, -2], [3, 1]])
    with pytest.raises(im.PartialError, match="piece 1") as caught:
        im.approx([line, cubic, line], tolerance=1e-9, max_degree=1, max_parts=1)
    error = pickle.loads(pickle.dumps(caught.value))
    assert [fit.piece for fit in error.results] == [0, 2]
    assert len(error.failures) == 1


def test_notes_are_logged(command, caplog):
    text = "x = 1/2 t; y = t^2"
    im.equation(text, quiet=True)
    assert not caplog.messages
    im.equation(text)
    assert [f"note: {note}\n" for note in caplog.messages] == [command(text).stderr.decode()]


def test_a_result_over_a_prime_field_is_not_taken_for_a_real_one():
    cusp = pickle.loads(pickle.dumps(im.equation("x = t^2; y = t^3 + 8", modulus=7)))
    assert cusp.modulus == cusp.polynomial.modulus == 7
    assert cusp.export("singular").startswith("ring R = 7,")
    assert "x^3 - (y + 6)^2" in im.groebner(cusp)
    uses = [cusp, cusp.gradient, cusp.polynomial, lambda points: im.locate(cusp, points)]
    for use in uses:
        with pytest.raises(im.InputError, match="modulo 7"):
            use([[1.0, 2.0]])
    with pytest.raises(im.InputError, match="one field"):
        im.groebner(cusp, modulus=5)
