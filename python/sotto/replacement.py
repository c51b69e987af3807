"""The whole state that results when some of a simulation's fields are replaced."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sotto.error import InputError
from sotto.layout import Array


def replaced_state(
    old: Mapping[str, Array], new: Mapping[str, Array], physics: Mapping[str, Any]
) -> dict[str, Array]:
    """In a gas, what is not given of density, temperature and pressure follows from the gas law."""
    state = {**old, **new}
    if physics.get("fluid") == "liquid":
        return state
    for name in ("density", "temperature"):
        if name in new and (least := new[name].min()) <= 0:
            raise InputError(f"set_fields: {name} must be positive, but is as low as {least:g}")

    compressibility = physics["gamma"] * physics["mach"] ** 2
    rise = compressibility * (state["pressure"] - old["pressure"])
    product = old["density"] * old["temperature"] + rise
    if "density" in new and "temperature" in new:
        unchanged = np.allclose(new["density"] * new["temperature"], product, rtol=1e-12, atol=0)
        if "pressure" not in new and not unchanged:
            del state["pressure"]
    elif product.min() <= 0:
        raise InputError("set_fields: this pressure is below that of a vacuum, -1/(gamma mach^2)")
    elif "temperature" in new:
        state["density"] = product / new["temperature"]
    else:
        state["temperature"] = product / state["density"]
    return state
