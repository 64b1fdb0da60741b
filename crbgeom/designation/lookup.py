"""Finds the one bearing that a typed text names."""

from collections.abc import Sequence

from crbgeom.catalog.index import Catalogs, Listing, index
from crbgeom.catalog.ring_record import Ring
from crbgeom.catalog.row import Row
from crbgeom.catalog.table_record import Table
from crbgeom.designation import prose, unlisted
from crbgeom.designation.codes import CERTAIN_CODES, NotUnderstood, split_codes
from crbgeom.designation.mentions import Mention
from crbgeom.designation.readings import product_named
from crbgeom.designation.typed_text import TypedText
from crbgeom.errors import InputError

# Room for a parts list's longest description, with a link.
LONGEST_TEXT = 2000


def lookup(
    text: str, catalogs: Catalogs = (), *, free_text: bool = False, codes: Sequence[str] = ()
) -> Ring | Table:
    """The product that `text` names. Raises InputError, with the reason, if there is none.

    Prose round the name is passed over, with a remark. A word that looks like a mistyped order
    code is refused, unless the text is `free_text`: a cell of a parts list.
    `codes` are order codes that are given apart from the text.
    """
    if len(text) > LONGEST_TEXT:
        raise InputError(
            f"The designation is {len(text)} characters long, over the limit of {LONGEST_TEXT}. "
            "Give the bearing's name alone."
        )
    known = index(catalogs)
    if free_text:
        return _read(TypedText.of(text, known, "cell"), codes)
    try:
        return _read(TypedText.of(text, known, "alone"), codes)
    except NotUnderstood:
        typed = TypedText.of(text, known, "command")
        if not typed.mentions:
            raise
    return _read(typed, codes)


def is_designation_alone(text: str, catalogs: Catalogs = ()) -> bool:
    """Whether the text names one bearing, and has no prose and no second name beside it."""
    if len(text) > LONGEST_TEXT:
        return False
    try:
        _read(TypedText.of(text, index(catalogs), "alone"), ())
    except InputError:
        return False
    return True


def names_a_bearing(text: str, catalogs: Catalogs = ()) -> bool:
    """Whether a parts list's cell is about a crossed roller bearing or table, listed or not."""
    typed = TypedText.of(text[:LONGEST_TEXT], index(catalogs), "cell")
    if not typed.names_an_own_row and unlisted.is_another_thing(typed.text):
        return False
    return bool(
        typed.mentions
        or typed.misprint
        or prose.describes_a_bearing(typed.text)
        or unlisted.names_an_unlisted_series(typed.text)
    )


def _read(typed: TypedText, codes: Sequence[str]) -> Ring | Table:
    if not typed.names_an_own_row and (unit := unlisted.gear_unit(typed.text)):
        raise unlisted.gear_unit_error(typed.text, unit, typed.index)
    if misprint := typed.misprint:
        raise misprint
    if not typed.mentions:
        raise unlisted.no_bearing(typed.text.strip(), typed.index)
    return product_named(without_second_names(typed), codes)


def without_second_names(typed: TypedText) -> TypedText:
    """The text up to its second name, with a remark. Names of two sizes are refused."""
    first, *later = (readings[0] for readings in typed.mentions)
    others = [
        other
        for other in later
        if other.key != first.key and not {*other.listings} & {*first.listings}
    ]
    for other in others:
        if typed.context == "alone" or not _is_an_equivalent(other, first):
            names = f"{typed.as_typed(first)} and {typed.as_typed(other)}"
            fix = (
                "Keep one, or give each a row of its own" if typed.context == "cell" else "Keep one"
            )
            raise NotUnderstood(f"Two bearings are named: {names}. {fix}.")
    if not others:
        return typed
    second = others[0]
    prose.check_dimensions(typed.beside(first), first.listings[0])
    start = second.start
    while start - 1 in typed.makers:
        start -= 1
    cut = typed.words[start].start
    remark = (
        f"The text names one size twice. This is the first, {first.listings[0].name}. "
        f"For {typed.text[cut:].strip(' ()[]/,;.')[:60]}, write that name alone."
    )
    kept = " ".join([typed.text[:cut], *_shared_codes(typed, first, second)])
    return TypedText.of(kept, typed.index, typed.context, (*typed.remarks, remark))


def _is_an_equivalent(other: Mention, first: Mention) -> bool:
    """One maker's two names are two designs. Two makers' names may be for the same size."""
    if not (first.listings and other.listings):
        return False
    one, another = first.listings[0], other.listings[0]
    return one.maker != another.maker and _interface(one) == _interface(another)


def _interface(listing: Listing) -> tuple[object, ...]:
    size = listing.size
    circles = (size.inner_pcd, size.outer_pcd) if isinstance(size, Row) else ()
    return (*listing.outline, *circles)


def _shared_codes(typed: TypedText, first: Mention, second: Mention) -> list[str]:
    """In `RU42/CRBF2012 UUCC0` the codes are for both names, if the first can take them."""
    vocabulary = first.listings[0].vocabulary
    between = typed.words[first.end : second.start]
    if first.rest or any(split_codes(word.key, vocabulary) for word in between):
        return []
    runs = [second.rest, *(word.key for word in typed.words[second.end :])]
    # A lone letter or a clearance such as C1 means different things to different makers.
    shared = (*CERTAIN_CODES, "P")
    return [run for run in runs if run.startswith(shared) and split_codes(run, vocabulary)]
