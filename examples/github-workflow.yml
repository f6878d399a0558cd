# Copy to .github/workflows/ in a clone of equicert. Elsewhere, install equicert from your clone's git URL.
name: certify
on: [push, pull_request]

jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install .
      - run: equicert certify --shard ${{ matrix.shard }}/2 --out shard
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: shard

  report:
    needs: shard
    if: always()
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install .
      - uses: actions/download-artifact@v4
        with:
          path: shards
      - run: equicert merge shards/* --out report
      - run: equicert fuzz --seconds 60 --out report/fuzz
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: report
          path: report
