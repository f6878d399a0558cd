"""Testing solvers on drawn games. What it finds is sampled evidence, never a proof."""
