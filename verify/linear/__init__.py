"""Linear programs: their files, Pyomo models, HiGHS, and the step from float solutions to exact ones."""
