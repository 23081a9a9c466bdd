"""The release's version number, which the package's metadata reads too."""

VERSION = "1.3.0"
