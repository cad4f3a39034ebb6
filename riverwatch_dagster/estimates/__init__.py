"""Estimating a silent gauge's stage from its neighbours: the estimator, its stored results and the hindcast."""
