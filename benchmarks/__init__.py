"""Measures the solvers on a folder of cases."""
