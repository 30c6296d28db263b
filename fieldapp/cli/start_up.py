"""Work that a library would do at every start, and that fieldapp has no use for."""

import importlib
import os
import sys
from types import ModuleType

_LOADER = "pydantic.plugin._loader"


class _NoPlugins(ModuleType):
    """Stands in for pydantic's loader, and steps aside if anything more is asked of it."""

    def get_plugins(self, *_: object, **__: object) -> tuple[()]:
        return ()

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(name)
        if sys.modules.get(_LOADER) is self:
            del sys.modules[_LOADER]
        return getattr(importlib.import_module(_LOADER), name)


def skip_pydantic_plugins() -> None:
    """Looking for them is slow.

    Even when told not to look, pydantic imports `importlib.metadata`, and with it `email`,
    `zipfile` and `csv`: a twentieth of the time to the first keystroke.
    """
    if os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__") == "__all__":
        sys.modules.setdefault(_LOADER, _NoPlugins(_LOADER))
