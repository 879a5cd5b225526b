"""The one way in which a lower layer reaches up: an object that is asked to show itself."""

import importlib
from typing import Any


def display(module: str) -> Any:
    """Return a module of the ``display`` layer."""
    return importlib.import_module(f"{__package__}.display.{module}")
