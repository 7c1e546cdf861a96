"""Choose one of a workbook's sheets, or of an archive's arrays."""

from smcc.io.text.problems import option, quoted


def chosen_part(noun: str, wanted: str | None, names: list[str], likely: list[str]) -> str:
    """Return the name that the user wants, or else the only `likely` one."""
    if wanted in names:
        return str(wanted)
    if wanted is not None:
        known = ", ".join(map(quoted, names[:12]))
        raise ValueError(f"there is no {noun} {wanted!r}: the {noun}s are {known}")
    if not likely:
        raise ValueError("the file is empty")
    if len(likely) > 1:
        ways = " or ".join(option("part", name) for name in likely[:6])
        raise ValueError(f"it has {len(likely)} {noun}s that could hold the data; pass {ways}")
    return likely[0]
