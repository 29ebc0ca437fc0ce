# Fails when generated code differs from its sources. Written by `whip ci init github`.
# WHIP_ROLE
name: Whip

# A pull request answers for its own drift, also in a merge queue, and the default branch for all of it.
on:
  pull_request:
  merge_group:
  push:
    branches: [WHIP_DEFAULT_BRANCH]

permissions:
  contents: read
  pull-requests: read

defaults:
  run:
    shell: bash

jobs:
  whip:
    name: Whip check
    runs-on: ubuntu-latest
    steps:
      # This repository is read with the job's own token, which is not kept.
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false

      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false

      # For other private repositories, add a secret WHIP_TOKEN that can read their contents. Only
      # the steps that name it get it. Git sends it to this server alone, and nothing stores it.
      - name: Let git read the other repositories
        run: |
          host=${GITHUB_SERVER_URL#*://}
          host=${host%%[:/]*}
          count=0
          set_for_git() {
            printf 'GIT_CONFIG_KEY_%s=%s\nGIT_CONFIG_VALUE_%s=%s\n' "$count" "$1" "$count" "$2" >> "$GITHUB_ENV"
            count=$((count + 1))
          }
          for ssh in "git@$host:" "ssh://git@$host/" "ssh://git@$host:22/"; do
            set_for_git "url.$GITHUB_SERVER_URL/.insteadOf" "$ssh"
          done
          set_for_git "credential.$GITHUB_SERVER_URL.helper" ""
          set_for_git "credential.$GITHUB_SERVER_URL.helper" '!f() { printf "username=x-access-token\npassword=%s\n" "$WHIP_TOKEN"; }; f'
          echo "GIT_CONFIG_COUNT=$count" >> "$GITHUB_ENV"

      # WHIP_PIN
      # A variable WHIP_PACKAGE overrides that. The token is for a private git URL.
      - name: Install Whip
        env:
          WHIP_PACKAGE: ${{ vars.WHIP_PACKAGE }}
          WHIP_TOKEN: ${{ secrets.WHIP_TOKEN }}
        run: |
          packed=$(mktemp -d)
          npm pack --loglevel=error --pack-destination "$packed" "${WHIP_PACKAGE:-WHIP_SPEC}"
          WHIP_TOKEN='' npm install --global --ignore-scripts --no-audit --no-fund "$packed"/*.tgz

      # The check says so if it needs a submodule that could not be read.
      - name: Check out the submodules
        env:
          WHIP_TOKEN: ${{ secrets.WHIP_TOKEN }}
        run: |
          { git config --file .gitmodules --get-regexp '\.path$' || true; } | while read -r _ path; do
            git submodule update --init -- "$path" < /dev/null || true
          done

      # In a queue the branch has another name, and --fetch needs the pull request's own.
      - name: Find the queued pull request
        if: github.event_name == 'merge_group'
        env:
          JOB_TOKEN: ${{ github.token }}
          QUEUE_REF: ${{ github.event.merge_group.head_ref }}
        run: |
          number=${QUEUE_REF##*/pr-}
          address=$GITHUB_API_URL/repos/$GITHUB_REPOSITORY/pulls/${number%%-*}
          request=$(curl --fail --silent --show-error --retry 3 --header @- "$address" <<< "Authorization: Bearer $JOB_TOKEN")
          echo "QUEUED_BRANCH=$(node -p 'JSON.parse(fs.readFileSync(0)).head.ref' <<< "$request")" >> "$GITHUB_ENV"

      - name: Check
        working-directory: WHIP_FOLDER
        env:
          WHIP_TOKEN: ${{ secrets.WHIP_TOKEN }}
          QUEUE_BASE: ${{ github.event.merge_group.base_sha }}
          QUEUE_BASE_REF: ${{ github.event.merge_group.base_ref }}
        run: |
          base=${QUEUE_BASE:-${GITHUB_BASE_REF:+origin/$GITHUB_BASE_REF}}
          export GITHUB_HEAD_REF=${QUEUED_BRANCH:-$GITHUB_HEAD_REF}
          export GITHUB_BASE_REF=${GITHUB_BASE_REF:-${QUEUE_BASE_REF#refs/heads/}}
          whip check --committed WHIP_FLAGS --reporter github ${base:+"--base=$base"}
      WHIP_PROOFS

      - name: Summarize the change in behaviour
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        continue-on-error: true
        working-directory: WHIP_FOLDER
        env:
          WHIP_TOKEN: ${{ secrets.WHIP_TOKEN }}
        run: whip diff WHIP_FLAGS --markdown "origin/$GITHUB_BASE_REF" >> "$GITHUB_STEP_SUMMARY"
