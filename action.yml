name: ghostref
description: Reviews a C# pull request for null, object-lifetime, equality and culture hazards, above all in Unity.
branding:
  icon: eye
  color: purple

inputs:
  token:
    description: Reads the repository and posts the review. With a read-only token, findings become workflow annotations.
    default: ${{ github.token }}
  pull-request:
    description: The number of the pull request. The default is the one that started the workflow.
  post:
    description: Whether to post a review. With false, findings become workflow annotations.
    default: 'true'
  fail-on:
    description: The level that fails the step (error, warning, notice or never). The default comes from the settings.
  rules:
    description: Rule ids, separated by commas, or all. The default comes from the settings.

runs:
  using: node24
  main: action/main.js
