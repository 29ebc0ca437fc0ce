# Fails when generated code differs from its sources. Written by `whip ci init gitlab`.
# WHIP_ROLE
whip:
  image: node:22
  # A merge request answers for its own drift, and the default branch for all of it.
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  variables:
    GIT_DEPTH: "0"
    GIT_SUBMODULE_STRATEGY: normal
    GIT_SUBMODULE_FORCE_HTTPS: "true"
    # Always by this name: the npm package `whip` is someone else's.
    WHIP_PACKAGE: whip-sm@WHIP_VERSION
    FOLDER: WHIP_FOLDER
  before_script:
    - npm install --global "$WHIP_PACKAGE"
    # For private repositories, add this project to their job token allowlists, or add a masked
    # variable WHIP_TOKEN that can read them.
    - |
      url="https://gitlab-ci-token:${WHIP_TOKEN:-$CI_JOB_TOKEN}@$CI_SERVER_HOST/"
      git config --global --add "url.$url.insteadOf" "https://$CI_SERVER_HOST/"
      git config --global --add "url.$url.insteadOf" "git@$CI_SERVER_HOST:"
  script:
    - summary="$PWD/whip-diff.md"
    - cd "./$FOLDER"
    - base="${CI_MERGE_REQUEST_DIFF_BASE_SHA:-}"
    - if [ -n "$base" ] && whip diff --fetch WHIP_FLAGS --markdown "$base" > "$summary"; then cat "$summary"; fi
    - whip check --committed --fetch WHIP_FLAGS ${base:+"--base=$base"}
  artifacts:
    when: always
    expose_as: Changes in behaviour
    paths:
      - whip-diff.md
