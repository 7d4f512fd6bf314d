version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - lll
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    gocognit:
      min-complexity: 35
    lll:
      line-length: 120
      tab-width: 4
    # Imports go one way between the wings of docs/architecture.md. Each rule denies the module,
    # and allows the wings below it.
    depguard:
      rules:
        base:
          list-mode: lax
          files: ["${base-path}/internal/base/**", "!$test"]
          deny: [{pkg: credence/, desc: "that wing lies above this one"}]
          allow:
            - credence/internal/base
        engine:
          list-mode: lax
          files: ["${base-path}/internal/engine/**", "!$test"]
          deny: [{pkg: credence/, desc: "that wing lies above this one"}]
          allow:
            - credence/internal/base
            - credence/internal/engine
        language:
          list-mode: lax
          files: ["${base-path}/internal/lang/**", "!$test"]
          deny: [{pkg: credence/, desc: "that wing lies above this one"}]
          allow:
            - credence/internal/base
            - credence/internal/engine
            - credence/levels
            - credence/internal/lang
        levels:
          list-mode: lax
          files: ["${base-path}/levels/**", "!$test"]
          deny: [{pkg: credence/, desc: "that wing lies above this one"}]
          allow:
            - credence/internal/base
            - credence/internal/lang/formula
            - credence/levels
        world:
          list-mode: lax
          files: ["${base-path}/internal/world/**", "!$test"]
          deny: [{pkg: credence/, desc: "that wing lies above this one"}]
          allow:
            - credence/internal/base
            - credence/internal/engine
            - credence/internal/lang
            - credence/levels
            - credence/belief
            - credence/internal/world
        belief:
          list-mode: lax
          files: ["${base-path}/belief/**", "!$test"]
          deny: [{pkg: credence/, desc: "that wing lies above this one"}]
          allow:
            - credence/internal/base
            - credence/internal/engine
            - credence/internal/lang
            - credence/levels
            - credence/belief
        definitions:
          list-mode: lax
          files: ["${base-path}/partition/**", "${base-path}/orlog/**", "${base-path}/tmodel/**", "${base-path}/hudatalog/**", "!$test"]
          deny: [{pkg: credence/, desc: "that wing lies above this one"}]
          allow:
            - credence/internal/base
            - credence/internal/engine
            - credence/internal/lang
            - credence/internal/world
            - credence/levels
            - credence/belief
            - credence/partition
            - credence/orlog
            - credence/tmodel
            - credence/hudatalog
        files:
          list-mode: lax
          files: ["${base-path}/internal/files/**", "!$test"]
          deny: [{pkg: credence/, desc: "that wing lies above this one"}]
          allow:
            - credence/internal/base
            - credence/internal/engine
            - credence/internal/lang
            - credence/internal/world
            - credence/levels
            - credence/belief
            - credence/partition
            - credence/orlog
            - credence/tmodel
            - credence/hudatalog
            - credence/scenarios/bundled
            - credence/internal/files
        display:
          list-mode: lax
          files: ["${base-path}/internal/display/**", "!$test"]
          deny: [{pkg: credence/, desc: "that wing lies above this one"}]
          allow:
            - credence/internal/base
            - credence/internal/engine
            - credence/internal/lang
            - credence/internal/world
            - credence/levels
            - credence/belief
            - credence/partition
            - credence/orlog
            - credence/tmodel
            - credence/hudatalog
            - credence/internal/display
        results:
          list-mode: lax
          files: ["${base-path}/internal/review/**", "${base-path}/internal/emit/**", "!$test"]
          deny: [{pkg: credence/, desc: "that wing lies above this one"}]
          allow:
            - credence/internal/base
            - credence/internal/engine
            - credence/internal/lang
            - credence/internal/world
            - credence/levels
            - credence/belief
            - credence/partition
            - credence/orlog
            - credence/tmodel
            - credence/hudatalog
            - credence/internal/files
            - credence/internal/display/diagram
            - credence/internal/display/palette
            - credence/internal/display/wording
            - credence/internal/review
            - credence/internal/emit
        scenarios:
          list-mode: lax
          files: ["${base-path}/scenarios/**", "!$test"]
          deny: [{pkg: credence/, desc: "that wing lies above this one"}]
          allow:
            - credence/internal/base
            - credence/internal/engine
            - credence/internal/lang
            - credence/internal/world
            - credence/levels
            - credence/belief
            - credence/partition
            - credence/orlog
            - credence/tmodel
            - credence/hudatalog
            - credence/internal/files
            - credence/internal/review
            - credence/internal/emit
            - credence/scenarios
        widgets:
          list-mode: lax
          files: ["${base-path}/internal/display/widget/**", "!$test"]
          deny: [{pkg: credence/, desc: "that wing lies above this one"}]
          allow:
            - credence/internal/base
            - credence/internal/display/widget
        workbench:
          list-mode: lax
          files: ["${base-path}/tui/**", "!$test"]
          deny: [{pkg: credence/internal/cli, desc: "the command line lies above the workbench"}]
        # A reader's pane must have no way to name what sees above its clearance.
        readers-panes:
          list-mode: lax
          files: ["${base-path}/tui/internal/reader/**", "${base-path}/tui/internal/pane/**", "!$test"]
          deny:
            - {pkg: credence/internal/files, desc: "a scenario and its files hold every level"}
            - {pkg: credence/scenarios, desc: "a scenario holds every level"}
            - {pkg: credence/internal/review, desc: "the audit and the test runner see every level"}
            - {pkg: credence/internal/emit, desc: "an export reads the scenario"}
            - {pkg: credence/tui/internal/author, desc: "the author's panes see every level"}
          allow:
            - credence/internal/review/compare # it sees only the views that it is given
        product:
          list-mode: lax
          files: ["!${base-path}/internal/dev/**", "!$test"]
          deny: [{pkg: credence/internal/dev, desc: "only tests and developers' tools use it"}]
formatters:
  enable:
    - gofmt
