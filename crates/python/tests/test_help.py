"""What `help()` shows: arguments, errors, examples that run, and a text for each attribute."""

import dataclasses
import doctest
import inspect
import re
import sys
import typing

import pytest

import implicitize

PUBLIC = [getattr(implicitize, name) for name in implicitize.__all__]
BUILDERS = {"bezier", "cloud", "nurbs", "points"}
COMMANDS = [x for x in PUBLIC if inspect.isfunction(x) and x.__name__ not in BUILDERS]
RESULTS = [x for x in PUBLIC if inspect.isclass(x) and not issubclass(x, dict | Exception)]


def keywords(function):
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind == parameter.VAR_KEYWORD:
            yield from typing.get_args(parameter.annotation)[0].__optional_keys__
        else:
            yield name


@pytest.mark.parametrize("function", COMMANDS, ids=lambda function: function.__name__)
def test_a_command_explains_its_keywords_and_errors(function):
    text = function.__doc__
    if "All those of `equation`" in text:
        text += implicitize.equation.__doc__
    assert {name for name in keywords(function) if not re.search(rf"\b{name}\b", text)} == set()
    assert "Raises:" in function.__doc__ and ">>>" in function.__doc__


@pytest.mark.parametrize("result", RESULTS, ids=lambda result: result.__name__)
def test_each_attribute_has_a_text(result):
    fields = dataclasses.fields(result) if dataclasses.is_dataclass(result) else []
    texts = {field.name: f"{field.name}:" in result.__doc__ for field in fields}
    for name, member in inspect.getmembers(result):
        if inspect.isdatadescriptor(member) or inspect.isfunction(member):
            texts[name] = inspect.getdoc(member)
    assert [name for name, text in texts.items() if not text and name[0] != "_"] == []


def test_the_examples_run():
    modules = [m for name, m in sys.modules.items() if name.partition(".")[0] == "implicitize"]
    results = [doctest.testmod(module, verbose=False) for module in modules]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) >= len(COMMANDS)
