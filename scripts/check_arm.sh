#!/usr/bin/env bash
# Builds for 64-bit ARM, and runs the kernels' tests and a few equations under emulation.
#
#     scripts/check_arm.sh PATH_OF_A_NATIVE_IMPLICITIZE
#
# Emulation shows that the NEON lanes are right, and says nothing of their speed. It needs Debian's
# rustc-web, rust-web-src, gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user. That compiler
# comes with the source of the standard library, so no ARM toolchain has to be downloaded.
set -euo pipefail
native=$(realpath "$1")
cd "$(dirname "$0")/.."

emulator=(qemu-aarch64 -L /usr/aarch64-linux-gnu)
export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
export CARGO_TARGET_DIR=target/arm
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="${emulator[*]}"
# One set of features for both builds, so that no dependency is compiled twice.
export CARGO_UNSTABLE_FEATURE_UNIFICATION=true CARGO_RESOLVER_FEATURE_UNIFICATION=workspace

# Compiling is most of the time, so only the crates that hold kernels are optimized.
flags=(--locked -Zbuild-std --target aarch64-unknown-linux-gnu --config profile.dev.opt-level=0)
for crate in algebra kernel; do
    flags+=(--config "profile.dev.package.implicitize-$crate.opt-level=1")
done

cargo test "${flags[@]}" --lib -p implicitize-algebra -- vector:: roots::
cargo test "${flags[@]}" --lib -p implicitize-kernel -- modular:: --skip large_null_spaces
cargo test "${flags[@]}" --no-run -p implicitize-cli --test shell

# Exact answers are the same on every machine. These take the routes that have kernels of their own.
same_answer() {
    local arm=$CARGO_TARGET_DIR/aarch64-unknown-linux-gnu/debug/implicitize found
    found=$("${emulator[@]}" "$arm" --quiet "$@")
    if [ "$found" != "$("$native" --quiet "$@")" ]; then
        echo "error: ARM gives another answer for: $*" >&2
        exit 1
    fi
    echo "ARM agrees on: $*"
}

same_answer 'x = s + 2 t^2 + 3 s^2 t^2; y = t + s^2 - s t^2 + s^2 t^2; z = s t + s^2 t - 5 s^2 t^2'
same_answer data/enneper.txt
same_answer data/ranunculoid.txt
same_answer degree data/research/discriminant-8.txt
same_answer data/enneper.txt --method svd
same_answer groebner 'x^2 + y^2 + z^2 = 1; x y = z; x + y + z = 1'
