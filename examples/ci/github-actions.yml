# A GitHub Actions workflow for a math library in C. One command checks the library that the
# job has just built, and fails on anything that baseline.json does not have. Write that file
# once, by the same command with --write-baseline in place of --baseline.
name: accuracy
on: [push, pull_request]

jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version: stable
      - run: sudo apt-get update && sudo apt-get install -y libmpfr-dev libmpc-dev
      - run: make libmine.so
      - run: >-
          go run github.com/rnsbench/rnsbench/cmd/rnsbench@latest verify
          --lib ./libmine.so --baseline baseline.json --junit accuracy.xml
      - uses: actions/upload-artifact@v4
        if: always() # the step above fails on a finding, which is when the report is wanted
        with:
          name: accuracy-report
          path: accuracy.xml
