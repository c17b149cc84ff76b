# Sourced by `test/run` and `bench/run`. Finds the command, builds the package, and enters its folder.

package=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
if [ -z "${BDSP:-}" ]; then
    cargo build --quiet --manifest-path "$package/../Cargo.toml" -p bdsp-cli
    BDSP=${CARGO_TARGET_DIR:-$package/../target}/debug/bdsp
fi
BDSP=$(realpath "$(command -v "$BDSP")")
export BDSP

cd "$package"
npm run --silent build
