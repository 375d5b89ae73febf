"""Pyomo models solved by HiGHS, and the step from their float solutions to exact ones."""
