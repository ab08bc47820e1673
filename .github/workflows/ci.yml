name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

# The tests use Debian's packages (Chromium, simavr, gpsd), which Ubuntu's runners lack or wrap in snaps.
jobs:
  test:
    runs-on: ubuntu-latest
    container:
      image: node:22-bookworm
      options: --init
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: git config --global --add safe.directory "$PWD"
      - run: .ci/run

  package:
    needs: test
    runs-on: ubuntu-latest
    container:
      image: node:22-bookworm
      options: --init
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The version is counted from the last tag.
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: git config --global --add safe.directory "$PWD"
      - run: apt-get update && apt-get install --yes --no-install-recommends jq lintian socat qemu-user-static libc6-arm64-cross libstdc++6-arm64-cross
      - run: tests/packaging/lint "$(deploy/build-deb arm64)"
      - run: tests/packaging/lint "$(deploy/build-deb amd64)"
      - run: tests/packaging/install artifacts/pilocator_*_amd64.deb
      - run: tests/packaging/tool
      - run: tests/packaging/arm64
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: |
            artifacts/*.deb
            artifacts/*.nupkg
          if-no-files-found: error
