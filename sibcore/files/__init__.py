"""Read targets from the files that people have: CSV, TSV and GeoJSON."""

import os
import warnings
from pathlib import Path

from .geojson import read_geojson
from .source import FileError, Source
from .table import read_table
from .target_file import TargetFile

__all__ = ["FileError", "TargetFile", "read_quietly", "read_targets"]


def read_targets(
    path: str | os.PathLike[str], *, encoding: str | None = None, decimal: str | None = None
) -> TargetFile:
    """The targets in a CSV, TSV or GeoJSON file, ready for `solve`.

    Longitudes and latitudes are projected to a plane, in kilometres. Whatever the reader had to
    assume or change is raised as a warning, and kept in the result's ``notes``.

    Parameters
    ----------
    encoding
        The name of the file's code page, if it is neither Unicode nor Windows-1252.
    decimal
        ``"."`` or ``","``, for a table in which ``1,234`` could be read in two ways.

    Raises
    ------
    FileError
        If the file is broken or ambiguous. The message names the file, the line and the cause.
    """
    targets = read_quietly(path, encoding=encoding, decimal=decimal)
    for note in targets.notes:
        warnings.warn(note, stacklevel=2)
    return targets


def read_quietly(
    path: str | os.PathLike[str], *, encoding: str | None = None, decimal: str | None = None
) -> TargetFile:
    """`read_targets` without the warnings, for a caller that shows the ``notes`` itself."""
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    source = Source(Path(path), encoding)
    if source.text[:1000].lstrip()[:1] == "{" or source.path.suffix.lower() in (
        ".json",
        ".geojson",
    ):
        return read_geojson(source)
    return read_table(source, decimal)
