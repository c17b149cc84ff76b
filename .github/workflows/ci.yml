name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true
jobs:
  run:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - name: Install Rust
        # A fixed version, since lints and the compiler's messages are under test.
        run: |
          rustup toolchain install 1.95.0 --profile default
          rustup default 1.95.0
      - run: .ci/run
