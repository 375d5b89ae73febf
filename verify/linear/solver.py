"""A HiGHS instance, set up alike for every use."""

from collections.abc import Mapping
from typing import Any

import highspy

# HiGHS drops coefficients under 1e-9 as rows come in; 1e-12 is its least.
_OPTIONS = {"output_flag": False, "small_matrix_value": 1e-12}


def new_solver(options: Mapping[str, Any]) -> highspy.Highs:
    highs = highspy.Highs()
    for name, value in {**_OPTIONS, **options}.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS does not accept the option {name} = {value!r}")
    highs.HandleKeyboardInterrupt = True  # it then calls back into Python, where Ctrl-C can take effect
    return highs
