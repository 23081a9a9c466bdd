"""Tells numba where a kernel's cache is. Its own answer would depend on where the program lies."""

from typing import Any

from numba.core import caching

from rspt_core.kernels import runtime


class PortableLocator(caching.UserProvidedCacheLocator):
    def __init__(self, function: Any, file: str) -> None:
        super().__init__(function, file)
        self.module: str = function.__module__

    @classmethod
    def from_function(cls, function: Any, file: str) -> "PortableLocator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(runtime.cache_folder())

    def get_source_stamp(self) -> str:
        """The folder is named by a hash of the sources already."""
        return ""

    def get_disambiguator(self) -> str:
        return self.module
