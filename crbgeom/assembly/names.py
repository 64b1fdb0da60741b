"""What a body's name suggests that it is. These are the only patterns on names.

A name never makes a pass and never silences a finding. It may turn a failure into a warning,
where the shape agrees.
"""

import re
from functools import lru_cache

# Bought items that rightly touch both sides of a joint, by the words that name them.
_BETWEEN = {
    "seal": (
        r"seal(ing)? ?rings?|((shaft|oil|lip|dust) ?)?seals?|([ovx]|quad) ?rings?|gaskets?|wipers?"
        r"|simmer ?rings?|ba(um|bsl)[a-z]*|[a-z]*dicht(ring|ung)"
    ),
    "motor": r"(gear|servo)?motors?|servos?|steppers?|nema|bldc|dynamixel",
    "gearbox": r"gear ?(box|head)|reducers?|harmonic ?drive|flex ?spline",
    "encoder": r"encoders?|resolvers?",
    "slip ring": r"slip ?rings?",
    "second bearing": r"bearings?|bush(ing)?s?",
    "belt": r"belts?",
    "gear": r"pinions?",
    "pad": (
        r"((brake|friction|wear|glide|slide) ?)?(pad|shoe)s?|brush(es)?|plungers?|detents?"
        r"|(friction|brake|drag|wear) ?(ring|lining|washer)s?|friction ?dis[ck]s?|cam ?followers?"
    ),
}
# A "motor plate" is a plate, and a "bearing cover" is a cover.
_MADE_PART = (
    r"mount(ing)?|plate|bracket|cover|holder|housing|adapt[eo]r|shaft|cap|retainer|spacer|flange"
    r"|hub|pulley|support|carrier|clamp|seat|block|frame|base|arm|shim|lid|guard|ring|sleeve"
    r"|tensioner|idler|disc|disk|screw|bolt|nut|washer|case|stand|body|side|end|link|joint|assembly"
)
# The number of a sealed or shielded ball bearing, such as 6810-2RS.
_BALL_BEARING = re.compile(r"(?<![0-9])(6[0-9]{2,4}|160[0-9]{2})[-_ ]?(2?rs|zz|2z)", re.IGNORECASE)
# The number of an open one, such as 6816 or 61816, with nothing but a maker or a word beside it.
_BALL_NUMBER = re.compile(
    r"^[a-z _]*(6[0289]|61[89]|160|7[02]|719)[0-9]{2}[a-z _]*$", re.IGNORECASE
)
# A lip seal's type with its three sizes, such as TC55x70x7.
_LIP_SEAL = re.compile(
    r"(?<![a-z])([stvkd][bcg][a-z4]?|ba(sl)?|was?|as|hmsa?[0-9]*)[-_ ]?"
    r"[0-9.]+ ?([x*-]) ?[0-9.]+ ?\3 ?[0-9]",
    re.IGNORECASE,
)
_NUT = r"(lock ?|ring ?)?nuts?|km[a-z]?|threaded ?rings?"
_BESIDE_NUT = r"spacer|washer|shim|sleeve|cover"
# These may have a head and a shank, as a screw has, but need no thread.
_PIN = r"shaft|axle|spindle|rotor|pin|dowel|rivet|plunger|magnet"


@lru_cache(maxsize=4096)
def bought_item(name: str) -> str | None:
    """The kind of item that the name gives, if that kind may touch both sides of a joint."""
    words = _words(name)
    for kind, pattern in _BETWEEN.items():
        rest, count = re.subn(rf"\b({pattern})\b", "", words)
        if count and not re.search(rf"\b({_MADE_PART})s?\b", rest):
            return kind
    if _LIP_SEAL.search(name) and not re.search(rf"\b({_MADE_PART})s?\b", words):
        return "seal"
    return "second bearing" if _BALL_BEARING.search(name) else None


def is_named_ball_bearing(name: str) -> bool:
    """Whether the name has the word, or the number, of a ball bearing."""
    return (
        bool(_BALL_BEARING.search(name) or _BALL_NUMBER.search(name))
        or "ball" in _words(name).split()
    )


def is_named_nut(name: str) -> bool:
    """Whether the name is a nut's, and not that of a part beside one."""
    words = _words(name)
    return bool(re.search(rf"\b({_NUT})\b", words)) and not re.search(_BESIDE_NUT, words)


def is_named_pin(name: str) -> bool:
    """Whether the name ends as that of a shaft or a pin."""
    return bool(re.search(rf"\b({_PIN})$", _words(name)))


def _words(name: str) -> str:
    """The words of "LockNut_KM10" are "lock nut km"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[a-z]+", spaced.lower()))
