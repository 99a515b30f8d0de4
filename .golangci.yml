version: "2"

run:
  build-tags: [tools, chaos, browser, bench, typescript, oauthclients]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

linters:
  default: standard
  enable:
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocheckcompilerdirectives
    - nilnesserr
    - nolintlint
    - unconvert
    - wastedassign
  exclusions:
    presets: [std-error-handling]
  settings:
    errorlint:
      # Formatting a cause with %v is how a package keeps it out of its own errors.
      errorf: false
    nolintlint:
      require-explanation: true
      require-specific: true
    depguard:
      # What each folder may import from this module. Tests may import anything.
      rules:
        domain:
          list-mode: lax
          files: ["${base-path}/domain/**", "!$test"]
          allow:
            - github.com/gatebook/gatebook/domain
          deny:
            - pkg: github.com/gatebook/gatebook/
              desc: domain imports nothing else from this module
        eventstore:
          list-mode: lax
          files: ["${base-path}/eventstore/**", "!$test"]
          allow:
            - github.com/gatebook/gatebook/eventstore
          deny:
            - pkg: github.com/gatebook/gatebook/
              desc: eventstore imports nothing else from this module
        commands:
          list-mode: lax
          files: ["${base-path}/commands/**", "!$test"]
          allow:
            - github.com/gatebook/gatebook/commands
            - github.com/gatebook/gatebook/domain
            - github.com/gatebook/gatebook/eventstore
          deny:
            - pkg: github.com/gatebook/gatebook/
              desc: commands imports only domain, eventstore from this module
        projections:
          list-mode: lax
          files: ["${base-path}/projections/**", "!$test"]
          allow:
            - github.com/gatebook/gatebook/domain
            - github.com/gatebook/gatebook/eventstore
            - github.com/gatebook/gatebook/projections
          deny:
            - pkg: github.com/gatebook/gatebook/
              desc: projections imports only domain, eventstore from this module
        httpapi:
          list-mode: lax
          files: ["${base-path}/httpapi/**", "!$test"]
          allow:
            - github.com/gatebook/gatebook/commands
            - github.com/gatebook/gatebook/domain
            - github.com/gatebook/gatebook/httpapi
            - github.com/gatebook/gatebook/projections
          deny:
            - pkg: github.com/gatebook/gatebook/
              desc: httpapi imports only commands, projections, domain from this module
        # A feature's package imports its folder's core and shared packages, and no other feature.
        command-features:
          list-mode: lax
          files: ["${base-path}/commands/**", "!$test"]
          allow:
            - github.com/gatebook/gatebook/commands/signin$
          deny:
            - pkg: github.com/gatebook/gatebook/commands/
              desc: a feature imports the commands core and commands/signin, and no other feature
        projection-features:
          list-mode: lax
          files:
            - "${base-path}/projections/**"
            - "!$test"
            # These combine the read models of several features.
            - "!${base-path}/projections/{cache,members,principal,readmodels,reviews}/**"
          allow:
            - github.com/gatebook/gatebook/projections/column$
            - github.com/gatebook/gatebook/projections/eventlog$
          deny:
            - pkg: github.com/gatebook/gatebook/projections/
              desc: a feature imports the projections core, column and eventlog, and no other feature
        httpapi-features:
          list-mode: lax
          # Only package httpapi itself, which mounts the features, may import them.
          files: ["${base-path}/httpapi/*/**", "!$test"]
          allow:
            - github.com/gatebook/gatebook/httpapi/core
          deny:
            - pkg: github.com/gatebook/gatebook/httpapi/
              desc: a feature imports httpapi/core and the packages under it, and no other feature
        test-support:
          list-mode: lax
          files: ["$all", "!$test", "!${base-path}/{bench,chaos,internal/testing}/**"]
          deny:
            - pkg: github.com/gatebook/gatebook/internal/testing
              desc: only tests, bench and chaos import test support
        client:
          list-mode: lax
          files: ["${base-path}/client/**", "!$test"]
          allow:
            - github.com/gatebook/gatebook/client
          deny:
            - pkg: github.com/gatebook/gatebook/
              desc: client imports nothing else from this module
