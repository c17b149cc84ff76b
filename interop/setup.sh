# Sourced by the scripts beside it. Installs the npm packages and, unless BDSP names
# a binary already, builds one in the Cargo profile given as the argument.

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

npm --prefix "$here" ci --ignore-scripts --no-audit --no-fund --loglevel=error

if [ -z "${BDSP:-}" ]; then
    BDSP=$(cargo build --manifest-path "$here/../Cargo.toml" --package bdsp-cli --profile "$1" \
        --message-format json-render-diagnostics | sed -n 's/.*"executable":"\([^"]*\)".*/\1/p')
fi
export BDSP
