"""Pictures as other programs read them: Pillow, an XML parser and a terminal."""

import io
import os
import pty
import subprocess
from xml.etree import ElementTree

from PIL import Image

BINARY = os.environ["IMPLICITIZE"]
SPHERE = "x = cos(u) cos(v); y = sin(u) cos(v); z = sin(v)"


def plot(*arguments):
    return subprocess.run([BINARY, "plot", *arguments], capture_output=True, check=True).stdout


def count(png, wanted):
    """The pixels above the legend that have a wanted colour, and their box."""
    image = Image.open(io.BytesIO(png)).convert("RGB").crop((0, 0, 720, 560))
    data = image.tobytes()
    mask = bytes(wanted(*pixel) for pixel in zip(data[::3], data[1::3], data[2::3], strict=True))
    return sum(mask), Image.frombytes("L", image.size, mask).getbbox()


def is_blue(red, _green, blue):
    return blue > red + 30


def is_orange(red, _green, blue):
    return red > blue + 15


def test_a_sphere_is_a_disc_with_no_other_zeros():
    png = plot(SPHERE)
    area, (left, top, right, bottom) = count(png, is_blue)
    assert abs((right - left) - (bottom - top)) <= 2
    assert abs(area / ((right - left) * (bottom - top)) - 0.785) < 0.015
    assert count(png, is_orange)[0] < area / 500


def test_the_rest_of_the_sphere_shows_beside_a_part():
    png = plot(
        SPHERE,
        "--domain",
        "u=0..pi,v=-pi/2..pi/2",
        "--bounds=-1.2..1.2",
        "--camera=0,0",
    )
    assert abs(count(png, is_orange)[0] / count(png, is_blue)[0] - 1) < 0.05


def test_a_title_stays_text():
    svg = ElementTree.fromstring(plot("x = t; y = t^2", "--title", "a < b & c"))
    assert svg.findtext("{http://www.w3.org/2000/svg}title") == "a < b & c"


def test_binary_goes_to_a_file_but_not_to_a_terminal(tmp_path):
    leader, follower = pty.openpty()
    command = [BINARY, "plot", SPHERE, "--resolution=8"]
    refused = subprocess.run(command, stdout=follower, stderr=subprocess.PIPE, check=False)
    for name in ["ball", "ball.STL"]:
        subprocess.run([*command, "-o", tmp_path / name], stdout=follower, check=True)
    os.close(follower)
    os.close(leader)
    assert refused.returncode == 2
    assert b"--output" in refused.stderr
    assert (tmp_path / "ball").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "ball.STL").stat().st_size % 50 == 84 % 50
