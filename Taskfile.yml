version: "3"

tasks:
  run:
    desc: Start Gatebook with embedded Postgres and NATS
    cmds:
      - go run ./cmd/gatebook serve {{.CLI_ARGS}}

  test:
    desc: Run the tests
    cmds:
      - go test ./... {{.CLI_ARGS}}

  test:short:
    desc: Run the tests that need no Postgres, NATS or built binary
    cmds:
      - go test -short ./... {{.CLI_ARGS}}

  test:race:
    desc: Run the tests of the concurrent packages with the race detector (needs a C compiler)
    env:
      CGO_ENABLED: "1"
    cmds:
      - >-
        go test -race -timeout 15m ./eventstore/... ./projections/... ./commands/... ./httpapi/...
        ./internal/relay ./internal/bus ./internal/mailer ./internal/ratelimit ./internal/password ./internal/usage
        ./internal/embedded/nats ./e2e ./e2e/consistency

  test:browser:
    desc: Test the hosted pages in Chromium and Firefox (also needs Node.js 20, nginx, openssl and SimpleSAMLphp)
    deps: [build]
    dir: e2e/browser
    cmds:
      - npm ci --ignore-scripts --no-audit --no-fund
      - npm test
      - npm run test:firefox

  lint:
    desc: Check formatting, common mistakes and the imports between folders
    cmds:
      - golangci-lint run {{.CLI_ARGS}}

  lint:javascript:
    desc: Run ESLint and tsc --checkJs on the JavaScript files that are not in .ci/javascript/unchecked.txt (Node.js 20.19)
    deps: [examples:install]
    dir: .ci/javascript
    cmds:
      - npm ci --ignore-scripts --no-audit --no-fund
      - node check.js

  generate:
    desc: Write the generated files
    cmds:
      - go generate ./...

  build:
    desc: Build bin/gatebook
    cmds:
      - go build -o bin/gatebook{{exeExt}} ./cmd/gatebook

  bench:
    desc: Measure Gatebook beside Better Auth and the machine's limits (Linux, Node.js, over half an hour)
    cmds:
      - go run -tags bench ./bench {{.CLI_ARGS}}

  chaos:
    desc: Break nodes, Postgres, NATS and SMTP under load, and check that nothing is lost (FAULTS=200 SEED=1)
    cmds:
      - go test -tags chaos -count=1 -v -timeout 0 -run TestNothingIsLost ./chaos -faults {{.FAULTS | default 200}} -seed {{.SEED | default 1}}

  chaos:upgrade:
    desc: Replace the released version's nodes one by one under load (needs the git history)
    cmds:
      - go test -tags chaos -count=1 -v -run TestARollingUpgrade ./chaos

  test:typescript:
    desc: Generate a TypeScript client from the OpenAPI document, compile it and sign in with it (Node.js)
    dir: e2e/typescript
    cmds:
      - npm ci --no-audit --no-fund --ignore-scripts
      - npm run build
      - go test -tags typescript -count=1 .

  test:oauth-clients:
    desc: Sign in with openid-client, oauth2-proxy, the MCP SDK and the OAuth examples (Linux, Node.js 20, oauth2-proxy)
    deps: [examples:install]
    dir: e2e/oauthclients
    cmds:
      # The scripts here use the examples' packages.
      - ln -sfn ../../examples/node_modules node_modules
      - go test -tags oauthclients -count=1 -parallel 4 . {{.CLI_ARGS}}

  examples:install:
    desc: Install the packages of the JavaScript examples, unless they are up to date
    dir: examples
    sources: [package.json, package-lock.json]
    generates: [node_modules/.package-lock.json]
    cmds:
      - npm ci --ignore-scripts --no-audit --no-fund

  dist:
    desc: Build archives for Linux and macOS, with checksums, into dist/ (VERSION=v1.2.3)
    env:
      VERSION: "{{.VERSION}}"
    cmds:
      - deployments/dist.sh
