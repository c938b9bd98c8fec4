# Both commands install their own packages, so a bare Debian 12 also tests the set-up.
name: CI

on: [push, pull_request]

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        # The sanitizers need a second build of everything, so they have a job of their own.
        command: [.ci/run, scripts/sanitize]
    runs-on: ubuntu-latest
    # Not the slim image, which leaves out the example models in /usr/share/doc/xppaut.
    container: debian:12
    timeout-minutes: 90
    steps:
      # Without git, the checkout is an archive, and scripts/lint cannot list the tracked files.
      - name: Install git
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends git ca-certificates
          git config --system --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: ${{ matrix.command }}
