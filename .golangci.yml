version: "2"

linters:
  default: standard
  enable:
    - asasalint
    - bidichk
    - copyloopvar
    - depguard
    - dupl
    - durationcheck
    - errname
    - errorlint
    - exhaustive
    - exptostd
    - gocheckcompilerdirectives
    - gocognit
    - gocritic
    - godot
    - intrange
    - makezero
    - mirror
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - predeclared
    - reassign
    - revive
    - testifylint
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    depguard:
      # The layers. Tests may import anything.
      rules:
        # The arithmetic must not lean on the harness that judges it.
        impl-stands-alone:
          files: ["${config-path}/impl/**", "!$test"]
          list-mode: lax
          deny:
            - pkg: github.com/rnsbench/rnsbench
          allow:
            - github.com/rnsbench/rnsbench/impl/
            - github.com/rnsbench/rnsbench/internal/cache
            - github.com/rnsbench/rnsbench/internal/memory
            - github.com/rnsbench/rnsbench/internal/stages
        # Nor may the oracle share code with the arithmetic, or with a peer.
        oracle-stands-alone:
          files: ["${config-path}/ref/exact/**", "!$test"]
          list-mode: lax
          deny:
            - pkg: github.com/rnsbench/rnsbench
          allow:
            - github.com/rnsbench/rnsbench/arith
            - github.com/rnsbench/rnsbench/internal/bigint
            - github.com/rnsbench/rnsbench/internal/cache
            - github.com/rnsbench/rnsbench/internal/mathfn
            - github.com/rnsbench/rnsbench/internal/ulps
        # The kernels see words, and nothing of numbers.
        kernel-is-the-floor:
          files: ["${config-path}/impl/internal/kernel/**", "!$test"]
          list-mode: lax
          deny:
            - pkg: github.com/rnsbench/rnsbench
          allow:
            - github.com/rnsbench/rnsbench/impl/internal/kernel
            - github.com/rnsbench/rnsbench/impl/internal/modword
            - github.com/rnsbench/rnsbench/internal/memory

        # Each rule below denies a layer to all but the folders after the "!". So a
        # new package starts at the bottom, and moves up by being named here.

        # In impl/, from the bottom: core, the algorithms on it, and their faces.
        users-of-core:
          files: ["${config-path}/impl/**", "!$test", "!${config-path}/impl/{internal/core,internal/coretest,internal/gemm,internal/column,internal/funcs,internal/block,internal/modsolve,internal/factor,internal/solve,internal/eigen,internal/pinv,internal/spectrum,internal/matfun,internal/checked,internal/librnsfp,rnsfp,linalg,clinalg}/**"]
          deny:
            - pkg: github.com/rnsbench/rnsbench/impl/internal/core
        users-of-algorithms:
          files: ["${config-path}/impl/**", "!$test", "!${config-path}/impl/{internal/gemm,internal/funcs,internal/block,internal/factor,internal/solve,internal/eigen,internal/pinv,internal/spectrum,internal/matfun,internal/checked,internal/librnsfp,rnsfp,linalg,clinalg}/**"]
          deny:
            - pkg: github.com/rnsbench/rnsbench/impl/internal/eigen
            - pkg: github.com/rnsbench/rnsbench/impl/internal/factor
            - pkg: github.com/rnsbench/rnsbench/impl/internal/funcs
            - pkg: github.com/rnsbench/rnsbench/impl/internal/gemm
            - pkg: github.com/rnsbench/rnsbench/impl/internal/matfun
            - pkg: github.com/rnsbench/rnsbench/impl/internal/pinv
            - pkg: github.com/rnsbench/rnsbench/impl/internal/solve
            - pkg: github.com/rnsbench/rnsbench/impl/internal/spectrum
        users-of-faces:
          files: ["${config-path}/impl/**", "!$test", "!${config-path}/impl/{internal/checked,linalg,clinalg,internal/librnsfp}/**"]
          deny:
            - pkg: github.com/rnsbench/rnsbench/impl/clinalg
            - pkg: github.com/rnsbench/rnsbench/impl/linalg
            - pkg: github.com/rnsbench/rnsbench/impl/rnsfp

        # The harness, from the bottom. What no rule denies in internal/ is a helper.
        users-of-impl:
          files: [$all, "!$test", "!${config-path}/{impl,bindings,internal/subject,internal/calc,internal/explain,bench,cli}/**"]
          deny:
            - pkg: github.com/rnsbench/rnsbench/impl/
        users-of-ref:
          files: [$all, "!$test", "!${config-path}/{ref,internal/verify,internal/subject,property,bench,cli}/**"]
          deny:
            - pkg: github.com/rnsbench/rnsbench/ref/
        users-of-verify:
          files: [$all, "!$test", "!${config-path}/{internal/verify,property,cli}/**"]
          list-mode: lax
          deny:
            - pkg: github.com/rnsbench/rnsbench/internal/verify
          allow:
            # bench judges an approximate conversion by the same rules.
            - github.com/rnsbench/rnsbench/internal/verify/boundary
        users-of-subject:
          files: [$all, "!$test", "!${config-path}/{internal/subject,bench,cli}/**"]
          deny:
            - pkg: github.com/rnsbench/rnsbench/internal/subject
        users-of-results:
          files: [$all, "!$test", "!${config-path}/{internal/results,bench,cli}/**"]
          deny:
            - pkg: github.com/rnsbench/rnsbench/internal/results
        users-of-calc:
          files: [$all, "!$test", "!${config-path}/{internal/calc,cli}/**"]
          deny:
            - pkg: github.com/rnsbench/rnsbench/internal/calc
        users-of-bench:
          files: [$all, "!$test", "!${config-path}/{bench,cli}/**"]
          deny:
            - pkg: github.com/rnsbench/rnsbench/bench
        users-of-explain-and-property:
          files: [$all, "!$test", "!${config-path}/cli/**"]
          deny:
            - pkg: github.com/rnsbench/rnsbench/internal/explain
            - pkg: github.com/rnsbench/rnsbench/property
        users-of-cli:
          files: [$all, "!$test", "!${config-path}/cmd/**"]
          deny:
            - pkg: github.com/rnsbench/rnsbench/cli
        users-of-test-helpers:
          files: [$all, "!$test", "!${config-path}/**/*test/**"]
          deny:
            - pkg: github.com/rnsbench/rnsbench/impl/internal/coretest
            - pkg: github.com/rnsbench/rnsbench/impl/internal/rnstest
            - pkg: github.com/rnsbench/rnsbench/internal/testenv
    exhaustive:
      default-signifies-exhaustive: true
    gocognit:
      min-complexity: 35
    gocritic:
      disabled-checks:
        - captLocal # the papers' names: P, K, D
    nolintlint:
      require-explanation: true
      require-specific: true
    testifylint:
      disable:
        - float-compare # exact results are compared exactly
        - require-error
  exclusions:
    presets:
      - std-error-handling
    rules:
      # As in math/big, a receiver is z where it takes the result and x where it is only read.
      - path: ^impl/
        linters: [revive]
        text: receiver-naming
      # avo is made to be imported so, and a generator then reads like assembly.
      - path: /_asm/
        text: should not use dot imports

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/rnsbench/rnsbench

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
