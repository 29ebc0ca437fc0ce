# Fails when generated code differs from its sources. Written by `whip ci init gitlab`.
# WHIP_ROLE
WHIP_WORKFLOW
whip:
  image: node:24
  WHIP_PLACEMENT
  needs: []
  inherit:
    default: [tags]
  variables:
    GIT_DEPTH: "0"
    GIT_SUBMODULE_STRATEGY: none
    FOLDER: WHIP_FOLDER
  before_script:
    # For private repositories, add this project to their job token allowlists, or add a masked
    # variable WHIP_TOKEN that can read them. Git sends it to this server alone, and nothing stores it.
    - |
      set_for_git() {
        export "GIT_CONFIG_KEY_${GIT_CONFIG_COUNT:-0}=$1" "GIT_CONFIG_VALUE_${GIT_CONFIG_COUNT:-0}=$2"
        export GIT_CONFIG_COUNT=$((${GIT_CONFIG_COUNT:-0} + 1))
      }
      for host in "$CI_SERVER_HOST" "${CI_SERVER_SHELL_SSH_HOST:-$CI_SERVER_HOST}"; do
        for ssh in "git@$host:" "ssh://git@$host/" "ssh://git@$host:${CI_SERVER_SHELL_SSH_PORT:-22}/"; do
          set_for_git "url.$CI_SERVER_URL/.insteadOf" "$ssh"
        done
      done
      set_for_git "credential.$CI_SERVER_URL.helper" ""
      set_for_git "credential.$CI_SERVER_URL.helper" '!f() { printf "username=gitlab-ci-token\npassword=%s\n" "${WHIP_TOKEN:-$CI_JOB_TOKEN}"; }; f'
    # The runner would fail on any submodule that it cannot read. The check says so if it needs one of those.
    - |
      git submodule --quiet sync || true
      { git config --file .gitmodules --get-regexp '\.path$' || true; } | while read -r _ path; do
        GIT_TERMINAL_PROMPT=0 git submodule update --init --force -- "$path" < /dev/null || true
      done
    # WHIP_PIN
    # A variable WHIP_PACKAGE overrides that.
    - |
      tools=$(mktemp -d)
      trap 'rm -rf "$tools"' EXIT
      npm pack --loglevel=error --pack-destination "$tools" "${WHIP_PACKAGE:-WHIP_SPEC}"
      npm install --global --prefix "$tools" --ignore-scripts --no-audit --no-fund "$tools"/*.tgz
      export PATH="$tools/bin:$PATH"
  script:
    # A merge request or a branch answers for its own drift, and the default branch for all of it.
    # A merged result is judged against the commit that it was merged with.
    - |
      summary="$PWD/whip-diff.md"
      : > "$summary"
      base=${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-${CI_MERGE_REQUEST_DIFF_BASE_SHA:-}}
      if [ -z "$base" ] && [ "${CI_COMMIT_BRANCH:-}" != "$CI_DEFAULT_BRANCH" ]; then
        base="origin/$CI_DEFAULT_BRANCH"
        git rev-parse --quiet --verify "$base" > /dev/null || git fetch origin "+refs/heads/$CI_DEFAULT_BRANCH:refs/remotes/$base"
      fi
    - cd "./$FOLDER"
    - if [ -n "$base" ] && whip diff WHIP_FLAGS --markdown "$base" > "$summary"; then cat "$summary"; fi
    - whip check --committed WHIP_FLAGS ${base:+"--base=$base"}
    WHIP_PROOFS
  artifacts:
    when: always
    expose_as: Changes in behaviour
    paths:
      - whip-diff.md
