#!/bin/sh
# Runs the producer on emulated processors, and compares its certificates with this machine's.
#
#   tests/processors.sh x86-64    the binaries of `make build`, on a Nehalem and on a Haswell
#   tests/processors.sh aarch64   a cross build, which compiles GMP and FLINT again
#
# Both need an x86-64 machine with Debian's qemu-user. The cross build also needs rustc-web,
# libstd-rust-web-dev:arm64, gcc-aarch64-linux-gnu and libc6-dev-arm64-cross.
set -eu
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-$PWD/target}
native=${BINARIES:-$target/release}
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# Doubles, limbs, residues, a number field, descent, and both sides. The producer runs the checker on each.
problems() {
    echo "code --dim 20 --cos 1/15 --degree 5"
    echo "code --dim 3 --cos 1/sqrt(7) --degree 4"
    echo "code --dim 11 --cos 1/2 --degree none --two-point-degree 60 --precision 3400"
    echo "energy --dim 3 --points 5 --riesz 2"
    echo "minimize u^4+v^4+t^4-4*u*v*t+u+v+t"
    echo "sdp tests/data/sdpa/paw.dat-s"
}

# compare BINARIES EMULATOR...
compare() {
    binaries=$1
    shift
    "$@" "$binaries/sharpbound" --version
    set -f
    problems | while read -r problem; do
        # shellcheck disable=SC2086 # one argument for each word
        "$native/sharpbound" $problem --quiet -o "$folder/native.sbc" >/dev/null
        # shellcheck disable=SC2086
        "$@" "$binaries/sharpbound" $problem --quiet -o "$folder/emulated.sbc" >/dev/null
        cmp "$folder/native.sbc" "$folder/emulated.sbc"
        echo "the same bytes: $problem"
    done
}

cross_build() {
    # FLINT's crate cannot pass --host, and GMP's passes a name that Debian's compiler lacks.
    cat .cargo/config.site - >"$folder/config.site" <<'SITE'
if test "$PACKAGE_NAME" = FLINT; then
    host_alias=aarch64-linux-gnu ac_tool_prefix=aarch64-linux-gnu- cross_compiling=yes
    ac_cv_host=aarch64-unknown-linux-gnu
fi
if test -n "$host_alias"; then CC=aarch64-linux-gnu-gcc; fi
SITE
    RUSTC=/usr/bin/rustc CFLAGS=-O0 \
        CONFIG_SITE=$folder/config.site CARGO_ENV_CONFIG_SITE=$folder/config.site \
        CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
        cargo build --release --locked --target aarch64-unknown-linux-gnu \
        --target-dir "$target/cross" --package sharpbound \
        --features gmp-mpfr-sys/force-cross
}

case ${1:-} in
    x86-64)
        compare "$native" qemu-x86_64 -cpu Nehalem
        compare "$native" qemu-x86_64 -cpu Haswell,check=off ;;
    aarch64)
        cross_build
        compare "$target/cross/aarch64-unknown-linux-gnu/release" qemu-aarch64 ;;
    *) echo "usage: tests/processors.sh x86-64|aarch64" >&2; exit 2 ;;
esac
