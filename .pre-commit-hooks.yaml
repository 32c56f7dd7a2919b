- id: ghostref
  name: ghostref
  description: Reviews the staged change for hazards in C# and Unity assets.
  entry: ghostref review --staged
  language: node
  pass_filenames: false
  # A commit that only deletes files can break a scene too, and pre-commit lists no deleted file.
  always_run: true
  stages: [pre-commit]
