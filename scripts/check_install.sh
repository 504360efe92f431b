#!/usr/bin/env bash
# Installs the committed tree in each documented way, and runs the main job in a fresh folder.
#
#     scripts/check_install.sh [cargo-git] [crates] [pip-git] [wheel]     (default: all four)
#
# It needs cargo, git, Python 3.11 or later as $PYTHON or python3, and the package registries.
set -euo pipefail

repository=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
commit=$(git -C "$repository" rev-parse HEAD)
python=${PYTHON:-python3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The commands are those of docs/install.md. What is checked is that they have all they need, so
# they do not optimize, and they share the crates that they have in common.
export CARGO_TARGET_DIR=$scratch/target CARGO_PROFILE_RELEASE_OPT_LEVEL=0
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
unset PYTHONPATH

folium='x = 3a t/(1 + t^3); y = 3a t^2/(1 + t^3)'

# Runs a command on the folium in an empty folder, and compares what it prints with the equation.
expect_folium() {
    local found
    found=$(cd "$(mktemp -d "$scratch/run.XXXXXX")" && "$@" "$folium")
    if [ "$found" != 'x^3 + y^3 - 3*a*x*y' ]; then
        echo "error: $1 printed: $found" >&2
        exit 1
    fi
}

# The files of the commit and no others, in a new folder.
export_tree() {
    mkdir "$1"
    git -C "$repository" archive "$commit" | tar -x -C "$1"
}

# Installs a requirement in a new environment, which then has NumPy and no optional package.
expect_package() {
    "$python" -m venv "$1"
    "$1/bin/python" -m pip install --no-compile "$2"
    expect_folium "$1/bin/python" -I -c '
import importlib.resources, sys
import implicitize

files = importlib.resources.files(implicitize)
assert (files / "py.typed").is_file() and (files / "_native.pyi").is_file()
folium = implicitize.equation(sys.argv[1])
assert abs(folium(1.5, 1.5, a=1)) < 1e-12
print(folium)'
}

check_cargo_git() {
    cargo install --quiet --locked --git "file://$repository" --rev "$commit" \
        --root "$scratch/from-git" implicitize-cli
    expect_folium "$scratch/from-git/bin/implicitize"
}

# Cargo's own verification builds every crate apart, each with its own features of the third-party
# crates. One build of the command from the unpacked archives compiles the same sources once.
check_crates() {
    export_tree "$scratch/tree"
    (cd "$scratch/tree" && cargo package --quiet --locked --no-verify)
    mkdir -p "$scratch/crates/.cargo"
    cd "$scratch/crates"
    echo '[patch.crates-io]' >.cargo/config.toml
    local archive folder
    for archive in "$CARGO_TARGET_DIR"/package/*.crate; do
        tar -xzf "$archive"
        folder=$(basename "$archive" .crate)
        ls "$folder"/{LICENSE-MIT,LICENSE-APACHE,README.md} >/dev/null
        case $folder in
        implicitize-cli-*) ;;
        *) echo "${folder%-[0-9]*} = { path = \"$PWD/$folder\" }" >>.cargo/config.toml ;;
        esac
    done
    cd implicitize-cli-*/
    cargo build --quiet --release
    expect_folium "$CARGO_TARGET_DIR/release/implicitize"
}

check_pip_git() {
    expect_package "$scratch/venv-git" "git+file://$repository@$commit"
}

check_wheel() {
    export_tree "$scratch/source"
    "$python" -m venv "$scratch/venv-build"
    "$scratch/venv-build/bin/python" -m pip wheel --no-deps --wheel-dir "$scratch/wheels" \
        "$scratch/source"
    rm -rf "$scratch/source"
    expect_package "$scratch/venv-wheel" "$scratch"/wheels/implicitize-*-abi3-*.whl
}

[ $# -gt 0 ] || set -- cargo-git crates pip-git wheel
for way in "$@"; do
    if ! declare -F "check_${way/-/_}" >/dev/null; then
        echo "error: unknown way $way: choose from cargo-git, crates, pip-git, wheel" >&2
        exit 2
    fi
    start=$SECONDS
    ("check_${way/-/_}")
    echo "$way: installed and ran in $((SECONDS - start)) s"
done
