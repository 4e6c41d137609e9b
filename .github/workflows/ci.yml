name: CI

on:
  pull_request:
  push:
    branches: [main]
    tags: ["v*"]

permissions:
  contents: read

concurrency:
  group: ${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - id: python
        uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Keep the linter and the vendors' libraries
        uses: actions/cache@v4
        with:
          path: ~/.cache/walshc
          key: tools-${{ steps.python.outputs.python-version }}-${{ hashFiles('.ci/run', 'golden/vendors/requirements.txt') }}
      - run: .ci/run

  package:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # Go takes the version from the tags
      - uses: actions/setup-go@v6
        with:
          go-version: stable
      - run: .ci/try-install
      - run: .ci/release
      - uses: actions/upload-artifact@v4
        with:
          name: archives
          path: dist

  draft-release:
    if: github.ref_type == 'tag'
    needs: [check, package]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: archives
          path: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
