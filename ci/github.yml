# Fails when generated code differs from its sources. Written by `whip ci init github`.
# WHIP_ROLE
name: Whip

on:
  pull_request:
  push:

permissions:
  contents: read

env:
  # Always by this name: the npm package `whip` is someone else's.
  WHIP_PACKAGE: whip-sm@WHIP_VERSION

defaults:
  run:
    shell: bash
    working-directory: WHIP_FOLDER

jobs:
  check:
    # A pull request answers for its own drift, and the default branch for all of it.
    if: github.event_name == 'pull_request' || github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          submodules: true
          token: ${{ secrets.WHIP_TOKEN || github.token }}

      - uses: actions/setup-node@v4
        with:
          node-version: 22

      - name: Install Whip
        run: npm install --global "$WHIP_PACKAGE"

      # For private repositories, add a secret WHIP_TOKEN that can read their contents.
      - name: Let git read the other repositories
        env:
          WHIP_TOKEN: ${{ secrets.WHIP_TOKEN }}
        run: |
          host="${GITHUB_SERVER_URL#https://}"
          url="https://${WHIP_TOKEN:+x-access-token:$WHIP_TOKEN@}$host/"
          git config --global --add "url.$url.insteadOf" "https://$host/"
          git config --global --add "url.$url.insteadOf" "git@$host:"

      - name: Check
        run: whip check --committed --fetch WHIP_FLAGS --reporter github ${GITHUB_BASE_REF:+"--base=origin/$GITHUB_BASE_REF"}

      - name: Summarize the change in behaviour
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        continue-on-error: true
        run: whip diff --fetch WHIP_FLAGS --markdown "origin/$GITHUB_BASE_REF" >> "$GITHUB_STEP_SUMMARY"
