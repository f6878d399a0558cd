"""`is_library` tells the modules of Python, of installed packages and of equicert from an author's own."""

import os
import sys
import sysconfig

OUR_PACKAGES = ("solver", "proofs", "verify", "equicert")

_PLACES = (
    sysconfig.get_path("stdlib") + os.sep,
    f"{os.sep}site-packages{os.sep}",
    f"{os.sep}dist-packages{os.sep}",
)


def is_library(module: str) -> bool:
    if module.partition(".")[0] in OUR_PACKAGES or module in sys.builtin_module_names:
        return True
    file = getattr(sys.modules.get(module), "__file__", None) or ""
    return any(place in file for place in _PLACES)
