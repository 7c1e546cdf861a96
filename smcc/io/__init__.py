"""Read users' files."""

from smcc import moved

__path__.append(moved.PATH)
