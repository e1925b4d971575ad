version: "2"

run:
  tests: true
  allow-parallel-runners: true

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    # The layers of docs/architecture.md, lowest first, each with what it may import from this module.
    depguard:
      rules:
        file:
          list-mode: lax
          files: ["${base-path}/internal/file/**", "!$test"]
          deny: &upward
            - pkg: vid2score/
              desc: a layer imports only those below it, and never the test kit; see docs/architecture.md
          allow: [vid2score/internal/file/]
        media:
          list-mode: lax
          files: ["${base-path}/internal/media/**", "!$test"]
          deny: *upward
          allow: [vid2score/internal/file/, vid2score/internal/media/video]
        score:
          list-mode: lax
          files: ["${base-path}/score/**", "${base-path}/internal/form/**", "${base-path}/internal/gm/**", "!${base-path}/score/internal/testkit/**", "!${base-path}/score/internal/tools/**", "!$test"]
          deny: *upward
          allow: [vid2score/internal/file/, vid2score/score, vid2score/internal/form$, vid2score/internal/gm]
        formats:
          list-mode: lax
          files: ["${base-path}/musicxml/**", "${base-path}/internal/format/**", "!$test"]
          deny: *upward
          allow: [vid2score/internal/file/, vid2score/score, vid2score/internal/gm, vid2score/internal/format/]
        salzella:
          list-mode: lax
          files: ["${base-path}/internal/salzella/**", "!$test"]
          deny: *upward
          allow: [vid2score/internal/file/, vid2score/score, vid2score/internal/gm, vid2score/internal/format/printed, vid2score/internal/salzella]
        sound:
          list-mode: lax
          files: ["${base-path}/internal/sound/**", "!${base-path}/internal/sound/**/tools/**", "!${base-path}/internal/sound/tools/**", "!$test"]
          deny: *upward
          allow: [vid2score/internal/file/, vid2score/internal/media/audio, vid2score/score, vid2score/internal/gm, vid2score/internal/sound]
        picture:
          list-mode: lax
          files: ["${base-path}/internal/keyboard/**", "${base-path}/calibrate/**", "${base-path}/vision/**", "!${base-path}/vision/internal/tools/**", "!$test"]
          deny: *upward
          allow: [vid2score/internal/file/, vid2score/internal/media/video, vid2score/score, vid2score/internal/keyboard, vid2score/calibrate, vid2score/vision]
        app:
          list-mode: lax
          files: ["${base-path}/internal/app/**", "!$test"]
          deny: *upward
          allow: [vid2score/internal/file/, vid2score/internal/media/video, vid2score/internal/media/audio, vid2score/internal/sound, vid2score/score, vid2score/internal/form$, vid2score/internal/gm, vid2score/internal/format/, vid2score/internal/salzella, vid2score/musicxml, vid2score/calibrate, vid2score/vision, vid2score/internal/app/]
        command:
          list-mode: lax
          files: ["${base-path}/cmd/**", "!$test"]
          deny: *upward
          allow: [vid2score/internal/file/, vid2score/internal/media/, vid2score/score, vid2score/internal/app/]
        # The test kit and the tools that live under a package, to reach its internals.
        inner-kits:
          files: ["$all", "!$test", "!**/internal/testkit/**", "!**/internal/tools/**"]
          deny:
            - {pkg: vid2score/score/internal/testkit, desc: only tests and tools use the test kit}
        without-opencv:
          files:
            - "${base-path}/internal/file/**"
            - "${base-path}/score/**"
            - "${base-path}/internal/form/**"
            - "${base-path}/internal/salzella/**"
            - "${base-path}/musicxml/**"
            - "${base-path}/internal/format/**"
            - "${base-path}/calibrate/**"
            - "${base-path}/internal/keyboard/**"
            - "${base-path}/internal/app/{input,corrections,settings,ledger}/**"
          deny:
            - {pkg: gocv.io, desc: &plain "notes and scores need no OpenCV, and nor do their tests"}
            - {pkg: vid2score/vision, desc: *plain}
            - {pkg: vid2score/internal/media, desc: *plain}
            - {pkg: vid2score/internal/app/convert, desc: *plain}
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    # Close on a reader and printing to a terminal have no error worth handling.
    presets:
      - std-error-handling
    paths:
      - node_modules

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
