# Copy to .github/workflows/ in a clone of equicert. Elsewhere, install equicert from your clone's git URL.
name: certify
on: [push, pull_request]

permissions:
  contents: read

jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: pip install .
      - run: equicert certify --shard ${{ matrix.shard }}/2 --out shards/${{ matrix.shard }}
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: shards  # so that each shard keeps its own folder, even if it alone is uploaded
          overwrite: true

  report:
    needs: shard
    if: always()
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: pip install .
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*  # on a re-run, the earlier report is an artefact too
          path: shards
          merge-multiple: true
      - run: equicert merge shards/* --out report
      - run: equicert fuzz --seconds 60 --out report/fuzz
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: report
          path: report
          overwrite: true

  coq:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        debian: [bookworm, sid]  # for their packages: Coq 8.16, and Rocq 9
    container: debian:${{ matrix.debian }}
    steps:
      - uses: actions/checkout@v7
      - run: apt-get update && apt-get install --yes --no-install-recommends coq libcoq-stdlib python3-venv
      - run: python3 -m venv /opt/equicert && /opt/equicert/bin/pip install .
      - run: /opt/equicert/bin/equicert certify --coq --out coq-report
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: coq-report-${{ matrix.debian }}
          path: coq-report
          overwrite: true
