"""Set functions, and the protocol through which algorithms query them."""

from smcc import moved

__path__.append(moved.PATH)
