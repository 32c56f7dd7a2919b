# The manifest from which the App is registered. docs/github-app.md explains each permission.
name: ghostref
description: Reviews C# pull requests for null, object-lifetime, equality and culture hazards, above all in Unity.
public: false

default_events:
  - pull_request
  - pull_request_review_comment # `/ghostref ignore` in a thread
  - issue_comment # `/ghostref ignore` in the conversation
  - check_run # re-runs, and the button that applies fixes
  - check_suite # "Re-run all checks"
  - merge_group

default_permissions:
  metadata: read # every App has it; it also tells whether someone may push
  checks: write # the check run and its annotations
  pull_requests: write # the review
  issues: read # the issue_comment event
  merge_queues: read # the merge_group event
  # `read` is enough to review. `write` adds fix commits and resolving threads.
  contents: write
