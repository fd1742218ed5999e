name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      # The tests install Node 22, 24 and 26 for themselves.
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
          cache-dependency-path: '**/package-lock.json'
      - name: Fetch JSONTestSuite
        run: git clone --depth 1 https://github.com/nst/JSONTestSuite "$RUNNER_TEMP/suite"
      - run: .ci/run
        env:
          SCRY_JSON_TEST_SUITE: ${{ runner.temp }}/suite/test_parsing

  # test/support/systems.js names the tests that these skip.
  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
          cache-dependency-path: '**/package-lock.json'
      - run: npm ci --include=dev --ignore-scripts --no-audit --no-fund
      - run: npm test
