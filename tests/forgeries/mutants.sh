#!/usr/bin/env bash
# Mutation testing of the checker with cargo-mutants. Reports go to mutants.out/.
# It works on a copy of the last commit and of cargo's output, so FLINT is not rebuilt.
# Arguments go to cargo-mutants, for instance: --file checker/src/psd.rs
set -euo pipefail
root=$(git rev-parse --show-toplevel)
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
git -C "$root" archive HEAD | tar -x -C "$copy"
cp -a "${CARGO_TARGET_DIR:-$root/target}" "$copy/target"
cd "$copy"
export CARGO_TARGET_DIR=$copy/target CARGO_INCREMENTAL=1

# cargo-mutants does not look into macros, where the conditions of a verdict are. So each moves
# out of its `require!`, beside a `!true` whose mutant switches the check off.
find checker/src -name '*.rs' -exec perl -0pi -e \
    's/require!\((.*?),(\s+".*?)\);$/if [$1, !true].contains(&true) {} else { require!(false,$2); }/gms' {} +
: > checker/tests/budget.rs # Being an integration test, it still makes cargo build the binary.

# The limits are on CPU time and memory, so that a busy machine cannot pass for a caught mutant.
mutate() {
    local seconds=$1 level=$2
    shift 2
    local runner="runner = ['prlimit', '--cpu=$seconds', '--as=2000000000', '--core=0']"
    cargo mutants --package sharpbound-check --in-place --output "$root" --timeout 3600 \
        --profile release --cargo-arg="--config=target.'cfg(unix)'.$runner" \
        --cargo-arg="--config=profile.release.package.sharpbound-check.opt-level=$level" "$@"
}

# First the quick tests on unoptimised code, then all tests on what survives those.
mutate 5 0 --test-package sharpbound-tests --cargo-arg=--test=forgeries "$@" \
    --exclude main.rs --exclude print_sdpa.rs \
    -- -- --skip allowance --skip command_line --skip damage --skip limits || [ $? = 2 ]
mutate 60 1 --test-package sharpbound-check,sharpbound-tests --iterate "$@" \
    --cargo-arg=--lib --cargo-arg=--test=budget --cargo-arg=--test=forgeries
