# A GitHub Actions workflow for a library that keeps a static rnsbench binary
# (from `make dist`) in tools/, an adapter in adapter.py, and its known failures
# in baseline.json. Four runners share one campaign, and a fifth merges them.
name: rounding
on: [push, pull_request]

jobs:
  verify:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - run: >-
          tools/rnsbench verify --exec 'python3 adapter.py'
          --ieee binary64 --modes N --max-ulp exp=1,log=1 --cases 100000
          --baseline baseline.json
          --shard ${{ matrix.shard }}/4 --json shard-${{ matrix.shard }}.json
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: shard-${{ matrix.shard }}.json

  report:
    needs: verify
    if: always()
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          merge-multiple: true
      - run: tools/rnsbench report shard-*.json --junit rounding.xml
      - uses: actions/upload-artifact@v4
        if: always() # the step above fails on a finding, which is when the report is wanted
        with:
          name: rounding-report
          path: rounding.xml
