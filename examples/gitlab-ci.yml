# Judges a routing server in three shards, and gates on their joined report.
# ROADPROOF_IMAGE is an image that you built from Roadproof's Dockerfile.
stages: [judge, gate]

default:
  image: {name: $ROADPROOF_IMAGE, entrypoint: [""]}

shard:
  stage: judge
  parallel: 3
  script:
    - >-
      roadproof check routes --target routes.toml --allow-writes
      --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --report-dir "shards/$CI_NODE_INDEX"
  # The verdict is the joined report's.
  allow_failure: {exit_codes: [1, 3]}
  artifacts: {when: always, paths: [shards]}

gate:
  stage: gate
  script:
    - roadproof merge shards --baseline known.toml
  artifacts:
    when: always
    paths: [reports/latest]
    reports: {junit: reports/latest/junit.xml}
