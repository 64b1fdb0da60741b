"""Chooses among the sizes and makers that a name could mean, and says what was chosen."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from crbgeom.catalog.index import Listing, index
from crbgeom.catalog.ring_record import Ring
from crbgeom.catalog.spelling import Word, spelling
from crbgeom.catalog.table_record import Table
from crbgeom.designation import marketplace, prose, unlisted
from crbgeom.designation.codes import NotUnderstood, Suffixes, split_codes
from crbgeom.designation.mentions import Mention
from crbgeom.designation.typed_text import TypedText
from crbgeom.errors import InputError

# One or two letters, or letters mixed with digits, unless that is a short word or a dimension.
_LIKE_A_CODE = re.compile(
    r"(?!(?:A|AN|AS|AT|BY|IN|IS|OF|ON|OR|TO|US|W|[IO]D\d*|\d+(?:MM)?)$)"
    r"(?:[A-Z]{1,2}|[A-Z]*[0-9][A-Z0-9]*)"
)
_MAY_MATTER = re.compile(r"\D\d|\d\D|^(?:seal|preload|obsolete|not$)", re.IGNORECASE)
_SEALED = re.compile(r"seals?|sealed|2RS", re.IGNORECASE)


def read_other_words(typed: TypedText, mention: Mention, listing: Listing) -> Suffixes:
    """The order codes in the text, if the mention means this listing."""
    suffixes = Suffixes(listing)
    # CRBTF305A is found by the alias CRBTF305, and its A begins the rest of the name CRBTF305AT.
    name = spelling(listing.name)
    ending = name.removeprefix(mention.key) if name.startswith(mention.key) else ""
    suffixes.take(_without_ending(mention.rest, ending, listing))
    figures = prose.figures(typed.beside(mention), listing)
    repeats = {place: each[0] for each in typed.mentions[1:] for place in each[0].places}
    accounted_for = {*mention.places, *typed.makers}
    passed_over: list[Word] = []
    codes_end = mention.end
    for place, word in enumerate(typed.words):
        if place in repeats:
            suffixes.take(repeats[place].rest)
        elif place in accounted_for or word.start in figures or prose.is_description(word):
            continue
        elif marketplace.is_xru_name_of(word.key, listing):
            passed_over.append(word)
        elif _is_code(typed, place, mention, suffixes, passed_over) or (
            place == codes_end and _is_a_mistyped_code(typed, place)
        ):
            ends_the_name = place == mention.end and not mention.rest
            suffixes.take(_without_ending(word.key, ending if ends_the_name else "", listing))
            codes_end = place + 1
        elif typed.context != "alone":
            passed_over.append(word)
        else:
            raise NotUnderstood(f"{word.text[:40]} is not understood before {listing.name}.")
    unread = [word.text for word in passed_over]
    if typed.context == "cell":
        # A parts list is full of ordinary words. Report those that could change the order.
        unread = [text for text in unread if text.isupper() or _MAY_MATTER.search(text)]
    if unread:
        suffixes.remarks.append(f"Not read as part of the name: {' '.join(unread)[:80]}.")
    if "seal" not in suffixes.codes and any(map(_SEALED.fullmatch, unread)):
        seals = listing.offers.get("seal", ())
        suffixes.remarks += [f"For seals, write {listing.name} {code}." for code in seals[:1]]
    return suffixes


def _without_ending(run: str, ending: str, listing: Listing) -> str:
    """The run without as much of the name's own ending as it begins with."""
    for length in range(len(ending), 0, -1):
        rest = run.removeprefix(ending[:length])
        if rest != run and split_codes(rest, listing.vocabulary) is not None:
            return rest
    return run


def _is_code(
    typed: TypedText, place: int, mention: Mention, suffixes: Suffixes, passed_over: list[Word]
) -> bool:
    if place < mention.start or typed.context == "alone":
        return place >= mention.end
    word = typed.words[place]
    if word.key == "X" and prose.is_count(typed.text[word.end :]):
        raise InputError(
            f"The X after {suffixes.listing.name} could be a hole style or a quantity. "
            f"Write {suffixes.listing.name}X for the one, or a small x for the other."
        )
    if prose.is_prose(typed.words, place):
        return False
    name_start, _ = typed.span(mention)
    after_prose = bool(passed_over) and passed_over[-1].start > name_start
    return suffixes.is_meant_as_codes(word, after_prose=after_prose)


def _is_a_mistyped_code(typed: TypedText, place: int) -> bool:
    """On the command line, `RB5013 XYZ9` is a mistake. After a comma or a bracket it is prose."""
    word = typed.words[place]
    gap = typed.text[typed.words[place - 1].end : word.start]
    return (
        typed.context == "command"
        and gap.strip() in ("", "-", "/")
        and not prose.is_prose(typed.words, place)
        and _LIKE_A_CODE.fullmatch(word.key) is not None
    )


