"""The names of columns that tell which item a row is, or of which class, and measure nothing."""

import re

NAMES = re.compile(
    r"|#|no\.|unnamed: 0(\.\d)?|index|idx|(\w*[ _]|row|user|item)?(id|name)|\w*(?-i:[a-z]I[dD])"
    r"|file(name)?|image|path",
    re.I,
)
CLASSES = re.compile(r"labels?|class|target|category", re.I)
