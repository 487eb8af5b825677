"""The release, apart from the package's public names, so that any module may import it."""

VERSION = "0.1.0"
