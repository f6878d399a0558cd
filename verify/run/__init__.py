"""One run of `certify`: which claims, their evidence, their verdicts, and the journal."""
