---
# Tests and packs glisten on each system. This file has not run yet: the project is not hosted.
name: Test and pack

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test-and-pack:
    name: ${{ matrix.system }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        include:
          # In Debian 12, whose packages `dev` knows, and whose C library is old enough for most users.
          - system: linux
            runner: ubuntu-latest
            container: rust:1.95-bookworm
          - system: windows
            runner: windows-latest
            install: choco install ffmpeg --no-progress
          - system: macos
            runner: macos-latest
            install: brew install ffmpeg
    container: ${{ matrix.container }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - name: Set up Rust
        run: |
          rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt --no-self-update
          rustup default 1.95
      - name: Install ffmpeg
        if: matrix.install
        run: ${{ matrix.install }}
      - name: Test and lint
        if: matrix.system == 'linux'
        run: |
          git config --global --add safe.directory "$PWD"
          .ci/run
      - name: Test
        if: matrix.system != 'linux'
        run: ./dev test
      - name: Pack
        run: ./dev dist ${{ matrix.system }}
      - uses: actions/upload-artifact@v4
        with:
          name: glisten-${{ matrix.system }}
          path: target/dist/*
          if-no-files-found: error