class _Reading(NamedTuple):
    """One size that the text could mean, with the codes as its maker would read them."""

    mention: Mention
    suffixes: Suffixes

    @property
    def listing(self) -> Listing:
        return self.suffixes.listing

    @property
    def letters_used(self) -> int:
        return len(self.mention.key) + self.suffixes.length


def product_named(typed: TypedText, codes: Sequence[str]) -> Ring | Table:
    """The first reading whose maker knows every code. The others are named in its remarks."""
    understood: list[_Reading] = []
    errors: list[NotUnderstood] = []
    for mention, listing in _candidates(typed):
        try:
            suffixes = read_other_words(typed, mention, listing)
            for code in codes:
                suffixes.take(code)
        except NotUnderstood as error:
            errors.append(error)
        else:
            understood.append(_Reading(mention, suffixes))
    if not understood:
        raise errors[0]
    chosen = _offered(_likeliest(understood), understood)
    prose.check_dimensions(typed.beside(chosen.mention), chosen.listing)
    remarks = (*typed.remarks, *chosen.suffixes.remarks, *_remarks(typed, chosen, understood))
    product = chosen.listing.order(chosen.suffixes.codes, remarks)
    if isinstance(product, Ring) and (rivals := _rivals(chosen, understood)):
        return product.model_copy(update={"rivals": rivals})
    return product


def _candidates(typed: TypedText) -> list[tuple[Mention, Listing]]:
    """The sizes that go by the first name, from the maker if one is named."""
    readings = typed.mentions[0]
    named = list(dict.fromkeys(typed.makers.values()))
    every = [(mention, listing) for mention in readings for listing in mention.listings]
    if not every:
        raise unlisted.no_such_size(readings[0].key, next(iter(named), None), typed.index)
    found = [(mention, listing) for mention, listing in every if listing.maker in named]
    if not named:
        return every
    if not found:
        _, other = every[0]
        raise InputError(
            f"{' or '.join(named)} lists no {typed.as_typed(readings[0])}, but {other.maker} "
            f"does. Write {other}, or leave the maker out."
        )
    if len(makers := dict.fromkeys(listing.maker for _, listing in found)) > 1:
        raise InputError(f"Two makers are named: {' and '.join(makers)}. Keep one.")
    return found


def _likeliest(understood: list[_Reading]) -> _Reading:
    """The longest name, unless it would take its last letter out of a code: `RA5008CC0`."""
    longest = understood[0]
    if longest.mention.rest and not longest.listing.own:
        return next(_other_sizes(longest, understood), longest)
    return longest


def _offered(first: _Reading, understood: list[_Reading]) -> _Reading:
    """If the first maker does not offer the codes, another maker's copy of the size may."""
    if (refusal := _refusal(first)) is None:
        return first
    for other in understood:
        if other.listing.maker != first.listing.maker and _refusal(other) is None:
            if other.listing.is_a_copy_of(first.listing) and not first.listing.own:
                other.suffixes.remarks.append(f"{first.listing} does not come with these codes.")
                return other
            written = " ".join((str(other.listing), *other.suffixes.codes.values()))
            raise InputError(f"{refusal} For {other.listing.maker}'s bearing, write {written}.")
    raise refusal


def _refusal(reading: _Reading) -> InputError | None:
    try:
        reading.listing.order(reading.suffixes.codes)
    except InputError as error:
        return error
    return None


def _other_sizes(reading: _Reading, understood: list[_Reading]) -> Iterator[_Reading]:
    """The same maker's other sizes that account for just as many of the letters."""
    for other in understood:
        same_maker = other.listing.maker == reading.listing.maker
        another_size = other.listing is not reading.listing
        if same_maker and another_size and other.letters_used == reading.letters_used:
            yield other


def _rivals(chosen: _Reading, understood: list[_Reading]) -> tuple[Ring, ...]:
    """Other makers' rings that fit the whole text just as well, but have other figures."""
    if chosen.listing.own:
        return ()
    products = (
        other.listing.order(other.suffixes.codes)
        for other in understood
        if other.listing.maker != chosen.listing.maker
        and other.mention.key == chosen.mention.key
        and not other.listing.is_a_copy_of(chosen.listing)
        and _refusal(other) is None
    )
    return tuple(product for product in products if isinstance(product, Ring))


def _remarks(typed: TypedText, chosen: _Reading, understood: list[_Reading]) -> Iterator[str]:
    mention, listing = chosen.mention, chosen.listing
    if mention.key != spelling(listing.name):
        alias = next(each for each in listing.aliases if spelling(each) == mention.key)
        yield f"{listing.maker} lists {alias} as {listing.name}."
    for other in _other_sizes(chosen, understood):
        spaced = " ".join((other.listing.name, *other.suffixes.codes.values()))
        yield f"This is read as {listing.name}. The other reading is written {spaced}."
    for rival in mention.listings:
        if not typed.makers and rival is not listing and not rival.is_a_copy_of(listing):
            yield f"{rival.maker} makes one too: write {rival} for it."
    if listing.own and mention.key in index().by_spelling:
        yield f"{listing} comes from your own catalogue."
