"""What every check uses: how it fails, how it is timed, and the definitions by which it judges."""
